/** Opens the store that `--data` names. */
import { basename, dirname, resolve } from 'node:path';
import { CarrelError } from '../errors.js';
import { storeOptions } from '../library/opening.js';
import { newIdentity, type StorePlace } from '../migration/identity.js';
import type { Identity } from '../migration/stored-tables.js';
import { isBackupFolder, isGenerationName } from '../storage/backups/generations.js';
import { openBlockStore } from '../storage/blocks/block-store.js';
import type { StoreChange } from '../storage/blocks/changes.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { nodeDisk } from './disk.js';
import { isDatabaseUrl, placeName } from './place-name.js';

export { isDatabaseUrl, placeName };

export interface Access {
  readonly readOnly?: boolean;
  /** For a process that stays open: takes a folder's lock even where nothing is stored yet. */
  readonly lockAtOnce?: boolean;
  /** For the store to have if it is new. */
  readonly identity?: Identity;
  readonly warn?: (message: string) => void;
  /** Hears of every change to a folder. A database tells of none. */
  readonly onChange?: (change: StoreChange) => void;
}

export function storePlace(data: string): StorePlace {
  const name = placeName(data);
  if (isDatabaseUrl(data)) return { name, address: name };
  const address = resolve(data);
  return { name, address, folderName: basename(address) };
}

/** A generation is a store like any other, but one that had been written to would later be restored as if it were sound. */
function refuseGeneration(data: string): void {
  const path = resolve(data);
  if (!isGenerationName(basename(path)) || !isBackupFolder(nodeDisk(dirname(path)))) return;
  throw new CarrelError(
    'input',
    `${data} is a backup, and cannot be changed. Restore it to a new folder, and name that with --data`,
  );
}

/** Whether the data fits `tables` is not asked here. A new store records them with its first write. */
export async function openStore(data: string, tables: Tables, access: Access = {}): Promise<Store> {
  const place = placeName(data);
  const options = { ...storeOptions(tables, access.identity ?? newIdentity(tables.system)), ...access };
  if (!isDatabaseUrl(data)) {
    if (!access.readOnly) refuseGeneration(data);
    return openBlockStore(nodeDisk(data), options);
  }
  const { openPostgresStore } = await import('./postgres/postgres-store.js');
  return openPostgresStore(data, { ...options, place });
}
