import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import { isDataSet } from '../../runtime/historical/image/data-sets.js';
import { loadImage } from '../../runtime/historical/image/load-image.js';
import { readImageFolder, readImageTape } from '../../runtime/historical/image/read-image.js';
import { openInMemory } from '../../runtime/library/memory-library.js';
import { differences, refuseOtherLayout } from '../../runtime/migration/differences.js';
import {
  describeBackup,
  identityFor,
  identityOf,
  isBackupOf,
  renamed,
  type StorePlace,
} from '../../runtime/migration/identity.js';
import {
  readStoredTables,
  writeStoredTables,
  type Identity,
  type StoredTables,
} from '../../runtime/migration/stored-tables.js';
import { safetyBackup, type BackupSource } from '../../runtime/node/backups.js';
import { nodeDisk } from '../../runtime/node/disk.js';
import { nodeLibrarySettings } from '../../runtime/node/open.js';
import { isDatabaseUrl, openStore, placeName, storePlace } from '../../runtime/node/stores.js';
import { planRestore } from '../../runtime/recovery/restore-plan.js';
import { sourceOf } from '../../runtime/recovery/replaying.js';
import {
  restoreFromDisk,
  restoreOverDisk,
  type RestoreSource,
  type TablesCheck,
} from '../../runtime/storage/backups/copying.js';
import type { Disk } from '../../runtime/storage/disk.js';
import { MemoryDisk } from '../../runtime/storage/memory-disk.js';
import { Conflict, type Store } from '../../runtime/storage/store.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { besideData, dataPlace } from '../data-place.js';
import { loadDefinition } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { announce, print, warn } from '../output.js';
import { bringBackFiles, describeReplay } from '../restored-files.js';
import { checkBackupPlace } from './backup.js';

export interface RestoreFlags extends StoreFlags {
  /** Milliseconds since 1970. */
  readonly until?: number;
}

/** Where the records that a restore replaces are kept. */
interface KeptIn {
  readonly folder: string;
  readonly keepsAll: boolean;
}

export async function restoreAction(definition: string, from: string, flags: RestoreFlags): Promise<void> {
  checkBackupPlace(from);
  const { until } = flags;
  const plan = isFile(from)
    ? undefined
    : planRestore(nodeDisk(from), { until, parent: nodeDisk(dirname(resolve(from))) });
  if (until !== undefined && !plan) throw new CarrelError('input', `${from} has no backup that says when it was taken`);
  if (plan) await bringBackFiles(definition, plan);
  const { tables, files } = await loadDefinition(definition);
  const data = dataPlace(definition, tables, flags);
  const image = await imageAsStore(tables, from, flags);
  const replaced = besideData(definition, tables, data, 'replaced');
  // Rotating that folder could push out the very generation that is being restored.
  const isUndoing = [resolve(from), dirname(resolve(from))].includes(resolve(replaced));
  const keptIn = { folder: replaced, keepsAll: isUndoing };
  const source = image ?? (plan ? sourceOf(plan, nodeLibrarySettings({})) : nodeDisk(from));
  // A new computer has only the definition that the backup carries, so that one must do, even if it was ahead of the data.
  const carried = plan?.files.find(({ role }) => role === 'definition');
  const mayAwaitMigration =
    !isDatabaseUrl(data) &&
    carried?.text === files.find(({ role }) => role === 'definition')?.text &&
    carried !== undefined;
  const { generation, setAside } = await replaceData(source, data, tables, keptIn, mayAwaitMigration);
  await print(`Restored ${placeName(data)} from ${image ? `the 1968 image ${from}` : generation}.\n`);
  if (plan) await describeReplay(plan);
  if (setAside) await print(`The damaged files that were there are now in ${setAside}.\n`);
}

/** So that a restore to the wrong place, or from the wrong backup, can be undone. */
async function keepRecords(source: BackupSource, { folder, keepsAll }: KeptIn): Promise<void> {
  if (source.store.storedTables === undefined) return;
  try {
    await announce(
      `The records that were there are kept in ${(await safetyBackup(source, folder, { keeps: keepsAll ? 'all' : 'newest' })).generation}.\n`,
    );
  } catch (error) {
    if (!(error instanceof CarrelError)) throw error;
    if (error.code !== 'damaged') throw new CarrelError(error.code, `${error.message}. Nothing was restored.`);
    warn(`The records that were there could not be kept: ${error.message}`);
  }
}

async function replaceData(
  from: Disk | RestoreSource,
  data: string,
  tables: Tables,
  keptIn: KeptIn,
  mayAwaitMigration: boolean,
): Promise<{ generation: string; setAside?: string }> {
  const place = storePlace(data);
  const { store, storedTables } = await openUnlessDamaged(data, tables);
  try {
    // A mistyped --data must not cost another system its records.
    const present =
      storedTables === undefined
        ? undefined
        : identityFor(readStoredTables(storedTables), tables, place, { isBulkChange: true });
    const check: TablesCheck = (stored, generation) =>
      restoredTables(readStoredTables(stored), generation, tables, { place, present, mayAwaitMigration });
    if (!store) return await restoreOverDisk(from, nodeDisk(data), check);
    return await restoreFromDisk(from, store, check, () => keepRecords({ store, place }, keptIn));
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
    throw new CarrelError('storage', `${error.message}, so nothing was restored. Stop it, and restore again`);
  } finally {
    await store?.close();
  }
}

/**
 * A backup's identity goes to an empty place, and back to the place that it was taken from, where its store was lost.
 * Anywhere else the store stays the one that it was. It never forgets that it had tokens or accounts.
 */
function restoredTables(
  backup: StoredTables,
  generation: string,
  tables: Tables,
  { place, present, mayAwaitMigration }: { place: StorePlace; present?: Identity; mayAwaitMigration: boolean },
): string {
  const isOwn = present ? isBackupOf(backup, present) : (backup.identity ?? backup).system === tables.system;
  if (differences(backup, tables).length > 0) {
    if (!isOwn && backup.system !== tables.system) {
      throw new CarrelError(
        'mismatch',
        `${generation} is a backup of another system, ${describeBackup(backup)}. Nothing was restored`,
      );
    }
    const advice =
      'Nothing was restored. Restore it with the definition that wrote it and then migrate, or copy that folder and ' +
      'give the copy to `carrel migrate --data`.';
    if (!mayAwaitMigration) refuseOtherLayout(backup, tables, generation, advice);
    warn(
      'the definition had been changed, and the data not yet migrated, when that backup was taken. See `carrel migrate --dry-run`',
    );
  }
  if (!isOwn) {
    warn(
      `${generation} is a backup of another store, ${describeBackup(backup)}. It is restored as ${tables.system} in ${place.address}`,
    );
  }
  const isComingHome = backup.backedUpFrom === place.address;
  const chosen = (isComingHome ? backup.identity : undefined) ?? present ?? identityOf(backup, place);
  const identity = renamed(chosen, tables.system);
  const needsTokens = identity.needsTokens || present?.needsTokens;
  const needsAccounts = identity.needsAccounts || present?.needsAccounts;
  return writeStoredTables({
    ...backup,
    identity: { ...identity, needsTokens, needsAccounts },
    backedUpFrom: undefined,
  });
}

/** A damaged block store is left closed, so that its files are set aside as they are and not written over. */
async function openUnlessDamaged(data: string, tables: Tables): Promise<{ store?: Store; storedTables?: string }> {
  try {
    if (!isDatabaseUrl(data)) {
      const reader = await openStore(data, tables, { readOnly: true });
      const faults = await reader.verify().finally(() => reader.close());
      if (faults.length > 0) return { storedTables: reader.storedTables };
    }
    const store = await openStore(data, tables, { warn });
    return { store, storedTables: store.storedTables };
  } catch (error) {
    if (error instanceof CarrelError && error.code === 'damaged' && !isDatabaseUrl(data)) return {};
    throw error;
  }
}

/** Where FROM is a 1968 image, loads all of it into a store in memory, which is then restored like any generation. */
async function imageAsStore(tables: Tables, from: string, { today, now }: StoreFlags): Promise<Disk | undefined> {
  const isTape = isFile(from);
  if (!isTape && !nodeDisk(from).list().some(isDataSet)) return undefined;
  const disk = new MemoryDisk();
  const library = await openInMemory(tables, nodeLibrarySettings({ today, now }), disk);
  try {
    const files = isTape
      ? readImageTape(library.schema, nodeDisk(dirname(from)), basename(from))
      : readImageFolder(library.schema, nodeDisk(from));
    await loadImage(files, library);
    if (files.some(({ label }) => !label))
      warn(`${from} has no label, so neither its checksums nor the layout that it was written with could be checked`);
    return disk;
  } catch (error) {
    throw error instanceof CarrelError ? new CarrelError(error.code, `${error.message}. Nothing was restored.`) : error;
  } finally {
    await library.close();
  }
}

/** Whatever stops this is met again, and reported, when the path is read as a folder. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
