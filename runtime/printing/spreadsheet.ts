/** A report as CSV: a row for each entry, and a column for each value in it. Headings, totals and pages are left out. */
import type { Evaluator } from '../evaluation/expressions.js';
import type { Frame } from '../evaluation/frame.js';
import type { Selected } from '../evaluation/stream.js';
import { csvLine, spreadsheetSafe } from '../exchange/delimited/write.js';
import type { Typed } from '../tables/expressions.js';
import type { Cell } from '../tables/reports.js';
import { cellsOf, type ReportPlan } from './plan.js';

interface Spreadsheet {
  readonly headings: string;
  /** Empty for a record none of whose lines print. */
  row(frame: Frame, record: Selected): string;
}

/** Fixed words, such as "Due:", would make a column that says the same in every row. */
function isLabel({ value }: Cell): boolean {
  return value.op === 'value' || (value.op === 'template' && value.parts.every((part) => typeof part === 'string'));
}

/** What the groups are by, since a row has no heading above it to say so. */
function groupCells(evaluator: Evaluator, { table }: ReportPlan, shown: readonly Cell[]): Cell[] {
  const expressions = new Set(shown.map(({ value }) => JSON.stringify(value)));
  const nameOf = ({ field, value }: Typed): string => {
    if (value.op === 'variable' && value.slot === table.filedUnderSlot) return 'filedUnder';
    return field ? evaluator.schema.field(field.file, field.field).name : 'group';
  };
  return table.groups
    .flatMap((group) => group.by)
    .filter(({ value }) => !expressions.has(JSON.stringify(value)))
    .map((typed) => ({ ...typed, name: nameOf(typed) }));
}

function distinct(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${name} ${count}`;
    taken.add(free);
    return free;
  });
}

/** A number alone needs no guard, and must stay a number when it is negative. */
function cellText(cell: Cell, texts: readonly string[]): string {
  if (texts.every((text) => text === '')) return '';
  const text = texts.join('; ');
  const isText = cell.type.kind === 'text' || cell.type.kind === 'code' || text.includes(';');
  return isText ? spreadsheetSafe(text) : text;
}

export function compileSpreadsheet(evaluator: Evaluator, plan: ReportPlan): Spreadsheet {
  const own = cellsOf(plan.table.entry).filter((cell) => !isLabel(cell));
  const leading = groupCells(evaluator, plan, own);
  const leadingTexts = leading.map((cell) => evaluator.text(cell));
  const cells = [...leading, ...own];
  const places = new Map(own.map((cell, at) => [cell, at]));
  return {
    headings: csvLine(distinct(cells.map(({ name }) => name)).map(spreadsheetSafe)),
    row(frame, record) {
      plan.bind(frame, record);
      const lines = plan.entry(frame);
      if (lines.length === 0 && own.length > 0) return '';
      const ownTexts = own.map((): string[] => []);
      for (const line of lines)
        for (const { placement, text } of line) ownTexts[places.get(placement) ?? -1]?.push(text);
      const texts = [...leadingTexts.map((text) => [text(frame)]), ...ownTexts];
      return csvLine(cells.map((cell, at) => cellText(cell, texts[at])));
    },
  };
}
