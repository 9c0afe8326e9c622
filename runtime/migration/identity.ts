/** Which store this is, and whether a definition under another name is the same system renamed. */
import { CarrelError } from '../errors.js';
import { checksum } from '../storage/blocks/checksum.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { differences } from './differences.js';
import {
  readStoredTables,
  recordTables,
  writeStoredTables,
  type Identity,
  type StoredTables,
} from './stored-tables.js';

export interface StorePlace {
  /** What messages call it. */
  readonly name: string;
  /** The same from any working folder: an absolute path, or a database's host and name. */
  readonly address: string;
  /** The last part of a folder's path. A database has none. */
  readonly folderName?: string;
}

export function newIdentity(system: string): Identity {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return { id: Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(''), system };
}

/**
 * A store that has no identity yet takes one from its address. So a backup, which must not write to the store, and the
 * next writer, which records the identity, arrive at the same one.
 */
export function identityOf(stored: StoredTables, place: StorePlace): Identity {
  const id = checksum(new TextEncoder().encode(place.address), 0).toString(16).padStart(8, '0');
  return stored.identity ?? { id, system: stored.system };
}

/** `identity` once its system is called `system`. */
export function renamed(identity: Identity, system: string): Identity {
  if (system === identity.system) return identity;
  const formerNames = [identity.system, ...(identity.formerNames ?? [])].filter((name) => name !== system);
  return { ...identity, system, formerNames };
}

export interface Intent {
  /** An import, a migration or a restore, which would do lasting harm to the wrong store. */
  readonly isBulkChange?: boolean;
  /** The user's word that the system has been renamed, and what it was called. */
  readonly renamedFrom?: string;
  readonly warn?: (message: string) => void;
}

/**
 * The identity that the store is to have once `tables` have been used on it. Refuses another system's data, unless the
 * layout is the same and the work is not a bulk change: a second definition may share the data, under a warning.
 */
export function identityFor(stored: StoredTables, tables: Tables, place: StorePlace, intent: Intent): Identity {
  const identity = identityOf(stored, place);
  const owner = identity.system;
  if (owner === tables.system) return identity;
  if (intent.renamedFrom?.normalize() === owner || isNamedAfter(place, tables.system))
    return renamed(identity, tables.system);

  const problem = `${place.name} holds the data of ${owner}, not of ${tables.system}`;
  const ifRenamed = isNamedAfter(place, owner)
    ? `rename the folder to ${tables.system}.data`
    : `say so once, with \`carrel migrate\` and --renamed-from ${owner}`;
  const advice = `If ${owner} has been renamed ${tables.system}, ${ifRenamed}`;
  if (intent.isBulkChange || differences(stored, tables).length > 0) {
    throw new CarrelError('mismatch', `${problem}. Nothing was changed. Name another place with --data. ${advice}`);
  }
  intent.warn?.(`${problem}. ${advice}`);
  return identity;
}

/** Windows and macOS take no notice of case in a name, and macOS may store its accents apart from their letters. */
function isNamedAfter({ folderName }: StorePlace, system: string): boolean {
  return folderName?.normalize().toLowerCase() === `${system}.data`.toLowerCase();
}

/** What has kept strangers out of the data, and so must be missed if it is lost. One that is left out stays as it is. */
export type Guards = Pick<Identity, 'needsTokens' | 'needsAccounts'>;

export function hasGuards(identity: Identity | undefined, guards: Guards): boolean {
  return Object.entries(guards).every(([name, isNeeded]) => (identity?.[name as keyof Guards] ?? false) === isNeeded);
}

/** A store that is empty is left so. */
export async function recordGuards(store: Store, place: StorePlace, guards: Guards): Promise<void> {
  const basis = await store.snapshot('load');
  try {
    if (store.storedTables === undefined) return;
    const stored = readStoredTables(store.storedTables);
    const identity = identityOf(stored, place);
    if (hasGuards(identity, guards)) return;
    await recordTables(store, basis, writeStoredTables({ ...stored, identity: { ...identity, ...guards } }));
  } finally {
    await basis.release();
  }
}

/** Whether a backup is of the store with this identity. One that has no identity can be told only by its system's name. */
export function isBackupOf(backup: StoredTables, { id, system, formerNames = [] }: Identity): boolean {
  return backup.identity ? backup.identity.id === id : [system, ...formerNames].includes(backup.system);
}

export function describeBackup({ identity, system, backedUpFrom }: StoredTables): string {
  return `${identity?.system ?? system}${backedUpFrom === undefined ? '' : ` in ${backedUpFrom}`}`;
}
