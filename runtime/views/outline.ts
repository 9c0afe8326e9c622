/** What a definition offers, in the terms that forms and listings need. */
import type { OpenLibrary } from '../library/open-library.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import type { ReportTable } from '../tables/reports.js';
import type { Procedure } from '../transactions/procedure.js';
import { plainText } from '../values/write.js';
import { fieldOutline } from './field-outline.js';
import { namingField, visibleFields } from './shown-record.js';
import { surveySteps, type Survey, type WrittenRecord } from './step-survey.js';
import { shownSchedule } from './timeline.js';
import type { Deletion, FieldOutline, FileOutline, Outline, ReportOutline, TransactionOutline } from './views.js';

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

function transactionOutline(schema: Schema, procedure: Procedure, may: May): TransactionOutline {
  const { name, doc, file } = procedure;
  const table = schema.tables.transactions.find((each) => each.name === name);
  const kind = table ? schema.headers(file) : schema.kindNamed(name.slice(0, name.lastIndexOf('.')));
  const survey = table ? surveySteps(schema.tables, table) : surveyMaintenance(kind, name.slice(kind.name.length + 1));
  const entries = [...procedure.given, ...procedure.maps[0].entries];
  const fields = entries.map((entry) => schema.field(file, entry.field));
  const lookups = [...referenceLookups(fields), ...survey.lookups];
  const nameOf: InputNamer = (input) => fields.find(({ number }) => number === input)?.name;
  const reservation = survey.reservations[0];
  const title = reservation?.title?.map(nameOf);
  return {
    name,
    doc,
    code: table && `${file}-${table.function}`,
    file: kind.name,
    inputs: fields.map((field, at) => ({
      ...fieldOutline(field.name, field, entries[at].optional),
      names: namedBy(schema, field, fields, lookups, may),
    })),
    books: reservation && {
      file: schema.headers(reservation.attempt.file).name,
      title: title?.every((key) => key !== undefined) ? title : undefined,
      day: nameOf(reservation.day),
    },
    writes: survey.writes,
    changedKeys: [...new Set(survey.changed.flatMap(({ keys }) => keys.flatMap((key) => nameOf(key) ?? [])))],
    deletes: deletionsOf(schema, survey, nameOf, may),
  };
}

function fileOutline(schema: Schema, kind: RecordKind, may: May): FileOutline {
  const fields = visibleFields(kind);
  const schedule = kind.header ? undefined : shownSchedule(schema, kind);
  return {
    name: kind.name,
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

function reportOutline(schema: Schema, { name, doc, parameters, page }: ReportTable): ReportOutline {
  return {
    name,
    doc,
    columns: page.columns,
    parameters: parameters.map((parameter) => {
      const { default: preset, type } = parameter;
      return {
        ...fieldOutline(parameter.name, schema.rulesOf(parameter), parameter.optional || preset !== undefined),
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
