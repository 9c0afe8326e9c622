/** A store records the tables that its data was written with, the versions of the rules that made its keys, and which store it is. */
import { analyserVersion } from '../search/analyser.js';
import type { Snapshot, Store } from '../storage/store.js';
import { fromJsonForm, toJsonForm } from '../tables/json-form.js';
import type { Tables } from '../tables/tables.js';
import { filedAsIn, filingVersionsOf, withoutFilingVersion, type FilingVersions } from './filing-versions.js';

/** It stays with the data through every migration, backup and restore. */
export interface Identity {
  readonly id: string;
  /** The system that the data belongs to. Another definition with the same layout may have been the last to write. */
  readonly system: string;
  /** What that system was called before it was renamed, latest first. */
  readonly formerNames?: readonly string[];
  /** Set once the data has been served to the holders of access tokens only. */
  readonly needsTokens?: boolean;
  /** Set once it has had an account. A salvage or a restore may bring back the records without any. */
  readonly needsAccounts?: boolean;
}

export interface StoredTables extends Tables {
  readonly filingVersions: FilingVersions;
  /** There only if some file has a word index. */
  readonly analyserVersion?: number;
  /** The first release recorded none. */
  readonly identity?: Identity;
  /** In a backup: where the store was. */
  readonly backedUpFrom?: string;
}

export function storedForm(tables: Tables, identity?: Identity): string {
  const analyser = tables.files.some(({ search }) => search) ? analyserVersion : undefined;
  return writeStoredTables({
    ...tables,
    filingVersions: filingVersionsOf(tables),
    analyserVersion: analyser,
    identity,
  });
}

export function writeStoredTables(stored: StoredTables): string {
  return JSON.stringify(toJsonForm(stored), withoutFilingVersion);
}

export function readStoredTables(storedTables: string): StoredTables {
  const stored = fromJsonForm<StoredTables>(JSON.parse(storedTables));
  return filedAsIn(stored, stored);
}

/** `storedTables` must have the same layout as those that it replaces. */
export function recordTables(store: Store, basis: Snapshot, storedTables: string): Promise<void> {
  return store.load(basis, (async function* () {})(), { tables: storedTables });
}
