/** What a definition offers, in the terms that forms and listings need. */
import type { OpenLibrary } from '../library/open-library.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import type { ReportTable } from '../tables/reports.js';
import { outputColumns, stepsReached } from '../tables/steps-reached.js';
import type { TransactionTable } from '../tables/transactions.js';
import { isHidden } from '../transactions/output.js';
import type { Procedure } from '../transactions/procedure.js';
import { plainText } from '../values/write.js';
import { fieldOutline } from './field-outline.js';
import { labelFrom } from './labels.js';
import { namingField, visibleFields } from './shown-record.js';
import { surveySteps, type Survey, type WrittenRecord, type Reservation } from './step-survey.js';
import { shownSchedule } from './timeline.js';
import type {
  Deletion,
  FieldOutline,
  FileOutline,
  Outline,
  ReportOutline,
  TransactionOutline,
  MomentInputs,
  RangeInputs,
} from './views.js';

export type May = (what: 'transaction' | 'file' | 'report', name: string) => boolean;

type Lookups = readonly WrittenRecord[];

function referenceLookups(fields: readonly Field[]): Lookups {
  return fields.flatMap(({ descriptor: { references, onInput } }) =>
    [references, onInput.through].flatMap((named) =>
      named ? [{ record: { file: named.file, detail: false }, keys: named.keys }] : [],
    ),
  );
}

/** The first record that this field is a key of, where the fields at hand give all of the keys before it. */
function namedBy(
  schema: Schema,
  field: Field,
  atHand: readonly Field[],
  lookups: Lookups,
  may: May,
): FieldOutline['names'] {
  for (const { record, keys } of lookups) {
    const position = keys.indexOf(field.number);
    const after = keys.slice(0, position).flatMap((key) => atHand.find(({ number }) => number === key)?.name ?? []);
    const file = schema.kind(record).name;
    if (position >= 0 && after.length === position && may('file', file)) return { file, after };
  }
  return undefined;
}

/** Maintenance names its own record, unless it adds one; a new detail still names its header. */
function surveyMaintenance(kind: RecordKind, verb: string): Survey {
  const targetOf = ({ file, header, keys }: RecordKind): WrittenRecord => ({
    record: { file: file.number, detail: header !== undefined },
    keys: keys.map(({ number }) => number),
  });
  const own = [targetOf(kind)];
  return {
    lookups: [...(kind.header ? [targetOf(kind.header)] : []), ...(verb === 'add' ? [] : own)],
    reservations: [],
    changed: verb === 'change' ? own : [],
    deleted: verb === 'delete' ? own : [],
    writes: verb !== 'show' && verb !== 'list',
  };
}

type InputNamer = (field: number | undefined) => string | undefined;

function deletionsOf(schema: Schema, { deleted }: Survey, nameOf: InputNamer, may: May): Deletion[] {
  const deletions = deleted.map(({ record, keys }): Deletion => {
    const kind = schema.kind(record);
    const inputs = keys.flatMap((key) => nameOf(key) ?? []);
    return {
      file: may('file', kind.name) ? kind.name : undefined,
      keys: inputs.length === kind.keys.length ? inputs : undefined,
    };
  });
  return [...new Map(deletions.map((deletion) => [JSON.stringify(deletion), deletion])).values()];
}

/** `Items`, or for details `Loan (Items)`. */
function labelOfKind({ file, header }: RecordKind): string {
  const fileLabel = file.label ?? labelFrom(file.name);
  return header && file.detail ? (file.detail.label ?? `${labelFrom(file.detail.name)} (${fileLabel})`) : fileLabel;
}

/** A column that is simply a field, under the field's own name, has the field's label. */
function columnsOf(
  schema: Schema,
  table: TransactionTable | undefined,
  kind: RecordKind,
): TransactionOutline['columns'] {
  if (!table)
    return visibleFields(kind).map(({ name, descriptor }) => ({ name, label: descriptor.label ?? labelFrom(name) }));
  const labels = new Map<string, string>();
  for (const { name, field: source } of outputColumns(stepsReached(schema.tables, table))) {
    const field = source && schema.field(source.file, source.field);
    if (labels.has(name) || (field && isHidden(field))) continue;
    labels.set(name, (field?.name === name && field.descriptor.label) || labelFrom(name));
  }
  return [...labels].map(([name, label]) => ({ name, label }));
}

function transactionOutline(schema: Schema, procedure: Procedure, may: May): TransactionOutline {
  const { name, doc, file } = procedure;
  const table = schema.tables.transactions.find((each) => each.name === name);
  const kind = table ? schema.headers(file) : schema.kindNamed(name.slice(0, name.lastIndexOf('.')));
  const verb = name.slice(kind.name.length + 1);
  const survey = table ? surveySteps(schema.tables, table) : surveyMaintenance(kind, verb);
  const entries = [...procedure.given, ...procedure.maps[0].entries];
  const fields = entries.map((entry) => schema.field(file, entry.field));
  const lookups = [...referenceLookups(fields), ...survey.lookups];
  const nameOf: InputNamer = (input) => fields.find(({ number }) => number === input)?.name;
  const reservation = survey.reservations[0];
  const title = reservation?.title?.map(nameOf);
  return {
    name,
    label: table ? (table.label ?? labelFrom(name)) : `${labelOfKind(kind)}: ${verb}`,
    doc,
    code: table && `${file}-${table.function}`,
    file: kind.name,
    inputs: fields.map((field, at) => ({
      ...fieldOutline(field.name, field, entries[at].optional),
      names: namedBy(schema, field, fields, lookups, may),
    })),
    columns: table || may('file', kind.name) ? columnsOf(schema, table, kind) : [],
    books: reservation && {
      file: schema.headers(reservation.attempt.file).name,
      title: title?.every((key) => key !== undefined) ? title : undefined,
      day: nameOf(reservation.day),
      range: rangeInputs(reservation, nameOf),
    },
    writes: survey.writes,
    changedKeys: [...new Set(survey.changed.flatMap(({ keys }) => keys.flatMap((key) => nameOf(key) ?? [])))],
    deletes: deletionsOf(schema, survey, nameOf, may),
  };
}

/** Undefined unless inputs plainly give both ends. */
function rangeInputs(
  { range }: Reservation,
  nameOf: (input: number | undefined) => string | undefined,
): RangeInputs | undefined {
  const [start, end] = [range?.start, range?.end].map((inputs): MomentInputs | undefined => {
    const names = inputs?.map(nameOf);
    if (!names?.every(Boolean)) return undefined;
    return names.length === 1 ? { whole: names[0] } : { date: names[0], time: names[1] };
  });
  return start && end && { start, end };
}

function fileOutline(schema: Schema, kind: RecordKind, may: May): FileOutline {
  const fields = visibleFields(kind);
  const schedule = kind.header ? undefined : shownSchedule(schema, kind);
  return {
    name: kind.name,
    label: labelOfKind(kind),
    doc: (kind.header ? kind.file.detail : kind.file)?.doc,
    header: kind.header?.name,
    keys: kind.keys.filter((key) => fields.includes(key)).map(({ name }) => name),
    knownBy: namingField(kind)?.name,
    fields: fields.map((field) => ({
      ...fieldOutline(field.name, field, field.mayBeAbsent),
      names: namedBy(schema, field, fields, referenceLookups(fields), may),
    })),
    booked: schedule !== undefined && may('file', schedule.details.name),
  };
}

function reportOutline(schema: Schema, { name, label, doc, parameters, page }: ReportTable): ReportOutline {
  return {
    name,
    label: label ?? labelFrom(name),
    doc,
    columns: page.columns,
    parameters: parameters.map((parameter) => {
      const { default: preset, type } = parameter;
      return {
        ...fieldOutline(parameter.name, schema.rulesOf(parameter), parameter.optional || preset !== undefined),
        label: parameter.label ?? labelFrom(parameter.name),
        doc: parameter.doc,
        default: preset?.op === 'value' ? plainText(type, preset.value) : preset?.op === 'today' ? 'today' : undefined,
      };
    }),
  };
}

export function outlineOf(library: OpenLibrary, may: May): Omit<Outline, 'today' | 'reportFormats'> {
  const { schema, tables, executor } = library;
  return {
    system: tables.system,
    doc: tables.doc,
    transactions: [...executor.procedures.values()]
      .filter(({ name }) => may('transaction', name))
      .map((procedure) => transactionOutline(schema, procedure, may)),
    files: schema.kinds.filter(({ name }) => may('file', name)).map((kind) => fileOutline(schema, kind, may)),
    reports: tables.reports.filter(({ name }) => may('report', name)).map((table) => reportOutline(schema, table)),
  };
}
