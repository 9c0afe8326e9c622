/** Brings the history through a migration: its records take the new layout, and a removed field's values go from it too. */
import type { SortBudget } from '../evaluation/stream.js';
import { changeOf, type HistoryEntry, type RecordChange } from '../history/entry.js';
import { entryCountKey, entryKeys } from '../history/keys.js';
import { historyWrites, storedEntries } from '../history/rebuilding.js';
import type { Occasion } from '../history/recorder.js';
import { countWithNoFilesListed, lastEntryNumber } from '../history/writing.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { fetching, type Snapshot, type Write } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { counted } from '../wording.js';
import type { Conversion } from './conversion.js';

interface Carrying extends SortBudget {
  readonly occasion: Occasion;
  /** What the migration alters. */
  readonly note: string;
}

/** A line, if the new definition keeps no history and there is one to lose. */
export async function historyLoss(stored: Tables, wanted: Tables, snapshot: Snapshot): Promise<string[]> {
  if (stored.historyDays === undefined || wanted.historyDays !== undefined) return [];
  let entries = 0;
  for await (const batch of snapshot.stream(entryKeys.below())) entries += batch.length;
  return entries > 0 ? [`Removing \`history\` loses ${counted(entries, 'entry', 'entries')}.`] : [];
}

export class HistoryCarrier {
  private constructor(
    private readonly stored: Schema,
    private readonly conversions: readonly Conversion[],
    private readonly snapshot: Snapshot,
    private readonly carrying: Carrying,
    /** Of the entry for this migration. */
    private readonly number: number,
  ) {}

  static async of(
    stored: Schema,
    conversions: readonly Conversion[],
    snapshot: Snapshot,
    carrying: Carrying,
  ): Promise<HistoryCarrier> {
    const last = await fetching(() => lastEntryNumber(snapshot));
    return new HistoryCarrier(stored, conversions, snapshot, carrying, last + 1);
  }

  get count(): Write {
    return { key: entryCountKey, record: countWithNoFilesListed(this.number) };
  }

  /** All the history but its count, in key order. `rows` has the number of records of each conversion. */
  writes(rows: readonly number[]): AsyncGenerator<readonly Write[]> {
    return historyWrites(this.entries(rows), this.carrying);
  }

  private async *entries(rows: readonly number[]): AsyncGenerator<HistoryEntry[]> {
    const { occasion, note } = this.carrying;
    for await (const batch of storedEntries(this.stored, this.snapshot))
      yield batch.map((entry) => this.converted(entry));
    const summary = this.conversions.flatMap(({ kind, altersRecords }, at) =>
      altersRecords ? [{ kind, records: rows[at] }] : [],
    );
    yield [{ ...occasion, number: this.number, changes: [], summary, note, isMigration: true }];
  }

  private conversionOf(kind: RecordKind): Conversion | undefined {
    return this.conversions.find(({ stored }) => stored === kind);
  }

  private converted(entry: HistoryEntry): HistoryEntry {
    const changes = entry.changes.flatMap((change) => this.convertedChange(change) ?? []);
    const summary = entry.summary?.flatMap(({ kind, records }) => {
      const conversion = this.conversionOf(kind);
      return conversion ? [{ kind: conversion.kind, records }] : [];
    });
    const hasLostSome = changes.length < entry.changes.length;
    return { ...entry, changes, summary, isPartlyForgotten: hasLostSome || entry.isPartlyForgotten };
  }

  private convertedChange({ kind, before, after }: RecordChange): RecordChange | undefined {
    const conversion = this.conversionOf(kind);
    const [newBefore, newAfter] = [before, after].map((row) => row && conversion?.pastRow(row));
    const isWhole = !newBefore === !before && !newAfter === !after;
    return conversion && isWhole ? changeOf(conversion.kind, newBefore, newAfter) : undefined;
  }
}
