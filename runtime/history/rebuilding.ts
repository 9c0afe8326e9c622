/** Reading and writing the whole history, for work that makes a store anew. */
import type { SortBudget } from '../evaluation/stream.js';
import type { Schema } from '../records/schema.js';
import { Sorter } from '../sorting/sorter.js';
import type { Snapshot, Write } from '../storage/store.js';
import { packEntry, unpackEntry, type HistoryEntry } from './entry.js';
import { entryKeys, listingsOf, spanListingsOf } from './keys.js';

/** Oldest first. */
export async function* storedEntries(schema: Schema, snapshot: Snapshot): AsyncGenerator<HistoryEntry[]> {
  for await (const batch of snapshot.stream(entryKeys.below()))
    yield batch.map(({ key, record }) => unpackEntry(schema, entryKeys.numberIn(key), record));
}

/** The entries, which must come oldest first, and then their lists: all the history but its count, in key order. */
export async function* historyWrites(
  batches: AsyncIterable<readonly HistoryEntry[]>,
  budget: SortBudget,
): AsyncGenerator<readonly Write[]> {
  const listings = new Sorter(budget);
  try {
    for await (const entries of batches) {
      for (const entry of entries)
        for (const key of [...listingsOf(entry), ...spanListingsOf(entry)]) listings.add(key, '');
      yield entries.map((entry) => ({ key: entryKeys.keyOf(entry.number), record: packEntry(entry) }));
    }
    let previous = '';
    for (const batch of listings.sorted()) {
      yield batch.filter(({ key }, at) => key !== (at > 0 ? batch[at - 1].key : previous));
      previous = batch.at(-1)?.key ?? previous;
    }
  } finally {
    listings.dispose();
  }
}
