/** Whether an entry may be undone, in words for the desk, and the marks that say it has been. */
import { Refused } from '../evaluation/frame.js';
import type { Schema } from '../records/schema.js';
import { readTogether } from '../storage/fetching.js';
import type { Overlay } from '../storage/overlay.js';
import type { View } from '../storage/store.js';
import { counted } from '../wording.js';
import { isSameRow, rowIn, type HistoryEntry, type RecordChange } from './entry.js';
import { firstDateKept, hasExpired } from './expiry.js';
import { EntryFinder } from './finding.js';
import { listOfRecord, summariesOfFile } from './keys.js';
import type { Sight } from './sight.js';
import { lastEntryNumber, rewriteEntry } from './writing.js';

/** `entry 14 (CheckIn by ann, 2027-01-04 09:30)`. */
function described({ number, run, who, time }: HistoryEntry): string {
  const minute = time.slice(0, 'YYYY-MM-DDTHH:mm'.length).replace('T', ' ');
  return `entry ${number} (${run}${who === undefined ? '' : ` by ${who}`}, ${minute})`;
}

/** Throws {@link Refused} unless its records stand as it left them. The definition's rules are still to be checked. */
export function entryToUndo(schema: Schema, view: View, today: number, number: number, sight: Sight): HistoryEntry {
  const finder = new EntryFinder(schema, view);
  if (number > lastEntryNumber(view)) throw new Refused(`There is no entry ${number} in the history`);
  const entry = finder.entry(number);
  if (!entry || hasExpired(entry, firstDateKept(schema, today))) {
    const kept = counted(schema.tables.historyDays ?? 0, 'day');
    throw new Refused(`Entry ${number} is no longer in the history, which is kept for ${kept}`);
  }
  const obstacle = obstacleIn(entry, sight, finder) ?? overtaking(entry, view, finder);
  if (obstacle) throw cannotUndo(number, obstacle);
  return entry;
}

export function cannotUndo(number: number, reason: string): Refused {
  return new Refused(`Entry ${number} cannot be undone: ${reason}`);
}

function obstacleIn(entry: HistoryEntry, sight: Sight, finder: EntryFinder): string | undefined {
  if (entry.changes.some(({ kind }) => !sight.seesAllOf(kind))) return 'it changed records that you may not read';
  const undoing = entry.undoneBy && finder.entry(entry.undoneBy);
  if (undoing) return `${described(undoing)} has undone it already`;
  if (entry.isMigration) return 'it is a migration. Migrate to the old definition, or restore a backup';
  if (entry.summary) return 'it changed too many records for the history to keep them. Restore a backup';
  if (entry.isPartlyForgotten) return 'some of what it changed has been forgotten';
  return entry.changes.length === 0 ? 'it changed no record' : undefined;
}

/** Names the latest entry that has overtaken it, since that is the one to undo first. */
function overtaking(entry: HistoryEntry, view: View, finder: EntryFinder): string | undefined {
  const found = readTogether(entry.changes, (change) => {
    const { kind, key, after } = change;
    const record = view.get(key);
    const isAsLeft = isSameRow(after, record === undefined ? undefined : kind.unpack(key, record));
    const summaries = [...finder.after(summariesOfFile(kind.file.number), entry.number)];
    // A summary does not say which records it changed, so only a record that differs can be put down to it.
    const summary = summaries.find((each) => each.isMigration) ?? (isAsLeft ? undefined : summaries.at(0));
    const later = summary?.isMigration ? summary : (laterChange(entry, change, finder) ?? summary);
    return later || !isAsLeft ? [{ change, later }] : [];
  }).flat();
  if (found.length === 0) return undefined;
  const { change, later } = found.reduce((a, b) => ((b.later?.number ?? 0) > (a.later?.number ?? 0) ? b : a));
  const record = change.kind.describe(rowIn(change));
  if (!later) return `${record} has been changed since, and the history does not say by what`;
  return `${record} has been changed since, by ${described(later)}`;
}

/** A later entry that has itself been undone does not count, so mistakes can be taken back one after another. */
function laterChange(
  { number }: HistoryEntry,
  { kind, key }: RecordChange,
  finder: EntryFinder,
): HistoryEntry | undefined {
  const undone = new Set<number>();
  for (const later of finder.after(listOfRecord(kind, key), number)) {
    if (undone.has(later.number) || !later.changes.some((change) => change.key === key)) continue;
    if (later.undoes === undefined || later.undoes < number) return later;
    undone.add(later.undoes);
  }
  return undefined;
}

/** Undoing an undo brings back what that undid, and so on down the chain. */
export function markUndone(schema: Schema, overlay: Overlay, undone: number, undoing: number): void {
  const finder = new EntryFinder(schema, overlay);
  let undoneBy: number | undefined = undoing;
  for (let entry = finder.entry(undone); entry; entry = entry.undoes ? finder.entry(entry.undoes) : undefined) {
    rewriteEntry(overlay, entry, { ...entry, undoneBy });
    undoneBy = undoneBy === undefined ? entry.number : undefined;
  }
}
