/**
 * Removes one record's past from the history: each change to it or its details, and its key from every other record
 * that named it. Nothing lists the entries that merely name a record, so all of them are read.
 */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { Overlay } from '../storage/overlay.js';
import { fetching, type Snapshot, type Write } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Scalar } from '../values/constraints.js';
import { valuesOf, type Row } from '../values/value.js';
import { rowWithout } from './anonymising.js';
import type { Synonyms } from './anonymous-fields.js';
import type { RecordChange } from './entry.js';
import { storedEntries } from './rebuilding.js';
import type { Occasion, Recorder } from './recorder.js';
import { rewriteEntry } from './writing.js';

interface Mention {
  readonly field: Field;
  readonly value: Scalar;
}

/** Finds where other records name one record. */
export class Mentions {
  private readonly keys: Row;
  /** For each key of the record, the fields of a kind that could hold it. */
  private readonly holders = new Map<RecordKind, Field[][]>();

  constructor(
    private readonly synonyms: Synonyms,
    private readonly kind: RecordKind,
    key: Bytes,
  ) {
    this.keys = kind.keysFrom(key);
  }

  couldBeIn(other: RecordKind): boolean {
    return this.holdersIn(other).every((fields) => fields.length > 0);
  }

  /** None, unless the row has every one of the record's keys. */
  in(other: RecordKind, row: Row | undefined): Mention[] {
    const found = this.holdersIn(other).map((fields, at) => {
      const value = this.keys[at] as Scalar;
      return fields.filter(({ slot }) => valuesOf(row?.[slot]).includes(value)).map((field) => ({ field, value }));
    });
    return found.every((mentions) => mentions.length > 0) ? found.flat() : [];
  }

  private holdersIn(other: RecordKind): Field[][] {
    const holders = this.holders.get(other) ?? this.kind.keys.map((key) => this.synonyms.of(key, other));
    this.holders.set(other, holders);
    return holders;
  }
}

/** The same object if it has no mention, and nothing if a mention is its key. */
function withoutMentions(mentions: Mentions, change: RecordChange): RecordChange | undefined {
  const found = [change.before, change.after].flatMap((row) => mentions.in(change.kind, row));
  if (found.length === 0) return change;
  if (found.some(({ field }) => field.isKey)) return undefined;
  const cleaned = (whole: Row | undefined): Row | undefined =>
    found.reduce((row, { field, value }) => rowWithout(row, field.slot, new Set([value])), whole);
  return { ...change, before: cleaned(change.before), after: cleaned(change.after) };
}

/** Gives the writes, which end with an entry that says who forgot something, and how many entries they alter. */
export async function forgetRecord(
  recorder: Recorder,
  snapshot: Snapshot,
  { kind, key }: Pick<RecordChange, 'kind' | 'key'>,
  occasion: Occasion,
): Promise<{ writes: Write[]; entries: number }> {
  const mentions = new Mentions(recorder.synonyms, kind, key);
  const overlay = new Overlay(snapshot);
  let entries = 0;
  for await (const batch of storedEntries(recorder.schema, snapshot)) {
    for (const entry of batch) {
      const changes = entry.changes.flatMap((change) => withoutMentions(mentions, change) ?? []);
      if (changes.length === entry.changes.length && changes.every((each, at) => each === entry.changes[at])) continue;
      rewriteEntry(overlay, entry, { ...entry, changes, isPartlyForgotten: true });
      entries++;
    }
    overlay.settle();
  }
  if (entries === 0) return { writes: [], entries };
  await fetching(() => {
    overlay.undo();
    recorder.record(overlay, occasion, [], { note: `The past of a record of ${kind.name}` });
  });
  return { writes: overlay.writes(), entries };
}
