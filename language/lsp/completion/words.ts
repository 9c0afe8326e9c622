/** The keywords that the grammar allows at a place, less those that would be a mistake or would only be in the way. */
import { GrammarAST, type AstNode } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import * as ast from '../../generated/ast.js';
import { mayAdd } from '../../compiler/files/option-rules.js';
import { sectionsOf } from '../../names/outline.js';
import { following, isWord, meaningOf, ruleOf, useOf } from '../keywords.js';
import { typeOf } from '../written-types.js';
import { ranks, type CompletionSite, type Suggestion } from './site.js';
import { templatesFor } from './templates.js';

/** The nodes whose parts are written one to a line. */
const listHolders = new Set([
  ...['Definition', 'System', 'File', 'Section', 'Group', 'Calendar', 'Customer', 'Transaction', 'Block'],
  ...['Report', 'Grouping', 'Repetition', 'AccessRole', 'Scenario', 'Setup'],
]);

/** What may carry a step on to a new line. */
const carriesOn = new Set([
  'else',
  'as',
  'matching',
  'where',
  'order',
  'limit',
  'within',
  'extra',
  'gives',
  'prints',
  'refused',
]);

const operatorRules = new Set(['Product', 'Comparison', 'Conjunction', 'Disjunction', 'Expression']);

/** Whether the keyword would start a part of the list that `node` holds, and not belong to the node's own heading. */
function startsItem(keyword: GrammarAST.Keyword, node: AstNode): boolean {
  return listHolders.has(node.$type) && ruleOf(keyword).name !== node.$type;
}

/** The keyword with those that must follow it, as in `order by`. */
function phraseOf(keyword: GrammarAST.Keyword): string {
  const next = following(keyword);
  const word = GrammarAST.isAssignment(next) ? next.terminal : next;
  return isWord(word) ? `${keyword.value} ${phraseOf(word)}` : keyword.value;
}

function isSuitable(keyword: GrammarAST.Keyword, node: AstNode): boolean {
  const { value } = keyword;
  if (ast.isField(node) || ast.isTypeDeclaration(node)) return mayAdd(value, node, typeOf(node)?.kind);
  if (ast.isConversion(node) && !ast.isParameter(node.$container)) {
    return mayAdd(`${node.word} ${value}`, node.$container, typeOf(node.$container)?.kind);
  }
  if (ruleOf(keyword).name === 'Literal' && (ast.isOption(node) || ast.isOption(node.$container))) {
    return typeOf(ast.isOption(node) ? node.$container : node.$container?.$container)?.kind === 'flag';
  }
  if (ruleOf(keyword).name === 'DefaultValue') return typeOf(node.$container)?.kind === 'date';
  if (ast.isFile(node)) return !sectionsOf(node).some(({ kind }) => kind === value);
  if (ast.isSchedule(node))
    return ![...node.roles.map(({ role }) => role), ...node.switches].some((word) => word === value);
  if (ast.isGrantedRun(node)) return value !== 'show' && value !== 'list';
  // A key is offered with its number.
  return useOf(keyword) !== 'Field.key';
}

export function wordSuggestions(site: CompletionSite): Suggestion[] {
  const all = site.continuations.flatMap(({ element, node }) =>
    isWord(element) ? [{ keyword: element, node, opens: startsItem(element, node) }] : [],
  );
  const isAtItem = (site.startsLine || site.previous?.image === '{') && all.some(({ opens }) => opens);
  const templates = site.endsLine ? templatesFor(site.revision.root) : {};
  return all
    .filter(({ keyword, opens }) => (isAtItem ? opens || carriesOn.has(keyword.value) : !opens))
    .filter(({ keyword, node }) => isSuitable(keyword, node))
    .map(({ keyword, opens }) => ({
      label: phraseOf(keyword),
      kind: CompletionItemKind.Keyword,
      rank: (isAtItem && !opens) || operatorRules.has(ruleOf(keyword).name) ? ranks.rare : ranks.keyword,
      snippet: templates[useOf(keyword)],
      documentation: meaningOf(keyword),
    }));
}
