/** Old entries are removed a few at a time, in the commits that add new ones. Until then they are passed over. */
import type { Schema } from '../records/schema.js';
import type { Overlay } from '../storage/overlay.js';
import { firstDay, isoDate } from '../values/dates.js';
import { dateOfStored, unpackEntry, type HistoryEntry } from './entry.js';
import { entryKeys, listingsOf, spanOf, spansOfFile } from './keys.js';
import { lastEntryNumber } from './writing.js';

/** Beyond as many entries as a commit adds, so that expiry always catches up. */
const extraEntries = 100;
const mostBytes = 1024 * 1024;
/** A clock that was once set ahead leaves entries that must not hold up those after them. */
const mostPassedOver = 10_000;

/** An entry is kept on its own day, and for the system's number of days after it. */
export function firstDateKept({ tables }: Schema, today: number): string {
  return isoDate(Math.max(firstDay, today - (tables.historyDays ?? 0)));
}

export function hasExpired({ time }: HistoryEntry, firstKept: string): boolean {
  return time < firstKept;
}

/** Returns whether all that were due have gone. */
export function expireEntries(schema: Schema, overlay: Overlay, today: number, entriesAdded: number): boolean {
  const firstKept = firstDateKept(schema, today);
  const lastPast = isoDate(today);
  const currentSpan = spanOf(lastEntryNumber(overlay));
  const due: HistoryEntry[] = [];
  const spansInUse = new Set([currentSpan]);
  let bytes = 0;
  let passedOver = 0;
  let isDone = true;
  for (const cursor = overlay.scan(entryKeys.below()); cursor.next();) {
    const number = entryKeys.numberIn(cursor.key);
    const date = dateOfStored(cursor.record);
    const isFull = due.length >= entriesAdded + extraEntries || bytes > mostBytes;
    if (date < firstKept && !isFull) {
      due.push(unpackEntry(schema, number, cursor.record));
      bytes += cursor.record.length;
      continue;
    }
    spansInUse.add(spanOf(number));
    isDone = date >= firstKept;
    if (date <= lastPast || ++passedOver > mostPassedOver) break;
  }

  for (const entry of due)
    for (const key of [entryKeys.keyOf(entry.number), ...listingsOf(entry)]) overlay.set(key, undefined);
  for (const span of new Set(due.map(({ number }) => spanOf(number)))) {
    if (spansInUse.has(span)) continue;
    for (const { number } of schema.tables.files) overlay.set(spansOfFile(number).keyOf(span), undefined);
  }
  return isDone;
}
