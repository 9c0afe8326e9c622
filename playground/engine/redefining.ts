/** Brings data to an edited definition. The work is done on a copy, so what runs is untouched unless it succeeds. */
import type { CarrelError } from '../../runtime/errors.js';
import { OpenLibrary, type Surroundings } from '../../runtime/library/open-library.js';
import { storeOptions } from '../../runtime/library/opening.js';
import { migrate, MigrationRefused, type Plan } from '../../runtime/migration/migrate.js';
import { openBlockStore } from '../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../runtime/storage/memory-disk.js';
import type { Tables } from '../../runtime/tables/tables.js';

export type DiskContents = ReadonlyMap<string, Uint8Array>;

export interface Opened {
  readonly library: OpenLibrary;
  readonly disk: MemoryDisk;
  readonly plan: Plan;
}

export interface Obstacle {
  readonly message: string;
  /** The edit could be applied by dropping the values that it has no place for. */
  readonly canDrop: boolean;
}

export async function openCopy(
  contents: DiskContents | undefined,
  tables: Tables,
  surroundings: Surroundings,
  allowLoss: boolean,
): Promise<Opened> {
  const disk = new MemoryDisk(contents);
  const store = await openBlockStore(disk, storeOptions(tables));
  const plan = await migrate(store, tables, { today: surroundings.today(), allowLoss });
  return { library: new OpenLibrary(tables, store, surroundings), disk, plan };
}

export async function obstacleTo(
  refusal: CarrelError,
  contents: DiskContents | undefined,
  tables: Tables,
  surroundings: Surroundings,
): Promise<Obstacle> {
  const canDrop = await openCopy(contents, tables, surroundings, true).then(
    () => true,
    () => false,
  );
  // The page has buttons in place of the command's flag.
  const message = refusal instanceof MigrationRefused ? refusal.reasons.join('\n') : refusal.message;
  return { message, canDrop };
}
