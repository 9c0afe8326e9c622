/** Lays the journal's writes over a generation as it is restored. They are sorted first, so any number of them fit. */
import type { SortBudget } from '../evaluation/stream.js';
import { grouped } from '../loading/grouping.js';
import { readStoredTables, writeStoredTables } from '../migration/stored-tables.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import { Sorter } from '../sorting/sorter.js';
import type { RestoreSource } from '../storage/backups/copying.js';
import { writesIn, type JournalFrame } from '../storage/backups/journal.js';
import type { Entry, Write } from '../storage/store.js';
import type { RestorePlan } from './restore-plan.js';

const batchEntries = 1000;

/** The last write to each key, in key order. The sort carries a frame's place, and then `+` and the record, or nothing. */
function* lastWrites(frames: Iterable<JournalFrame>, sorter: Sorter): Generator<Write, undefined> {
  let place = 0;
  for (const frame of frames) {
    const order = numberPart(place++);
    for (const { key, record } of writesIn(frame)) sorter.add(key, record === undefined ? order : `${order}+${record}`);
  }
  for (const groups of grouped(sorter.sorted(), (key) => key)) {
    for (const group of groups) {
      const { key, record } = group.reduce((last, each) => (each.record > last.record ? each : last));
      const reader = new PartReader(record, 0);
      reader.skip();
      yield { key, record: reader.at < record.length ? record.slice(reader.at + 1) : undefined };
    }
  }
}

async function* laidOver(
  batches: AsyncIterable<readonly Entry[]>,
  frames: Iterable<JournalFrame>,
  budget: SortBudget,
): AsyncGenerator<readonly Entry[]> {
  const sorter = new Sorter(budget);
  try {
    const writes = lastWrites(frames, sorter);
    let write = writes.next().value;
    const merged: Entry[] = [];
    /** With no key, takes all that are left. */
    function* takeWritesUpTo(key?: string): Generator<Entry[], boolean> {
      let hasKey = false;
      for (; write && (key === undefined || write.key <= key); write = writes.next().value) {
        hasKey = write.key === key;
        if (write.record !== undefined) merged.push(write as Entry);
        if (merged.length >= batchEntries) yield merged.splice(0);
      }
      return hasKey;
    }
    for await (const batch of batches) {
      for (const entry of batch) {
        const isReplaced = write !== undefined && write.key <= entry.key && (yield* takeWritesUpTo(entry.key));
        if (!isReplaced) merged.push(entry);
      }
      yield merged.splice(0);
    }
    yield* takeWritesUpTo();
    yield merged;
  } finally {
    sorter.dispose();
  }
}

export function sourceOf(plan: RestorePlan, budget: SortBudget): RestoreSource {
  const { generation, older, tables, frames } = plan;
  return {
    generation: generation.disk,
    older: older?.disk,
    tables: tables && generation.tables && withOriginOf(generation.tables, tables),
    withLaterWrites: (entries) => laidOver(entries, frames(), budget),
  };
}

/** The journal has a store's own tables, and only a generation's say where it was taken from. */
function withOriginOf(generationTables: string, tables: string): string {
  const { backedUpFrom, identity } = readStoredTables(generationTables);
  const later = readStoredTables(tables);
  return writeStoredTables({ ...later, identity: later.identity ?? identity, backedUpFrom });
}
