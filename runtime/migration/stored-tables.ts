/** A store records the tables that its data was written with, and the version of each filing rule. */
import { filingVersions } from '../sorting/filing/filing.js';
import type { Snapshot, Store } from '../storage/store.js';
import type { FilingRule } from '../tables/descriptors.js';
import type { Tables } from '../tables/tables.js';

export interface StoredTables extends Tables {
  readonly filingVersions: Readonly<Partial<Record<FilingRule, number>>>;
}

export function storedForm(tables: Tables): string {
  return JSON.stringify({ ...tables, filingVersions } satisfies StoredTables);
}

/** For tables that have the same layout as the stored ones. */
export function recordTables(store: Store, basis: Snapshot, tables: Tables): Promise<void> {
  return store.load(basis, (async function* () {})(), { tables: storedForm(tables) });
}
