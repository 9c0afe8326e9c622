/** Backups in real folders. ../storage/backups.ts says what each of these promises. */
import { backupToDisk, restoreFromDisk, restoreOverDisk } from '../storage/backups.js';
import type { Copied, RestoredOver, TablesCheck } from '../storage/backups.js';
import type { Disk } from '../storage/disk.js';
import type { Store } from '../storage/store.js';
import { nodeDisk } from './disk.js';

function diskOf(place: string | Disk): Disk {
  return typeof place === 'string' ? nodeDisk(place) : place;
}

/** Adds a checked generation to the folder `to`, which keeps the newest three. `store` may be open for reading only. */
export function backup(store: Store, to: string): Promise<Copied> {
  return backupToDisk(store, nodeDisk(to));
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
