/** A report's table, turned into closures once. Nothing here has an effect beyond the frame's slots. */
import { CarrelError } from '../errors.js';
import type { Evaluator } from '../evaluation/expressions.js';
import type { Compiled, Frame, Operand } from '../evaluation/frame.js';
import type { Selected } from '../evaluation/stream.js';
import { compileBinding } from '../evaluation/queries.js';
import { printedText } from '../sorting/filing/filing.js';
import type { Cell, EntryPart, ReportTable } from '../tables/reports.js';
import { quoted, type Value } from '../values/value.js';
import type { TextLine } from './layout/lines.js';

/** Lines whose placements are the report's own cells. */
export type CellLine = readonly { readonly text: string; readonly placement: Cell }[];

export interface GroupPlan {
  readonly newPage: boolean;
  readonly by: Compiled<Value[]>;
  readonly headings: Compiled<TextLine[]>;
  readonly totals: Compiled<TextLine[]>;
}

export interface ReportPlan {
  readonly table: ReportTable;
  /** Makes a record the one that the other closures see. */
  readonly bind: (frame: Frame, record: Selected) => void;
  readonly headings: Compiled<TextLine[]>;
  readonly groups: readonly GroupPlan[];
  readonly entry: Compiled<CellLine[]>;
  /** What the record adds to each accumulator. */
  readonly figures: Compiled<Value[]>;
  readonly totals: Compiled<TextLine[]>;
}

const plans = new WeakMap<Evaluator, Map<string, ReportPlan>>();

export function planNamed(evaluator: Evaluator, name: string): ReportPlan {
  const known = plans.get(evaluator) ?? new Map<string, ReportPlan>();
  plans.set(evaluator, known);
  const plan = known.get(name) ?? compilePlan(evaluator, tableNamed(evaluator.schema.tables.reports, name));
  known.set(name, plan);
  return plan;
}

function tableNamed(reports: readonly ReportTable[], name: string): ReportTable {
  const table = reports.find((report) => report.name === name);
  if (table) return table;
  const names = reports.map((report) => report.name).join(', ');
  const choice = names ? `The reports are ${names}.` : 'The definition has none.';
  throw new CarrelError('input', `There is no report ${quoted(name)}. ${choice}`);
}

export function cellsOf(parts: readonly EntryPart[]): Cell[] {
  return parts.flatMap((part) => {
    if (part.kind === 'let') return [];
    return part.kind === 'for' ? cellsOf(part.body) : part.cells;
  });
}

export function hasBarcodes({ headings, groups, entry, totals }: ReportTable): boolean {
  const ofGroups = groups.flatMap((group) => [...group.headings, ...group.totals]);
  return cellsOf([...headings, ...ofGroups, ...entry, ...totals]).some((cell) => cell.barcode);
}

function compilePlan(evaluator: Evaluator, table: ReportTable): ReportPlan {
  const bind = compileBinding(evaluator, table.query.slot, table.lookups);
  const filing = table.query.order[0]?.filing;
  const figures = table.accumulators.map(({ value }) => value && evaluator.expression(value));
  return {
    table,
    bind(frame, record) {
      const { filedUnder } = record;
      frame.slots[table.filedUnderSlot] = typeof filedUnder === 'string' ? printedText(filing, filedUnder) : filedUnder;
      bind(frame, record);
    },
    headings: compileLines(evaluator, table.headings),
    groups: table.groups.map((group) => {
      const by = group.by.map(({ value }) => evaluator.expression(value));
      return {
        newPage: group.newPage,
        by: (frame) => by.map((value) => value(frame)),
        headings: compileLines(evaluator, group.headings),
        totals: compileLines(evaluator, group.totals),
      };
    }),
    entry: compileLines(evaluator, table.entry),
    figures: (frame) => figures.map((figure) => figure?.(frame)),
    totals: compileLines(evaluator, table.totals),
  };
}

function compileLines(evaluator: Evaluator, parts: readonly EntryPart[]): Compiled<CellLine[]> {
  const adders = parts.map((part) => compilePart(evaluator, part));
  return (frame) => {
    const lines: CellLine[] = [];
    for (const add of adders) add(frame, lines);
    return lines;
  };
}

function compilePart(evaluator: Evaluator, part: EntryPart): (frame: Frame, lines: CellLine[]) => void {
  if (part.kind === 'for') {
    const select = evaluator.query(part.query);
    const body = compileLines(evaluator, part.body);
    return (frame, lines) => select(frame, () => body(frame).forEach((line) => lines.push(line)));
  }
  if (part.kind === 'let') {
    const value = evaluator.expression<Operand>(part.value);
    return (frame) => void (frame.slots[part.slot] = value(frame));
  }
  const when = part.when && evaluator.expression(part.when);
  const cells = part.cells.map((placement) => ({ placement, text: evaluator.text(placement) }));
  return (frame, lines) => {
    if (!when || when(frame) === true)
      lines.push(cells.map(({ placement, text }) => ({ placement, text: text(frame) })));
  };
}
