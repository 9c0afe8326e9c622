/** What a definition offers, in the terms that forms and listings need. */
import type { OpenLibrary } from '../library/open-library.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Expression } from '../tables/expressions.js';
import type { Parameter, ReportTable } from '../tables/reports.js';
import { plainText } from '../values/write.js';
import { namedBy, referenceLookups } from './field-names.js';
import { fieldOutline } from './field-outline.js';
import { kindLabel, labelFrom } from './labels.js';
import type { FileOutline, Outline, Referrer, ReportOutline } from './outline-views.js';
import { namingField } from './record-names.js';
import { isOneToOne, type Sight } from './sight.js';
import { surveySteps } from './step-survey.js';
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

function kindsAddedByTasks({ schema }: Sight): Set<RecordKind> {
  const surveys = schema.tables.transactions.map((table) => surveySteps(schema.tables, table));
  const reserved = surveys.flatMap(({ reservations }) =>
    reservations.map(({ attempt }) => ({ file: attempt.file, detail: true })),
  );
  return new Set([...surveys.flatMap(({ added }) => added), ...reserved].map((record) => schema.kind(record)));
}

function fileOutline(sight: Sight, kind: RecordKind, addedByTasks: ReadonlySet<RecordKind>): FileOutline {
  const detail = kind.header && kind.file.detail;
  const fields = sight.fieldsOf(kind);
  return {
    name: kind.name,
    label: kindLabel(kind),
    doc: (kind.header ? kind.file.detail : kind.file)?.doc,
    shortLabel: detail && (detail.label ?? labelFrom(detail.name)),
    header: kind.header?.name,
    keys: kind.keys.filter((key) => fields.includes(key)).map(({ name }) => name),
    knownBy: namingField(sight, kind)?.name,
    fields: fields.map((field) => ({
      ...fieldOutline(field.name, field, field.mayBeAbsent),
      names: namedBy(sight, field, fields, referenceLookups(fields)),
    })),
    booked: shownSchedule(sight, kind) !== undefined,
    isWrittenByTasks: addedByTasks.has(kind),
    referrers: referrersOf(sight, kind),
  };
}

/** The fields that some part of a report says are equal to the value in this slot. */
function fieldsEqualTo(sight: Sight, slot: number, part: unknown): Field[] {
  if (typeof part !== 'object' || part === null) return [];
  const expression = part as Expression;
  const sides = expression.op === 'compare' && expression.operator === '=' ? [expression.left, expression.right] : [];
  const isOfSlot = sides.some((side) => side.op === 'variable' && side.slot === slot);
  return [
    ...sides.flatMap((side) => (isOfSlot && side.op === 'field' ? sight.schema.field(side.file, side.field) : [])),
    ...Object.values(part).flatMap((inner) => fieldsEqualTo(sight, slot, inner)),
  ];
}

/** A parameter names a record if it is compared with, or named after, a file's only key or a field that refers to the file. */
function fileNamedBy(sight: Sight, report: ReportTable, { name, type, slot }: Parameter): RecordKind | undefined {
  const candidates = sight.kinds
    .flatMap((kind) => [
      ...sight.referencesFrom(kind).map(({ field, target }) => ({ field, target })),
      { field: kind.keys[0], target: kind },
    ])
    .filter(({ field, target }) => target.keys.length === 1 && field.type.kind === type.kind);
  const compared = fieldsEqualTo(sight, slot, report);
  return (
    candidates.find(({ field }) => compared.includes(field)) ?? candidates.find(({ field }) => field.name === name)
  )?.target;
}

function reportOutline(sight: Sight, report: ReportTable): ReportOutline {
  const { name, label, doc, parameters, page } = report;
  const named = parameters.map((parameter) =>
    parameter.type.kind === 'date' ? undefined : fileNamedBy(sight, report, parameter),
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
  const addedByTasks = kindsAddedByTasks(sight);
  return {
    system: tables.system,
    doc: tables.doc,
    transactions: [...executor.procedures.values()]
      .filter(({ name }) => may('transaction', name))
      .map((procedure) => transactionOutline(sight, procedure)),
    files: sight.kinds.map((kind) => fileOutline(sight, kind, addedByTasks)),
    reports: tables.reports.filter(({ name }) => may('report', name)).map((table) => reportOutline(sight, table)),
    mayExport: may('duty', 'export'),
    maySeeHistory: tables.historyDays !== undefined && may('duty', 'history'),
    mayUndo: tables.historyDays !== undefined && may('duty', 'undo'),
  };
}
