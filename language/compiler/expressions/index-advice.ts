/** Warns of a selection that reads a whole file again and again. The runtime's own planner says what it reads. */
import type { FileTable, OrderTable } from '../../../runtime/tables/descriptors.js';
import type { Query } from '../../../runtime/tables/expressions.js';
import { conditionsIn, fieldOf, planFor, type Plan } from '../../../runtime/tables/plans.js';
import { nameText } from '../../../runtime/tables/source-text.js';
import { problem, type Fix } from '../../diagnostics/problem.js';
import { rangeOf } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { present, type Compilation } from '../compilation.js';
import { isRepeated } from '../../names/loops.js';
import { recordName } from '../../names/outline.js';

/** How much of its file a selection reads, from the least to the most. */
const Reach = { narrow: 0, toOneEnd: 1, wholeFile: 2 } as const;

/** `varying` are the slots that change with each candidate. */
export function checkServed(
  compilation: Compilation,
  node: ast.Selection | ast.Report,
  query: Query,
  varying: readonly number[],
): void {
  const { source } = query;
  if (source.kind !== 'file') return;
  const [file, table] = [...compilation.files].find(([{ number }]) => number === source.file) ?? [];
  if (!file || !table || compilation.doubtful.has(file)) return;
  const reachWith = (orders: readonly OrderTable[]): number =>
    reachOf(compilation, query, planFor({ ...table, orders }, query, varying));
  const reach = reachWith(table.orders);
  if (reach === Reach.narrow || !isRepeated(node)) return;

  const index = candidateIndexes(table, source.detail, query, varying).find(
    (candidate) => reachWith([...table.orders, candidate]) < reach,
  );
  // A range with one end is served, and is worth a word only where an index would do far better.
  if (!index && reach === Reach.toOneEnd) return;
  const declaration = index && declarationOf(table, index);
  const records = recordName({ file, detail: source.detail });
  const place = ast.isReport(node) ? node.file : node.source!;
  const found = problem('unindexed-selection', rangeOf(place), records, file.name, declaration);
  compilation.problems.add({ ...found, fix: declaration === undefined ? undefined : addition(file, declaration) });
}

function reachOf({ lists }: Compilation, query: Query, { equal, bounds, orderedKeys, inOrder }: Plan): number {
  const stopsEarly = query.limit !== undefined && (inOrder || orderedKeys > 0);
  // A field that is compared with a list may equal any of its values, so the runtime then does without the range.
  if ([...equal, ...bounds.map(({ value }) => value)].some((value) => lists.has(value))) return Reach.wholeFile;
  const ends = new Set(bounds.map(({ operator }) => operator[0]));
  if (equal.length > 0 || ends.size > 1 || bounds.some(({ operator }) => operator === 'startsWith'))
    return Reach.narrow;
  if (stopsEarly && !query.where) return Reach.narrow;
  return bounds.length > 0 ? Reach.toOneEnd : Reach.wholeFile;
}

/** Indexes that might serve, the best first: the fields that must equal something, and then a range or the order. */
function candidateIndexes(file: FileTable, detail: boolean, query: Query, varying: readonly number[]): OrderTable[] {
  const conditions = conditionsIn(query.where, query.slot, varying);
  const equal = conditions.filter(({ operator }) => operator === '=').map(({ field }) => field);
  const bounded = conditions.filter(({ operator }) => operator !== '=').map(({ field }) => field);
  const sorted = query.limit ? present(query.order.map(({ value }) => fieldOf(value, query.slot))) : [];
  const choices = [
    ...bounded.map((field) => [...equal, field]),
    [...equal, ...sorted],
    ...equal.map((field) => [field]),
  ];
  return choices.filter((numbers) => numbers.length > 0).map((numbers) => indexOn(file, detail, numbers));
}

function indexOn(file: FileTable, detail: boolean, numbers: readonly number[]): OrderTable {
  const wanted = [...new Set(numbers)].map((number) => file.fields.find((each) => each.number === number)!);
  // Only an index's first field may be repeated.
  const fields = [
    ...wanted.filter(({ type }) => type.repeated).slice(0, 1),
    ...wanted.filter(({ type }) => !type.repeated),
  ];
  const stem = `By${fields.map((each) => each.name.replace(/^./u, (letter) => letter.toUpperCase())).join('')}`;
  let name = stem;
  for (let count = 2; file.orders.some((order) => order.name === name); count++) name = `${stem}${count}`;
  // An index is on the details only if it names one of their fields.
  if (detail && !fields.some((field) => field.part === 'detail')) {
    fields.push(file.fields.find((field) => field.part === 'detail')!);
  }
  return { name, detail, stored: true, fields: fields.map(({ number, filing }) => ({ field: number, filing })) };
}

function declarationOf(file: FileTable, { name, fields }: OrderTable): string {
  const names = fields.map(({ field }) => nameText(file.fields.find((each) => each.number === field)!.name));
  return `index ${name} (${names.join(', ')})`;
}

/** Puts the declaration last in its file, on a line of its own if the closing brace has one. */
function addition(file: ast.File, declaration: string): Fix {
  const { end } = rangeOf(file);
  const beforeBrace = { line: end.line, character: end.character - 1 };
  const lineBreak = /(\r\n|\r|\n)[ \t]*\}$/.exec(file.$cstNode!.text)?.[1];
  const text = lineBreak ? `  ${declaration}${lineBreak}` : `${declaration} `;
  return { title: `Add ${declaration} to ${file.name}`, range: { start: beforeBrace, end: beforeBrace }, text };
}
