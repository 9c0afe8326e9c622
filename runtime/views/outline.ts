/** What a definition offers, in the terms that forms and listings need. */
import type { OpenLibrary } from '../library/open-library.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Parameter, ReportTable } from '../tables/reports.js';
import { plainText } from '../values/write.js';
import { namedBy, referenceLookups } from './field-names.js';
import { fieldOutline } from './field-outline.js';
import { kindLabel, labelFrom } from './labels.js';
import type { FileOutline, Outline, Referrer, ReportOutline } from './outline-views.js';
import { namingField } from './record-names.js';
import { isOneToOne, type Sight } from './sight.js';
import { shownSchedule } from './timeline.js';
import { transactionOutline } from './transaction-outline.js';

function referrersOf(sight: Sight, kind: RecordKind): Referrer[] {
  const details = sight.kinds.filter((each) => each.header === kind && sight.seesAll(each, kind.keys));
  return [
    ...details.map(({ name }) => ({ file: name, fields: kind.keys.map((key) => key.name), isOneToOne: false })),
    ...sight.referencesTo(kind).map((reference) => ({
      file: reference.source.name,
      fields: reference.keys.map((key) => key.name),
      isOneToOne: isOneToOne(reference),
    })),
  ];
}

function fileOutline(sight: Sight, kind: RecordKind): FileOutline {
  const fields = sight.fieldsOf(kind);
  return {
    name: kind.name,
    label: kindLabel(kind),
    doc: (kind.header ? kind.file.detail : kind.file)?.doc,
    header: kind.header?.name,
    keys: kind.keys.filter((key) => fields.includes(key)).map(({ name }) => name),
    knownBy: namingField(sight, kind)?.name,
    fields: fields.map((field) => ({
      ...fieldOutline(field.name, field, field.mayBeAbsent),
      names: namedBy(sight, field, fields, referenceLookups(fields)),
    })),
    booked: shownSchedule(sight, kind) !== undefined,
    referrers: referrersOf(sight, kind),
  };
}

/** A parameter names a record if it has the name and type of a file's only key, or of a field that refers to the file. */
function fileNamedBy(sight: Sight, { name, type }: Parameter): RecordKind | undefined {
  const candidates = sight.kinds.flatMap((kind) => [
    ...sight.referencesFrom(kind).map(({ field, target }) => ({ field, target })),
    { field: kind.keys[0], target: kind },
  ]);
  return candidates.find(
    ({ field, target }) => target.keys.length === 1 && field.name === name && field.type.kind === type.kind,
  )?.target;
}

function reportOutline(sight: Sight, { name, label, doc, parameters, page }: ReportTable): ReportOutline {
  const named = parameters.map((parameter) =>
    parameter.type.kind === 'date' ? undefined : fileNamedBy(sight, parameter),
  );
  return {
    name,
    label: label ?? labelFrom(name),
    doc,
    columns: page.columns,
    parameters: parameters.map((parameter, at) => {
      const { default: preset, type } = parameter;
      return {
        ...fieldOutline(parameter.name, sight.schema.rulesOf(parameter), parameter.optional || preset !== undefined),
        label: parameter.label ?? labelFrom(parameter.name),
        doc: parameter.doc,
        default: preset?.op === 'value' ? plainText(type, preset.value) : preset?.op === 'today' ? 'today' : undefined,
        names: named[at] && { file: named[at].name, after: [] },
      };
    }),
    takes: named.flatMap((kind, at) =>
      kind ? { file: kind.name, inputs: [[parameters[at].name, kind.keys[0].name] as const] } : [],
    ),
  };
}

export function outlineOf({ tables, executor }: OpenLibrary, sight: Sight): Omit<Outline, 'today' | 'reportFormats'> {
  const { may } = sight;
  return {
    system: tables.system,
    doc: tables.doc,
    transactions: [...executor.procedures.values()]
      .filter(({ name }) => may('transaction', name))
      .map((procedure) => transactionOutline(sight, procedure)),
    files: sight.kinds.map((kind) => fileOutline(sight, kind)),
    reports: tables.reports.filter(({ name }) => may('report', name)).map((table) => reportOutline(sight, table)),
    mayExport: may('duty', 'export'),
    maySeeHistory: tables.historyDays !== undefined && may('duty', 'history'),
    mayUndo: tables.historyDays !== undefined && may('duty', 'undo'),
  };
}
