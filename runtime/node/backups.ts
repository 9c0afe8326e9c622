/** Backups in real folders. ../storage/backups.ts says what each of these promises. */
import { CarrelError } from '../errors.js';
import { describeBackup, identityOf, isBackupOf, type StorePlace } from '../migration/identity.js';
import { readStoredTables, writeStoredTables, type Identity, type StoredTables } from '../migration/stored-tables.js';
import { backupToDisk, restoreFromDisk, restoreOverDisk } from '../storage/backups.js';
import type { BackupOptions, Copied, RestoredOver, TablesCheck } from '../storage/backups.js';
import type { Disk } from '../storage/disk.js';
import type { Store } from '../storage/store.js';
import { nodeDisk } from './disk.js';

function diskOf(place: string | Disk): Disk {
  return typeof place === 'string' ? nodeDisk(place) : place;
}

export interface BackupSource {
  /** It may be open for reading only. */
  readonly store: Store;
  readonly place: StorePlace;
}

/** Adds a checked generation to the folder `to`, which keeps the newest three. Refuses another store's folder. */
export function backup(source: BackupSource, to: string): Promise<Copied> {
  const onOtherStore = (storedTables: string): never => {
    const other = readStoredTables(storedTables);
    const problem =
      other.backedUpFrom === source.place.address
        ? `of an earlier store in ${other.backedUpFrom}, and the one there now was begun afresh. Nothing was backed up. ` +
          'If the earlier store was lost, restore it. Otherwise give this one a new folder'
        : `of another store, ${describeBackup(other)}. This one is ${describeBackup(backupTables(source))}. ` +
          'Nothing was backed up. Give each store a folder of its own';
    throw new CarrelError('mismatch', `${to} holds the backups ${problem}`);
  };
  return backupToDisk(source.store, nodeDisk(to), { ...backupOptions(source), onOtherStore });
}

/** The backup before a migration or a restore. What an earlier store left in the folder stays there. */
export function safetyBackup(source: BackupSource, to: string, keepsAll = false): Promise<Copied> {
  return backupToDisk(source.store, nodeDisk(to), { ...backupOptions(source), keepsAll });
}

function backupTables({ store, place }: BackupSource): StoredTables & { identity: Identity } {
  if (store.storedTables === undefined) throw new CarrelError('input', `There is no data in ${place.name} to back up`);
  const stored = readStoredTables(store.storedTables);
  return { ...stored, identity: identityOf(stored, place), backedUpFrom: place.address };
}

function backupOptions(source: BackupSource): BackupOptions {
  const tables = backupTables(source);
  return { tables: writeStoredTables(tables), isOwn: (other) => isBackupOf(readStoredTables(other), tables.identity) };
}

/** Checks a generation, or a backup folder's newest, and then atomically replaces the records and tables of `into`. */
export function restore(
  from: string | Disk,
  into: Store,
  check?: TablesCheck,
  onceChecked?: () => Promise<void>,
): Promise<Copied> {
  return restoreFromDisk(diskOf(from), into, check, onceChecked);
}

/** Like `restore`, for the folder of a block store that is damaged. Its files are set aside. */
export function restoreOver(from: string | Disk, folder: string, check?: TablesCheck): Promise<RestoredOver> {
  return restoreOverDisk(diskOf(from), nodeDisk(folder), check);
}
