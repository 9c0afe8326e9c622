/** Brings data to an edited definition. The work is done on a copy, so what runs is untouched unless it succeeds. */
import { CarrelError } from '../../runtime/errors.js';
import { OpenLibrary, type LibrarySettings } from '../../runtime/library/open-library.js';
import { storeOptions } from '../../runtime/library/opening.js';
import { differences } from '../../runtime/migration/differences.js';
import { readClock } from '../../runtime/library/clock.js';
import { migrate, MigrationRefused, type MigrationPlan } from '../../runtime/migration/migrate.js';
import { readStoredTables, storedForm } from '../../runtime/migration/stored-tables.js';
import { loadStemmers } from '../../runtime/search/stemming.js';
import { openBlockStore } from '../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../runtime/storage/memory-disk.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { loadSample, type DataFile } from './data-files.js';

export type DiskContents = ReadonlyMap<string, Uint8Array>;

export interface Opened {
  readonly library: OpenLibrary;
  readonly disk: MemoryDisk;
  readonly plan: MigrationPlan;
}

export interface Obstacle {
  readonly message: string;
  /** The edit could be applied by dropping the values that it has no place for. */
  readonly canDrop: boolean;
}

export async function openCopy(
  contents: DiskContents | undefined,
  tables: Tables,
  settings: LibrarySettings,
  allowLoss: boolean,
): Promise<Opened> {
  await loadStemmers(tables);
  const disk = new MemoryDisk(contents);
  const store = await openBlockStore(disk, storeOptions(tables));
  const plan = await migrate(store, tables, { ...readClock(settings), allowLoss });
  return { library: new OpenLibrary(tables, store, settings), disk, plan };
}

/**
 * Loads a sample under the definition that it was made for, and migrates it, so that it follows renamed fields and
 * files. Gives nothing where the records do not fit, or where the numbers of fields no longer tell which is which.
 */
export async function openMigratedSample(
  sample: readonly DataFile[],
  madeFor: Tables,
  tables: Tables,
  settings: LibrarySettings,
): Promise<Opened | undefined> {
  if (differences(readStoredTables(storedForm(madeFor)), tables).some(({ suspect }) => suspect)) return undefined;
  const original = await openCopy(undefined, madeFor, settings, false);
  try {
    const warnings = await loadSample(original.library, sample);
    if (warnings.length > 0) return undefined;
    const opened = await openCopy(original.disk.contents(), tables, settings, true);
    // None of the user's own data was changed, so there is nothing to report.
    return { ...opened, plan: { changes: [], remarks: [], renamings: [] } };
  } catch (error) {
    if (error instanceof CarrelError) return undefined;
    throw error;
  } finally {
    await original.library.close();
  }
}

export async function obstacleTo(
  refusal: CarrelError,
  contents: DiskContents | undefined,
  tables: Tables,
  settings: LibrarySettings,
): Promise<Obstacle> {
  const canDrop = await openCopy(contents, tables, settings, true).then(
    () => true,
    () => false,
  );
  // The page has buttons in place of the command's flag.
  const message = refusal instanceof MigrationRefused ? refusal.reasons.join('\n') : refusal.message;
  return { message, canDrop };
}
