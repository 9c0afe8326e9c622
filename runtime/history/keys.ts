/**
 * Where the history is stored. Each key is written blind, so recording reads nothing but the count.
 *
 *   counter of file 0               the last entry's number, then the files that are listed for its span
 *   00 20  number                   an entry
 *   00 21  a header's key, number   that entry changed the header, or one of its details
 *   00 22  file 00, span            some entry of that span changed the file
 *   00 22  file 01, number          that entry has the file in its summary
 *
 * A span is 64 entries in a row. Listing files by span keeps the cost of that list to nearly nothing.
 */
import { numberPart, PartReader } from '../records/key-parts.js';
import { counterKey, entrySpace, fileHistorySpace, recordHistorySpace } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import type { KeyRange } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { HistoryEntry } from './entry.js';

export const entryCountKey = counterKey(0, 0);
export const spanEntries = 64;

/** Holds every key above but the count. */
export const wholeHistory: Required<KeyRange> = { low: entrySpace, high: `${fileHistorySpace}\xff\xff` };

/** The keys that are a prefix and then a number. */
export class NumberedKeys {
  constructor(private readonly prefix: Bytes) {}

  keyOf(number: number): Bytes {
    return this.prefix + numberPart(number);
  }

  numberIn(key: Bytes): number {
    return new PartReader(key, this.prefix.length).number();
  }

  below(number = Number.MAX_SAFE_INTEGER): Required<KeyRange> {
    return { low: this.keyOf(0), high: this.keyOf(number) };
  }
}

export const entryKeys = new NumberedKeys(entrySpace);

/** `key` is a header's or a detail's. They have one list between them. */
export function listOfRecord(kind: RecordKind, key: Bytes): NumberedKeys {
  return new NumberedKeys(recordHistorySpace + (kind.header ? key.slice(0, kind.headerKeyLength(key)) : key));
}

export function spansOfFile(file: number): NumberedKeys {
  return new NumberedKeys(fileHistorySpace + String.fromCharCode(file, 0));
}

export function summariesOfFile(file: number): NumberedKeys {
  return new NumberedKeys(fileHistorySpace + String.fromCharCode(file, 1));
}

export function spanOf(number: number): number {
  return Math.floor(number / spanEntries);
}

/** The keys that list this entry and no other. One may come twice. */
export function listingsOf({ number, changes, summary }: HistoryEntry): Bytes[] {
  const keys = changes.map(({ kind, key }) => listOfRecord(kind, key).keyOf(number));
  if (summary) for (const { kind } of summary) keys.push(summariesOfFile(kind.file.number).keyOf(number));
  return keys;
}

/** The keys that list its span for each of its files. One may come twice. */
export function spanListingsOf({ number, changes, summary = [] }: HistoryEntry): Bytes[] {
  return [...changes, ...summary].map(({ kind }) => spansOfFile(kind.file.number).keyOf(spanOf(number)));
}
