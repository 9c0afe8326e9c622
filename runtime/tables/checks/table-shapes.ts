/** The shapes of transactions, of reports, and of the tables as a whole. */
import * as v from 'valibot';
import { limits } from '../../limits.js';
import { minutesPerDay } from '../../values/times.js';
import type { RecordName } from '../descriptors.js';
import type { LabelSheet, Paper } from '../paper.js';
import * as reports from '../reports.js';
import type { JsonForm } from '../json-form.js';
import { blockSizes, tablesVersion } from '../tables.js';
import type * as table from '../transactions.js';
import {
  aggregate,
  calendarChoice,
  expression,
  maybeExpression,
  query,
  slot,
  typed,
  typedEntries,
} from './expression-shapes.js';
import { calendar, codeTable, file, filing, valueType } from './file-shapes.js';
import { role } from './roles.js';
import { cases, doc, label, maybeTrue, object, smallNumber, some, whole, words, type Shape } from './shapes.js';

const library = whole(0, limits.libraryNumber);
const mapEntries = v.array(
  object<table.MapEntry>({ field: smallNumber, optional: v.boolean(), subfield: v.boolean() }),
);
const messageEntries = {
  file: smallNumber,
  given: mapEntries,
  maps: some(object<table.InputMap>({ library: v.optional(library), entries: mapEntries })),
};

const record = object<RecordName>({ file: smallNumber, detail: v.boolean() });
const values = v.array(object<table.Assignment>({ field: smallNumber, value: expression }));
const refusalEntries = { message: expression, keep: maybeTrue };

const attempt = cases<table.Attempt, 'kind'>('kind', {
  value: { value: expression },
  add: { record, header: maybeExpression, replace: v.boolean(), values },
  reserve: {
    file: smallNumber,
    header: expression,
    values,
    wanted: expression,
    end: maybeExpression,
    alternate: maybeExpression,
    within: maybeExpression,
    calendar: calendarChoice,
  },
});

const steps: Shape<readonly table.Step[]> = v.array(v.lazy(() => step));
const step = cases<table.Step, 'step'>('step', {
  let: { slot: v.optional(slot), attempts: some(attempt), refusal: v.optional(object<table.Refusal>(refusalEntries)) },
  change: { record, target: expression, values, clear: v.array(smallNumber) },
  list: { how: v.picklist(['append', 'remove']), record, target: expression, field: smallNumber, value: expression },
  amend: {
    record,
    target: expression,
    choice: expression,
    fields: some(object<table.FieldChoice>({ chosenBy: v.union([v.string(), v.number()]), field: smallNumber })),
    value: expression,
    refusal: v.optional(object<table.Refusal>(refusalEntries)),
  },
  delete: { record, target: expression },
  if: { condition: expression, then: steps, else: steps },
  for: { query, steps },
  try: { steps, slot: v.optional(slot), refused: steps },
  output: { columns: v.array(object<table.Column>({ name: words, ...typedEntries })), wording: maybeExpression },
  refuse: refusalEntries,
  stop: {},
  do: { routine: words, arguments: v.array(expression) },
  print: { report: words, arguments: v.array(object({ name: words, value: expression })) },
});

const transaction = object<table.TransactionTable>({
  ...messageEntries,
  name: words,
  doc,
  label,
  function: whole(0, 9999),
  inputs: v.array(smallNumber),
  outputMaps: v.array(object<table.OutputMap>({ library, columns: v.array(words) })),
  dailyAt: v.optional(whole(0, minutesPerDay - 1)),
  slots: slot,
  steps,
});

const lineCount = whole(1, limits.pageLines);
const column = whole(1, limits.pageColumns);

const cell = object<reports.Cell>({
  name: v.string(),
  ...typedEntries,
  at: v.optional(column),
  gap: v.optional(whole(0, limits.pageColumns)),
  continue: v.optional(column),
  stop: v.optional(column),
  right: maybeTrue,
  shorten: v.optional(object({ how: v.picklist(['cut', 'contract']), lines: lineCount })),
  barcode: v.optional(object({ symbology: v.picklist(reports.symbologies), lines: lineCount })),
});

const length = v.pipe(v.number(), v.minValue(0), v.maxValue(limits.paperMillimetres));
const side = v.pipe(length, v.minValue(limits.leastPaperMillimetres));
const labelCount = whole(1, limits.labelsInRow);
const labelSheet = object<LabelSheet>({
  across: labelCount,
  down: labelCount,
  width: length,
  height: length,
  left: length,
  top: length,
  gapAcross: length,
  gapDown: length,
});

const page = object<reports.PageShape>({
  lines: lineCount,
  columns: column,
  across: column,
  paper: v.optional(object<Paper>({ width: side, height: v.optional(side) })),
  labels: v.optional(labelSheet),
});

const lineEntries = { when: maybeExpression, cells: v.array(cell) };
const lines = v.array(object<reports.Line>({ kind: v.literal('line'), ...lineEntries }));
const entry: Shape<readonly reports.EntryPart[]> = v.array(v.lazy(() => entryPart));
const entryPart = cases<reports.EntryPart, 'kind'>('kind', {
  line: lineEntries,
  for: { query, body: entry },
  let: { slot, value: expression },
});

const parameter = object<reports.Parameter>({
  name: words,
  slot,
  type: valueType,
  filing: v.optional(filing),
  optional: v.boolean(),
  fractions: maybeTrue,
  default: maybeExpression,
  doc,
  label,
});

const report = object<reports.ReportTable>({
  name: words,
  doc,
  label,
  parameters: v.array(parameter),
  query,
  lookups: v.array(object({ slot, value: expression })),
  page,
  headings: lines,
  groups: v.array(object<reports.Group>({ by: v.array(typed), newPage: v.boolean(), headings: lines, totals: lines })),
  entry,
  spacing: whole(0, limits.pageLines),
  totals: lines,
  accumulators: v.array(object<reports.Accumulator>({ slot, aggregate, value: maybeExpression })),
  pageNumberSlot: slot,
  filedUnderSlot: slot,
  slots: slot,
});

export const tablesShape = object<JsonForm>({
  carrel: v.literal(tablesVersion),
  // The name becomes that of the data folder.
  system: v.pipe(words, v.regex(/^[^/\\\0]+$/)),
  doc,
  blockBytes: v.picklist(blockSizes),
  historyDays: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(limits.historyDays))),
  codes: v.array(codeTable),
  calendars: v.array(calendar),
  files: v.array(file),
  customer: v.optional(object<table.Message>(messageEntries)),
  routines: v.array(object<table.RoutineTable>({ name: words, slots: slot, steps })),
  transactions: v.array(transaction),
  reports: v.array(report),
  roles: v.optional(some(role)),
});
