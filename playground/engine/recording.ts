/** What has been tried in the forms, kept so that it can be written as a scenario. */
import { newFrame, Records, type FoundRecord } from '../../runtime/evaluation/frame.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { Field } from '../../runtime/records/field.js';
import type { RecordKind } from '../../runtime/records/record-kind.js';
import type { Schema } from '../../runtime/records/schema.js';
import { valueText } from '../../runtime/scenarios/answers.js';
import type { ValueType } from '../../runtime/values/constraints.js';
import { outputColumns, stepsReached } from '../../runtime/tables/steps-reached.js';
import { nameText, stringText } from '../../runtime/tables/source-text.js';
import type { Answer, FieldValue } from '../../runtime/transactions/answers.js';
import { libraryInput } from '../../runtime/transactions/inputs.js';
import { isoDate } from '../../runtime/values/dates.js';
import { readValue } from '../../runtime/values/read.js';
import { Misfit, type Value } from '../../runtime/values/value.js';
import { jsonValue } from '../../runtime/values/write.js';
import type { RunRequest } from '../../runtime/views/views.js';

/** A scenario is for a few records. The records of a larger store are not offered to it. */
export const mostRecordsKept = 1000;
/** A longer answer is left unchecked. */
const mostRowsWritten = 20;

/** A record that was stored before anything was tried, as the request that would add it. */
export interface StartingRecord {
  readonly name: string;
  readonly inputs: Readonly<Record<string, FieldValue>>;
  readonly line: string;
}

export class Recording {
  /** Lines of a scenario. The first is an `on`. */
  readonly lines: string[] = [];
  private day: number | undefined;

  private constructor(
    /** Undefined if there were too many. */
    readonly startingRecords: readonly StartingRecord[] | undefined,
  ) {}

  static async start(library: OpenLibrary): Promise<Recording> {
    return new Recording(await startingRecordsOf(library));
  }

  /** `libraryNumber` is the one that the forms supply. A slip in typing is not worth keeping, and is left out. */
  note(library: OpenLibrary, request: RunRequest, answer: Answer, libraryNumber: number | undefined): void {
    if (!answer.ok && answer.error === 'invalid') return;
    const today = library.settings.today();
    if (today !== this.day) this.lines.push(`on ${isoDate(today)}`);
    this.day = today;
    const { file, given, maps } = library.executor.procedures.get(request.name)!;
    const inputs = [...given, ...maps[0].entries].flatMap((entry) => {
      const field = library.schema.field(file, entry.field);
      const typed = Object.hasOwn(request.with, field.name) ? request.with[field.name] : undefined;
      if (typed === null) return [`${nameText(field.name)} = absent`];
      const isLibrary = field.name === libraryInput && given.includes(entry);
      const value = readValue(field, typed ?? (isLibrary ? libraryNumber : undefined), today);
      return value instanceof Misfit ? [] : assignment(field, value);
    });
    this.lines.push(runText(request.name, inputs) + outcomeText(answer, columnTypesOf(library, request.name)));
  }
}

function assignment({ name, type }: Field, value: Value): string[] {
  return value === undefined ? [] : [`${nameText(name)} = ${valueText(jsonValue(type, value), type)}`];
}

function runText(name: string, inputs: readonly string[]): string {
  const run = `run ${name.split('.').map(nameText).join('.')}`;
  return inputs.length > 0 ? `${run} { ${inputs.join(', ')} }` : run;
}

function outcomeText(answer: Answer, types: ReadonlyMap<string, ValueType>): string {
  if (!answer.ok) return `\n  refused ${stringText(answer.message)}`;
  if (answer.rows.length === 0) return types.size > 0 ? ' gives nothing' : '';
  if (answer.rows.length > mostRowsWritten) return '';
  const rows = answer.rows.map((row) => {
    const columns = Object.entries(row).map(
      ([name, value]) => `${nameText(name)} = ${valueText(value, types.get(name))}`,
    );
    return `{ ${columns.join(', ')} }`;
  });
  return `\n  gives ${rows.join(',\n  ')}`;
}

function columnTypesOf({ tables, schema }: OpenLibrary, name: string): Map<string, ValueType> {
  const declared = tables.transactions.find((transaction) => transaction.name === name);
  if (declared) return new Map(outputColumns(stepsReached(tables, declared)).map((one) => [one.name, one.type]));
  const columns = /\.(change|delete)$/.test(name) ? [] : schema.kindNamed(name.replace(/\.\w+$/, '')).columns;
  return new Map(columns.map((field) => [field.name, field.type]));
}

function startingRecordsOf(library: OpenLibrary): Promise<StartingRecord[] | undefined> {
  return library.reading(async (snapshot) => {
    const records: StartingRecord[] = [];
    for (const kind of inOrderOfNeed(library.schema)) {
      const name = `${kind.name}.add`;
      const fields = library.executor.procedures.get(name)!.inputs;
      const select = library.evaluator.query({
        source: { kind: 'file', file: kind.file.number, detail: kind.header !== undefined },
        slot: 0,
        order: [],
        limit: { op: 'value', value: mostRecordsKept + 1 },
      });
      const frame = newFrame(new Records(snapshot), library.settings.today(), 1);
      select(frame, () => void records.push(startingRecord(name, fields, frame.slots[0] as FoundRecord)));
      if (records.length > mostRecordsKept) return undefined;
    }
    return records;
  });
}

function startingRecord(name: string, fields: readonly Field[], { row }: FoundRecord): StartingRecord {
  const stated = fields.filter((field) => row[field.slot] !== undefined && row[field.slot] !== field.default);
  const inputs = Object.fromEntries(stated.map((field) => [field.name, jsonValue(field.type, row[field.slot]!)]));
  const assignments = stated.flatMap((field) => assignment(field, row[field.slot]));
  return { name, inputs, line: runText(name, assignments) };
}

/** Each kind of record comes after its header and after those that it references. */
function inOrderOfNeed(schema: Schema): RecordKind[] {
  const visited = new Set<RecordKind>();
  const ordered: RecordKind[] = [];
  const visit = (kind: RecordKind): void => {
    if (visited.has(kind)) return;
    visited.add(kind);
    if (kind.header) visit(kind.header);
    for (const { descriptor } of kind.columns) {
      if (descriptor.references) visit(schema.headers(descriptor.references.file));
    }
    ordered.push(kind);
  };
  schema.kinds.forEach(visit);
  return ordered;
}
