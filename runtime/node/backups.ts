/** Backups in real folders. ../storage/backups/copying.ts says what each of these promises. */
import { CarrelError } from '../errors.js';
import { describeBackup, identityOf, isBackupOf, type StorePlace } from '../migration/identity.js';
import { readStoredTables, writeStoredTables, type Identity, type StoredTables } from '../migration/stored-tables.js';
import {
  backupToDisk,
  openToRead,
  type BackupOptions,
  type Copied,
  type Ownership,
} from '../storage/backups/copying.js';
import { newestJournalFile } from '../storage/backups/journal.js';
import type { CarriedFile } from '../storage/backups/note.js';
import { stampNow } from '../storage/backups/stamp.js';
import type { Store } from '../storage/store.js';
import { nodeDisk } from './disk.js';
import { storePlace } from './stores.js';

export interface BackupSource {
  /** It may be open for reading only. */
  readonly store: Store;
  readonly place: StorePlace;
}

export interface BackupChoices extends Pick<BackupOptions, 'keeps' | 'keptBecause'> {
  readonly files?: readonly CarriedFile[];
  /** Where the date has been fixed. */
  readonly today?: string;
  readonly followsGap?: boolean;
}

/** Tells a store's own generations, and refuses a folder `to` whose newest is another's. */
export function ownershipOf(storedTables: string | undefined, place: StorePlace, to: string): Required<Ownership> {
  const own = storedTables === undefined ? undefined : backupTables(storedTables, place);
  const onOtherStore = (otherTables: string): never => {
    const other = readStoredTables(otherTables);
    const problem =
      other.backedUpFrom === place.address
        ? `of an earlier store in ${other.backedUpFrom}, and the one there now was begun afresh. Nothing was backed up. ` +
          'If the earlier store was lost, restore it. Otherwise give this one a new folder'
        : `of another store, ${describeBackup(other)}. This one is ${own ? describeBackup(own) : `empty, in ${place.name}`}. ` +
          'Nothing was backed up. Give each store a folder of its own';
    throw new CarrelError('mismatch', `${to} holds the backups ${problem}`);
  };
  return { isOwn: (other) => own !== undefined && isBackupOf(readStoredTables(other), own.identity), onOtherStore };
}

/** Adds a checked generation to the folder `to`. Refuses another store's folder. */
export function backup(source: BackupSource, to: string, choices: BackupChoices = {}): Promise<Copied> {
  return backupToDisk(source.store, nodeDisk(to), backupOptions(source, to, choices));
}

/** The same for a folder of data that another thread or process is writing to. */
export async function backupFolder(data: string, to: string, choices: BackupChoices): Promise<Copied> {
  const store = await openToRead(nodeDisk(data));
  try {
    return await backup({ store, place: storePlace(data) }, to, choices);
  } finally {
    await store.close();
  }
}

/** The backup before a migration or a restore. What an earlier store left in the folder stays there. */
export function safetyBackup(source: BackupSource, to: string, choices: BackupChoices = {}): Promise<Copied> {
  const options = backupOptions(source, to, { keeps: 'newest', ...choices });
  return backupToDisk(source.store, nodeDisk(to), { ...options, onOtherStore: undefined });
}

function backupTables(storedTables: string, place: StorePlace): StoredTables & { identity: Identity } {
  const stored = readStoredTables(storedTables);
  return { ...stored, identity: identityOf(stored, place), backedUpFrom: place.address };
}

function backupOptions({ store, place }: BackupSource, to: string, choices: BackupChoices): BackupOptions {
  const { storedTables, mark } = store;
  if (storedTables === undefined) throw new CarrelError('input', `There is no data in ${place.name} to back up`);
  const { today, followsGap, ...others } = choices;
  return {
    ...others,
    ...ownershipOf(storedTables, place, to),
    tables: writeStoredTables(backupTables(storedTables, place)),
    note: { ...stampNow(today), mark, followsGap, journalFile: newestJournalFile(nodeDisk(to)) },
  };
}
