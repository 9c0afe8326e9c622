/**
 * An entry of the history: one transaction, import or migration. It is stored as JSON, in UTF-8:
 *
 *   [time, who, run, changes, particulars]   `who` may be null, and the particulars left out
 *   a change      [file, before, after]      the file's number, negative for its details; each a Row, or null
 *   particulars   the other properties of an entry, with [file, records] for each line of a summary
 *
 * Rows are not packed, because a value that has been forgotten may be one that a packed record cannot do without.
 */
import { CarrelError } from '../errors.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import { isList, type Row, type Value } from '../values/value.js';

/** An added record has no `before`, and a deleted one no `after`. */
export interface RecordChange {
  readonly kind: RecordKind;
  readonly key: Bytes;
  readonly before: Row | undefined;
  readonly after: Row | undefined;
}

export interface SummaryLine {
  readonly kind: RecordKind;
  readonly records: number;
}

export interface Particulars {
  /** The entry that this one undid. */
  readonly undoes?: number;
  readonly undoneBy?: number;
  /** Stands in for the changes, where they were too many to keep. */
  readonly summary?: readonly SummaryLine[];
  /** What an import read, or a migration altered. */
  readonly note?: string;
  /** The files of its summary got other fields, so their records are no longer as any earlier entry has them. */
  readonly isMigration?: boolean;
  readonly isPartlyForgotten?: boolean;
}

export interface HistoryEntry extends Particulars {
  readonly number: number;
  /** In ISO 8601, so it starts with the library's date. */
  readonly time: string;
  readonly who: string | undefined;
  readonly run: string;
  readonly changes: readonly RecordChange[];
}

type StoredRow = readonly (Value | null)[] | null | undefined;
type StoredParticulars = Omit<Particulars, 'summary'> & { summary?: [number, number][] };
type StoredEntry = [string, string | null | undefined, string, [number, StoredRow, StoredRow][], StoredParticulars?];

function codeOf({ file, header }: RecordKind): number {
  return header ? -file.number : file.number;
}

export function packEntry(entry: HistoryEntry): Bytes {
  const { time, who, run, changes, undoes, undoneBy, summary, note, isMigration, isPartlyForgotten } = entry;
  const stored: StoredEntry = [time, who, run, changes.map(({ kind, before, after }) => [codeOf(kind), before, after])];
  if (undoes || undoneBy || summary || note || isMigration || isPartlyForgotten) {
    const lines = summary?.map(({ kind, records }): [number, number] => [codeOf(kind), records]);
    stored.push({ undoes, undoneBy, summary: lines, note, isMigration, isPartlyForgotten });
  }
  return encodeUtf8(JSON.stringify(stored));
}

export function unpackEntry(schema: Schema, number: number, record: Bytes): HistoryEntry {
  const kindOf = (code: number): RecordKind => schema.kind({ file: Math.abs(code), detail: code < 0 });
  const rowOf = (stored: StoredRow): Row | undefined => stored?.map((value) => value ?? undefined);
  try {
    const [time, who, run, changes, particulars] = JSON.parse(decodeUtf8(record)) as StoredEntry;
    return {
      ...particulars,
      number,
      time,
      who: who ?? undefined,
      run,
      changes: changes.map(([code, before, after]) => changeOf(kindOf(code), rowOf(before), rowOf(after))),
      summary: particulars?.summary?.map(([code, records]) => ({ kind: kindOf(code), records })),
    };
  } catch (cause) {
    throw new CarrelError('damaged', `Entry ${number} of the history cannot be read`, { cause });
  }
}

/** The date of a stored entry, as YYYY-MM-DD, found without unpacking it. */
export function dateOfStored(record: Bytes): string {
  return record.slice('["'.length, '["YYYY-MM-DD'.length);
}

export function changeOf(kind: RecordKind, before: Row | undefined, after: Row | undefined): RecordChange {
  return { kind, key: kind.keyOf(rowIn({ before, after })), before, after };
}

/** Either side of a change, for the sake of its keys. */
export function rowIn({ before, after }: Pick<RecordChange, 'before' | 'after'>): Row {
  return (after ?? before) as Row;
}

export function isSameValue(a: Value, b: Value): boolean {
  return a === b || (isList(a) && isList(b) && a.length === b.length && a.every((one, at) => one === b[at]));
}

export function isSameRow(a: Row | undefined, b: Row | undefined): boolean {
  return a && b ? a.every((value, slot) => isSameValue(value, b[slot])) : a === b;
}
