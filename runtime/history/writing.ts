/** Adding an entry, and rewriting one, with the lists that find it. */
import { limits } from '../limits.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Overlay } from '../storage/overlay.js';
import type { View } from '../storage/store.js';
import { packEntry, type HistoryEntry, type RecordChange, type SummaryLine } from './entry.js';
import { entryCountKey, entryKeys, listingsOf, spanOf, spansOfFile } from './keys.js';

/** `listedFiles` has a character for each file that is already listed for the span of `last`. */
function readCount(view: View): { last: number; listedFiles: string } {
  const record = view.get(entryCountKey);
  if (record === undefined) return { last: 0, listedFiles: '' };
  const reader = new PartReader(record, 0);
  return { last: reader.number(), listedFiles: record.slice(reader.at) };
}

export function lastEntryNumber(view: View): number {
  return readCount(view).last;
}

/** For when the lists of files have been made anew, or removed. */
export function countWithNoFilesListed(last: number): string {
  return numberPart(last);
}

function summaryOf(changes: readonly RecordChange[]): SummaryLine[] {
  const counts = new Map<RecordKind, number>();
  for (const { kind } of changes) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts].map(([kind, records]) => ({ kind, records }));
}

/** `whole` must have the number after the last. If its changes are too many, they are kept in summary. */
export function appendEntry(overlay: Overlay, whole: HistoryEntry): void {
  const { number, changes } = whole;
  const packed = changes.length <= limits.entryChanges ? packEntry(whole) : undefined;
  const fits = packed !== undefined && packed.length <= limits.entryBytes;
  const entry = fits ? whole : { ...whole, changes: [], summary: summaryOf(changes) };
  overlay.set(entryKeys.keyOf(number), fits ? packed : packEntry(entry));
  for (const key of listingsOf(entry)) overlay.set(key, '');

  const count = readCount(overlay);
  let listedFiles = spanOf(count.last) === spanOf(number) ? count.listedFiles : '';
  for (const { kind } of entry.summary ?? changes) {
    const file = String.fromCharCode(kind.file.number);
    if (listedFiles.includes(file)) continue;
    listedFiles += file;
    overlay.set(spansOfFile(kind.file.number).keyOf(spanOf(number)), '');
  }
  overlay.set(entryCountKey, numberPart(number) + listedFiles);
}

/** `changed` has no change that `stored` lacks. */
export function rewriteEntry(overlay: Overlay, stored: HistoryEntry, changed: HistoryEntry): void {
  const kept = new Set(listingsOf(changed));
  for (const key of listingsOf(stored)) if (!kept.has(key)) overlay.set(key, undefined);
  overlay.set(entryKeys.keyOf(stored.number), packEntry(changed));
}
