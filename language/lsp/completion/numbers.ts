/** The next free number for a field, a file, a calendar or a transaction. */
import { AstUtils, type AstNode } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { nameText } from '../../../runtime/tables/source-text.js';
import * as ast from '../../generated/ast.js';
import { fieldClass, freeNumber } from '../../compiler/files/field-numbers.js';
import { fieldsIn, fieldsOf } from '../../names/outline.js';
import { freeCalendarNumber, freeFileNumber, freeTransactionCode } from '../../syntax/free-numbers.js';
import { ranks, type CompletionSite, type Suggestion } from './site.js';

/** For each file, what follows the name of a new transaction on it: `@17-93 on Items`. */
export function freeTransactionCodes({ declarations }: ast.Definition): string[] {
  return declarations.filter(ast.isFile).flatMap((file) => {
    const code = file.name && freeTransactionCode(file);
    return code ? [`${code} on ${nameText(file.name)}`] : [];
  });
}

export function numberSuggestions(site: CompletionSite): Suggestion[] {
  const { root } = site.revision;
  const offer = (label: string, summary: string): Suggestion => {
    return { label, summary, kind: CompletionItemKind.Constant, rank: ranks.wanted };
  };
  if (site.allows('@')) {
    // Where the heading already goes on to name its file, only the code is wanted.
    const named = /^[ \t]*on[ \t]+`?([^\s`{]+)/.exec(site.revision.text.slice(site.end))?.[1];
    const file = root.declarations.filter(ast.isFile).find(({ name }) => name !== undefined && name === named);
    const codes = file ? [freeTransactionCode(file) ?? []].flat() : freeTransactionCodes(root);
    return codes.map((code) => offer(code, 'next free code'));
  }
  const holder = site.allows('#');
  if (ast.isFile(holder) || ast.isCalendar(holder)) {
    const number = ast.isFile(holder) ? freeFileNumber(root) : freeCalendarNumber(root);
    return number ? [offer(`#${number}`, 'next free number')] : [];
  }
  const isKey = site.previous?.image === 'key' && ast.isField(holder);
  if (!holder || !(isKey || site.startsLine || site.previous?.image === '{' || site.typed[0] === '#')) return [];
  return fieldNumbers(site, holder, isKey).map(({ label, words }) => ({
    ...offer(label, `next free number for ${words}`),
    snippet: site.endsLine ? `${label} \${1:name} : $0` : undefined,
  }));
}

function fieldNumbers(site: CompletionSite, holder: AstNode, isKey: boolean): { label: string; words: string }[] {
  // The fields below the cursor count too, and only the whole tree has them.
  const offset = AstUtils.getContainerOfType(holder, ast.isSection)?.$cstNode?.offset;
  const section = site.revision.leaves.find((leaf) => leaf.offset === offset)?.astNode;
  if (!ast.isSection(section)) return [];
  const isBeingTyped = ({ $cstNode }: ast.Field): boolean =>
    site.typed !== '' && $cstNode!.offset <= site.start && site.start < $cstNode!.end;
  const others = fieldsOf(section.$container).filter((field) => !isBeingTyped(field));
  const taken = new Set(others.map(({ number }) => number ?? 0));
  const numbered = (prefix: string, key: boolean): { label: string; words: string }[] => {
    const wanted = fieldClass(section.kind, key);
    const number = freeNumber(wanted, taken);
    return number ? [{ label: `${prefix}#${number}`, words: wanted.words }] : [];
  };
  if (isKey || section.kind === 'io') return numbered('', isKey);
  const both = [...numbered('', false), ...numbered('key ', true)];
  return fieldsIn(section).some(({ key }) => key) ? both : both.reverse();
}
