/** What a transaction takes, does and answers. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { outputColumns, stepsReached } from '../tables/steps-reached.js';
import type { TransactionTable } from '../tables/transactions.js';
import { isHidden } from '../transactions/output.js';
import type { Procedure } from '../transactions/procedure.js';
import { namedBy, referenceLookups } from './field-names.js';
import { fieldOutline } from './field-outline.js';
import { kindLabel, labelFrom } from './labels.js';
import type {
  ColumnOutline,
  Deletion,
  MomentInputs,
  RangeInputs,
  Taking,
  TransactionOutline,
} from './outline-views.js';
import { identifiersOf } from './record-names.js';
import { isOneToOne, type Sight } from './sight.js';
import { surveySteps, type Reservation, type Survey, type WrittenRecord } from './step-survey.js';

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
    added: verb === 'add' ? [own[0].record] : [],
    changed: verb === 'change' ? own : [],
    deleted: verb === 'delete' ? own : [],
    writes: verb !== 'show' && verb !== 'list',
  };
}

type InputNamer = (field: number | undefined) => string | undefined;

function deletionsOf(sight: Sight, { deleted }: Survey, nameOf: InputNamer): Deletion[] {
  const deletions = deleted.map(({ record, keys }): Deletion => {
    const kind = sight.schema.kind(record);
    const inputs = keys.flatMap((key) => nameOf(key) ?? []);
    return {
      file: sight.mayRead(kind) ? kind.name : undefined,
      keys: inputs.length === kind.keys.length ? inputs : undefined,
    };
  });
  return [...new Map(deletions.map((deletion) => [JSON.stringify(deletion), deletion])).values()];
}

/** It can delete records that stand by themselves, and either does nothing else or has one of their kind named by its inputs. */
function asksFirst(sight: Sight, { added, reservations, changed, deleted, lookups }: Survey): boolean {
  const kindOf = ({ record }: WrittenRecord): RecordKind => sight.schema.kind(record);
  const standing = deleted.map(kindOf).filter((kind) => !sight.referencesFrom(kind).some(isOneToOne));
  const onlyDeletes = added.length + reservations.length + changed.length === 0;
  const named = lookups.filter(({ keys }) => keys.length > 0 && keys.every((key) => key !== undefined)).map(kindOf);
  return standing.some((kind) => onlyDeletes || named.includes(kind));
}

/** The records whose keys, or whose barcode, are inputs. One that is looked for only before adding it does not count. */
function takingsOf(
  sight: Sight,
  own: RecordKind,
  fields: readonly Field[],
  survey: Survey,
  nameOf: InputNamer,
): Taking[] {
  const added = survey.added.map((record) => sight.schema.kind(record));
  const byKeys = [...referenceLookups(fields), ...survey.lookups].flatMap(({ record, keys }): Taking[] => {
    const kind = sight.schema.kind(record);
    const inputs = keys.flatMap((key) => nameOf(key) ?? []);
    if (inputs.length !== kind.keys.length || added.includes(kind) || !sight.mayRead(kind)) return [];
    return [{ file: kind.name, inputs: inputs.map((input, at) => [input, kind.keys[at].name]) }];
  });
  const kinds = sight.kinds.filter((kind) => kind.file === own.file && !added.includes(kind));
  const byOwnFields = kinds.flatMap((kind) =>
    [kind.keys, ...identifiersOf(sight, kind).map((field) => [field])]
      .filter((needed) => needed.every((field) => fields.includes(field)))
      .map((needed): Taking => ({ file: kind.name, inputs: needed.map(({ name }) => [name, name]) })),
  );
  return [...byKeys, ...byOwnFields].filter(
    ({ file }, at, all) => all.findIndex((other) => other.file === file) === at,
  );
}

/** A column that is simply a field, under the field's own name, has the field's label. */
function columnsOf(sight: Sight, table: TransactionTable | undefined, kind: RecordKind): ColumnOutline[] {
  const { schema } = sight;
  if (!table)
    return sight.mayRead(kind) ? sight.fieldsOf(kind).map((field) => fieldOutline(field.name, field, true)) : [];
  const columns = new Map<string, ColumnOutline>();
  for (const column of outputColumns(stepsReached(schema.tables, table))) {
    const { name, field: source } = column;
    const field = source && schema.field(source.file, source.field);
    if (columns.has(name) || (field && isHidden(field))) continue;
    const { label, kind: valueKind, places, choices } = fieldOutline(name, schema.rulesOf(column), true);
    const owner = source && schema.headers(source.file);
    const isOnlyKey = owner?.keys.length === 1 && owner.keys[0] === field && sight.mayRead(owner);
    const keyOf = isOnlyKey ? owner.name : undefined;
    columns.set(name, {
      name,
      label: field?.name === name ? label : labelFrom(name),
      kind: valueKind,
      places,
      choices,
      keyOf,
    });
  }
  return [...columns.values()];
}

export function transactionOutline(sight: Sight, procedure: Procedure): TransactionOutline {
  const { schema } = sight;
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
    label: table ? (table.label ?? labelFrom(name)) : `${kindLabel(kind)}: ${verb}`,
    doc,
    code: table && `${file}-${table.function}`,
    file: kind.name,
    inputs: fields.map((field, at) => ({
      ...fieldOutline(field.name, field, entries[at].optional),
      names: namedBy(sight, field, fields, lookups),
      isGiven: at < procedure.given.length || undefined,
    })),
    columns: columnsOf(sight, table, kind),
    takes: table ? takingsOf(sight, kind, fields, survey, nameOf) : [],
    books: reservation && {
      file: schema.headers(reservation.attempt.file).name,
      title: title?.every((key) => key !== undefined) ? title : undefined,
      day: nameOf(reservation.day),
      range: rangeInputs(reservation, nameOf),
    },
    writes: survey.writes,
    changedKeys: [...new Set(survey.changed.flatMap(({ keys }) => keys.flatMap((key) => nameOf(key) ?? [])))],
    deletes: deletionsOf(sight, survey, nameOf),
    asksFirst: asksFirst(sight, survey),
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
