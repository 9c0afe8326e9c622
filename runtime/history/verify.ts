/** Checks that each entry of the history can be read, and that the lists which find entries have just what they should. */
import { CarrelError } from '../errors.js';
import type { SortBudget } from '../evaluation/stream.js';
import { fileHistorySpace, recordHistorySpace } from '../records/key-spaces.js';
import type { Schema } from '../records/schema.js';
import { Sorter } from '../sorting/sorter.js';
import { fetching, type Entry, type Snapshot } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { unpackEntry } from './entry.js';
import { entryKeys, listingsOf, spanListingsOf, wholeHistory } from './keys.js';
import { lastEntryNumber } from './writing.js';

const mostFaults = 100;

/** A span stays listed for a file until all its entries have expired, so one that leads to nothing is no fault. */
function isSpanListing(key: Bytes): boolean {
  return key.startsWith(fileHistorySpace) && key.charCodeAt(fileHistorySpace.length + 1) === 0;
}

function* oneByOne(batches: Iterable<readonly Entry[]>): Generator<Entry, undefined> {
  for (const batch of batches) yield* batch;
}

export async function verifyHistory(schema: Schema, snapshot: Snapshot, budget: SortBudget): Promise<string[]> {
  const faults = new Set<string>();
  const fault = (message: string): void => void (faults.size < mostFaults && faults.add(message));
  const last = await fetching(() => lastEntryNumber(snapshot));
  /** Each listing that there should be, with the number of its entry. */
  const wanted = new Sorter(budget);
  try {
    for await (const batch of snapshot.stream(entryKeys.below())) {
      for (const { key, record } of batch) {
        const number = entryKeys.numberIn(key);
        if (number > last) fault(`The history has an entry ${number}, but its count stands at ${last}`);
        try {
          const entry = unpackEntry(schema, number, record);
          for (const listing of [...listingsOf(entry), ...spanListingsOf(entry)]) wanted.add(listing, String(number));
        } catch (error) {
          if (!(error instanceof CarrelError)) throw error;
          fault(error.message);
        }
      }
    }

    const listings = oneByOne(wanted.sorted());
    let next = listings.next().value;
    const missingBefore = (key: Bytes): void => {
      for (; next && next.key < key; next = listings.next().value)
        fault(`Entry ${next.record} is missing from the lists of the history`);
    };
    for await (const batch of snapshot.stream({ low: recordHistorySpace, high: wholeHistory.high })) {
      for (const { key } of batch) {
        missingBefore(key);
        if (next?.key !== key && !isSpanListing(key))
          fault('The history lists an entry for a record that it did not change');
        while (next?.key === key) next = listings.next().value;
      }
    }
    missingBefore(wholeHistory.high);
    return [...faults];
  } finally {
    wanted.dispose();
  }
}
