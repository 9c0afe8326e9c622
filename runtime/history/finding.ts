/** Finds entries, newest first: all of them, a file's, or a record's. */
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { getTogether } from '../storage/fetching.js';
import type { Entry, KeyRange, View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { unpackEntry, type HistoryEntry } from './entry.js';
import { entryKeys, listOfRecord, spanEntries, spanOf, spansOfFile, type NumberedKeys } from './keys.js';

const batchEntries = 32;

/** With no `kind`, the whole system. With no `key`, the whole file. */
export interface Scope {
  readonly kind?: RecordKind;
  readonly key?: Bytes;
}

/** It may hold entries from outside its scope too. */
interface Batch {
  readonly entries: readonly HistoryEntry[];
  /** What to ask for the next batch with, if there may be one. */
  readonly before?: number;
}

function lastIn(view: View, range: KeyRange, most: number): Entry[] {
  const found: Entry[] = [];
  for (const cursor = view.scan(range, true); found.length < most && cursor.next();)
    found.push({ key: cursor.key, record: cursor.record });
  return found;
}

export class EntryFinder {
  constructor(
    private readonly schema: Schema,
    private readonly view: View,
  ) {}

  entry(number: number): HistoryEntry | undefined {
    const record = this.view.get(entryKeys.keyOf(number));
    return record === undefined ? undefined : unpackEntry(this.schema, number, record);
  }

  batch({ kind, key }: Scope, before?: number): Batch {
    if (kind && key !== undefined) return this.listedIn(listOfRecord(kind, key), before);
    if (kind) return this.lastSpanIn(spansOfFile(kind.file.number), before);
    const entries = this.entriesIn(entryKeys.below(before), batchEntries);
    return { entries, before: entries.at(batchEntries - 1)?.number };
  }

  /** The numbers in a list that are below `before`, newest first. */
  numbersIn(list: NumberedKeys, before?: number, most = Infinity): number[] {
    return lastIn(this.view, list.below(before), most).map(({ key }) => list.numberIn(key));
  }

  /** The entries of a list that are later than `number`, newest first. */
  *after(list: NumberedKeys, number: number): Generator<HistoryEntry> {
    for (let before: number | undefined; ;) {
      const batch = this.listedIn(list, before);
      yield* batch.entries.filter((entry) => entry.number > number);
      before = batch.before;
      if (before === undefined || before <= number) return;
    }
  }

  private listedIn(list: NumberedKeys, before?: number): Batch {
    const numbers = this.numbersIn(list, before, batchEntries);
    const records = getTogether(
      this.view,
      numbers.map((number) => entryKeys.keyOf(number)),
    );
    const entries = records.flatMap((record, at) => (record ? unpackEntry(this.schema, numbers[at], record) : []));
    return { entries, before: numbers.at(batchEntries - 1) };
  }

  private lastSpanIn(spans: NumberedKeys, before?: number): Batch {
    const span = this.numbersIn(spans, before === undefined ? undefined : spanOf(before - 1) + 1, 1).at(0);
    if (span === undefined) return { entries: [] };
    const first = span * spanEntries;
    const end = Math.min(first + spanEntries, before ?? Infinity);
    const entries = this.entriesIn({ low: entryKeys.keyOf(first), high: entryKeys.keyOf(end) }, spanEntries);
    return { entries, before: first > 0 ? first : undefined };
  }

  private entriesIn(range: KeyRange, most: number): HistoryEntry[] {
    const found = lastIn(this.view, range, most);
    return found.map(({ key, record }) => unpackEntry(this.schema, entryKeys.numberIn(key), record));
  }
}
