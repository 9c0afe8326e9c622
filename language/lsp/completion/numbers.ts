/** The next free number for a field, a file, a calendar or a transaction. */
import { AstUtils, type AstNode } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { nameText } from '../../../runtime/tables/source-text.js';
import * as ast from '../../generated/ast.js';
import { fieldClass, freeNumber } from '../../lowering/field-numbers.js';
import { fieldsIn, fieldsOf } from '../../names/outline.js';
import { ranks, type CompletionSite, type Suggestion } from './site.js';

const next = (numbers: readonly (number | undefined)[]): number =>
  numbers.reduce<number>((most, number) => Math.max(most, number ?? 0), 0) + 1;

export function freeFileNumber({ declarations }: ast.Definition): number | undefined {
  return freeNumber(
    { words: 'a file', ranges: [[1, 255]] },
    new Set(declarations.filter(ast.isFile).map(({ number }) => number)),
  );
}

export function freeCalendarNumber({ declarations }: ast.Definition): number {
  return next(declarations.filter(ast.isCalendar).map(({ number }) => number));
}

/** For each file, what follows the name of a new transaction on it: `@17-93 on Items`. */
export function freeTransactionCodes({ declarations }: ast.Definition): string[] {
  const transactions = declarations.filter(ast.isTransaction);
  return declarations.filter(ast.isFile).flatMap(({ name, number }) => {
    const taken = transactions.filter(({ fileNumber }) => fileNumber === number).map((one) => one.function);
    return number === undefined ? [] : [`@${number}-${next(taken)} on ${nameText(name)}`];
  });
}

export function numberSuggestions(site: CompletionSite): Suggestion[] {
  const { root } = site.revision;
  const offer = (label: string, summary: string): Suggestion => {
    return { label, summary, kind: CompletionItemKind.Constant, rank: ranks.wanted };
  };
  if (site.allows('@')) return freeTransactionCodes(root).map((code) => offer(code, 'next free code'));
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
