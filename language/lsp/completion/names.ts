/** The names that may stand at a place, found by trying one there and asking for its scope. */
import { AstUtils, GrammarAST, type AstNode } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { nameText } from '../../../runtime/tables/source-text.js';
import * as ast from '../../generated/ast.js';
import { builtinFunctions, filedUnder, pageNumber, entryCount } from '../../names/builtins.js';
import { lookUp, namesIn, type ScopeLayer } from '../../names/layers.js';
import { detailOf, fieldsIn, impliedName, partOf } from '../../names/outline.js';
import { inputsOfRun } from '../../names/runs.js';
import { layersFor } from '../../names/scopes.js';
import { recordOf, shapeOf } from '../../names/shapes.js';
import { kindsFor } from '../../compiler/files/schedules.js';
import { objection, roleOf } from '../../compiler/steps/writes.js';
import { columnNamesOf, columnNamesOfRun, impliedReference } from '../columns.js';
import { ruleOf } from '../keywords.js';
import { documentationOf, kindOf, summaryOf } from '../symbols.js';
import { hasOption, typeOf } from '../written-types.js';
import { ranks, type CompletionSite, type Probe, type Suggestion } from './site.js';

const sizes: Readonly<Record<string, string | undefined>> = {
  text: 'text(${1:60})',
  number: 'number(${1:6})',
  decimal: 'decimal(${1:5}, ${2:2})',
};

function suggest(name: string, node: AstNode, rank: Suggestion['rank'] = ranks.name): Suggestion {
  const { item: kind } = kindOf(node);
  return { label: nameText(name), kind, rank, summary: summaryOf(node), documentation: documentationOf(node) };
}

function everythingIn(layers: readonly ScopeLayer[]): { name: string; target: AstNode }[] {
  return namesIn(layers).map((name) => ({ name, target: lookUp(layers, name)! }));
}

/** `probe` tells what a name at the place would be. */
export function nameSuggestions(site: CompletionSite, { node, element }: Probe): Suggestion[] {
  if (ast.isOutputMap(node)) {
    const names = [...columnNamesOf(node.$container)].filter(([name]) => !node.columns.includes(name));
    return names.map(([name, column]) => suggest(name, column));
  }
  if (ast.isRunInput(node) || ast.isGivenColumn(node)) return scenarioLabels(node, site);
  if (!GrammarAST.isCrossReference(element) || !GrammarAST.isAssignment(element.$container)) return [];
  const { feature } = element.$container;
  // A source may be the first half of `item.Loan`.
  const header = ast.isName(node) && node.$containerProperty === 'source' ? site.probe('_._')?.node : undefined;
  const layers = [...layersFor(node, feature), ...(header ? layersFor(header, feature) : [])];
  const mayCall = site.continuations.some(({ element }) => ruleOf(element).name === 'Call');
  const isCalled = site.revision.text[site.end] === '(';
  return [
    ...(ast.isName(node) ? labels(node.$container, layers, site) : []),
    ...everythingIn(layers)
      .filter(({ target }) => isSuitable(node, target))
      .map(({ name, target }) => ({
        ...suggest(name, target),
        snippet: ast.isNamedType(node) && ast.isBuiltin(target) && !isCalled ? sizes[name] : undefined,
      })),
    ...(mayCall || ast.isCall(node) ? builtinFunctions : []).map((builtin) => ({
      ...suggest(builtin.name, builtin, ranks.rare),
      snippet: isCalled ? undefined : `${builtin.name}($0)`,
    })),
  ];
}

/** The inputs or columns that a scenario's braces do not have yet. */
function scenarioLabels(node: ast.RunInput | ast.GivenColumn, { revision, end }: CompletionSite): Suggestion[] {
  const stated = ast.isRunInput(node)
    ? node.$container.inputs.map(({ field }) => field?.$refText)
    : node.$container.columns.map(({ column }) => column);
  const all: Map<string, AstNode> = ast.isRunInput(node)
    ? new Map(inputsOfRun(node.$container).map((field) => [field.name, field]))
    : columnNamesOfRun(node.$container.$container);
  const hasEquals = /^\s*=/.test(revision.text.slice(end, end + 20));
  return [...all]
    .filter(([name, target]) => !stated.includes(name) && !ast.isGroup(target))
    .map(([name, target]) => ({
      ...suggest(name, target, ranks.wanted),
      text: hasEquals ? undefined : `${nameText(name)} = `,
    }));
}

/** Leaves out what is in scope only so that the checker can say why it is wrong here. */
function isSuitable(node: AstNode, target: AstNode): boolean {
  if (ast.isMapEntry(node) && ast.isInput(target)) {
    const map = node.$container;
    const beside = map.$container.maps.filter((one) => one === map || one.word === 'given');
    const listed = beside.flatMap(({ entries }) =>
      entries.flatMap(({ input }) => (input.ref ? fieldsIn(input.ref) : [])),
    );
    return !fieldsIn(target).some((field) => listed.includes(field) || hasOption(field, 'internal'));
  }
  if (ast.isRole(node) && ast.isField(target)) {
    const isInPart = partOf(target) === (node.role === 'copies' ? 'header' : 'detail');
    return isInPart && kindsFor(node.role).some((kind) => kind === typeOf(target)?.kind);
  }
  if (ast.isSearchField(node)) return ast.isField(target) && partOf(target) === 'header';
  if (ast.isKnownBy(node)) return ast.isField(target) && partOf(target) === 'header' && !hasOption(target, 'hidden');
  if (ast.isGrantedFile(node) && ast.isField(target)) return !hasOption(target, 'hidden');
  if (ast.isDoSetup(node) || ast.isInclusion(node)) return target !== node.$container;
  if (ast.isOrderField(node)) return ast.isField(target) && partOf(target) !== 'io';
  if (ast.isDisplacement(node)) return target !== node.$container && typeOf(target)?.kind === 'date';
  if (ast.isCalendar(node)) return target !== node;
  if (ast.isNamedType(node)) return target !== node.$container;
  if (ast.isCall(node)) return false;
  if (target === entryCount || target === pageNumber || target === filedUnder) return hasReportValue(node, target);
  if (['target', 'header'].includes(node.$containerProperty ?? '') && ast.isName(node)) return !!shapeOf(target);
  if (node.$containerProperty !== 'source') return true;
  const isList = ast.isField(target) && hasOption(target, 'repeated') && ast.isSelection(node.$container);
  const record = recordOf(target);
  if (ast.isFile(target) || ast.isSection(target) || isList) return true;
  return record !== undefined && (ast.isSelection(node.$container) || (!record.detail && !!detailOf(record.file)));
}

function hasReportValue(node: AstNode, value: AstNode): boolean {
  const line = AstUtils.getContainerOfType(node, ast.isLine);
  if (value === entryCount) return line?.word === 'total';
  if (value === pageNumber) return line?.word === 'heading' && ast.isReport(line.$container);
  const order = AstUtils.getContainerOfType(node, ast.isReport)?.members.find(ast.isOrderBy);
  const key = order?.keys[0]?.value;
  return (key ? AstUtils.streamAst(key).toArray() : []).some((part) => {
    const field = ast.isExpression(part) && impliedReference(part)?.ref;
    return ast.isField(field) && hasOption(field, 'repeated');
  });
}

/** The fields or parameters still to be given in braces. Each is typed with `=` unless a value has its name. */
function labels(holder: AstNode | undefined, values: readonly ScopeLayer[], site: CompletionSite): Suggestion[] {
  const isOpen = (ast.isAssignment(holder) && !holder.field) || (ast.isArgument(holder) && !holder.parameter);
  if (!isOpen) return [];
  const write = holder.$container;
  const given = ast.isPrint(write)
    ? write.arguments.map(({ parameter, value }) => parameter?.$refText ?? (value && impliedName(value)))
    : write.values.map(({ field, value }) => field?.$refText ?? (value && impliedName(value)));
  const record = ast.isPrint(write) ? undefined : recordOf(ast.isChange(write) ? write.target : write);
  const open = everythingIn(layersFor(holder, ''))
    .filter(({ name }) => !given.includes(name))
    .filter(({ target }) => ast.isPrint(write) || !(record && ast.isField(target) && objection(write, record, target)));
  const each = open.map(({ name, target }) => ({
    ...suggest(name, target, ranks.wanted),
    text: lookUp(values, name) ? undefined : `${nameText(name)} = `,
  }));
  const atHand = open.filter(({ name, target }) => {
    const isChosenForIt = record && ast.isReserve(write) && ast.isField(target) && roleOf(record.file, target);
    return lookUp(values, name) && !isChosenForIt;
  });
  if (atHand.length < 2 || site.typed) return each;
  const label = atHand.map(({ name }) => nameText(name)).join(', ');
  return [{ label, kind: CompletionItemKind.Snippet, rank: ranks.wanted, summary: 'all at hand' }, ...each];
}
