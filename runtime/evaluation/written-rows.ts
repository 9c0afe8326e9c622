import type { RecordKind } from '../records/record-kind.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';

export interface WrittenRow {
  readonly kind: RecordKind;
  readonly key: Bytes;
  /** For a deletion, the record as it last was. */
  readonly row: Row;
  readonly isDeleted: boolean;
  /** The record before the run first wrote it, if there was one. */
  readonly original: Row | undefined;
  /** The run's write to this key before this one. */
  readonly earlier: WrittenRow | undefined;
}

/** Most runs write a few records, and searching so few costs less than hashing their keys. */
const mostSearched = 12;

/** The rows that a run has written, in order. A `try` can take back the latest. */
export class WrittenRows {
  private readonly writes: WrittenRow[] = [];
  private byKey: Map<Bytes, WrittenRow | undefined> | undefined = undefined;

  /** The latest write to the key. */
  get(key: Bytes): WrittenRow | undefined {
    const { writes, byKey } = this;
    if (byKey) return byKey.get(key);
    for (let at = writes.length - 1; at >= 0; at--) if (writes[at].key === key) return writes[at];
    return undefined;
  }

  add(kind: RecordKind, key: Bytes, row: Row, before: Row | undefined, isDeleted: boolean): void {
    const earlier = this.get(key);
    const write = { kind, key, row, isDeleted, original: earlier ? earlier.original : before, earlier };
    this.writes.push(write);
    if (this.byKey) this.byKey.set(key, write);
    else if (this.writes.length > mostSearched) this.byKey = new Map(this.writes.map((each) => [each.key, each]));
  }

  /** The latest write to each key, in the order that the keys were first written. */
  latest(): WrittenRow[] {
    const latest: WrittenRow[] = [];
    for (const { key, earlier } of this.writes) if (!earlier) latest.push(this.get(key) as WrittenRow);
    return latest;
  }

  /** A place that `undo` can go back to. */
  mark(): number {
    return this.writes.length;
  }

  undo(mark: number): void {
    for (const { key, earlier } of this.writes.splice(mark).reverse()) this.byKey?.set(key, earlier);
  }
}
