/** Backups in real folders. ../storage/backups.ts says what each of these promises. */
import { backupToDisk, type Copied, type RestoredOver, restoreFromDisk, restoreOverDisk } from '../storage/backups.js';
import type { Store } from '../storage/store.js';
import { nodeDisk } from './disk.js';

/** Adds a checked generation to the folder `to`, which keeps the newest three. `store` may be open for reading only. */
export function backup(store: Store, to: string): Promise<Copied> {
  return backupToDisk(store, nodeDisk(to));
}

/** Checks a generation, or a backup folder's newest, and then atomically replaces the records and tables of `into`. */
export function restore(from: string, into: Store): Promise<Copied> {
  return restoreFromDisk(nodeDisk(from), into);
}

/** Like `restore`, for the folder of a block store that is too damaged to open. Its files are set aside. */
export function restoreOver(from: string, folder: string): Promise<RestoredOver> {
  return restoreOverDisk(nodeDisk(from), nodeDisk(folder));
}
