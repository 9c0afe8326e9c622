/** Brings a definition and a store together, once it is sure that they belong together. */
import { CarrelError } from '../errors.js';
import { affectedBookings } from '../migration/calendars.js';
import { refuseOtherLayout, renamings } from '../migration/differences.js';
import { filedAsIn } from '../migration/filing-versions.js';
import { identityFor, type StorePlace } from '../migration/identity.js';
import { readStoredTables, recordTables, storedForm, type Identity } from '../migration/stored-tables.js';
import { Schema } from '../records/schema.js';
import { loadStemmers } from '../search/stemming.js';
import type { BlockStoreOptions } from '../storage/blocks/block-store.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { OpenLibrary, type LibrarySettings } from './open-library.js';

/** What a store that is to hold these tables is opened with. `identity` is used only if the store is new, and one in memory needs none. */
export function storeOptions(
  tables: Tables,
  identity?: Identity,
): Pick<BlockStoreOptions, 'tables' | 'isSameDefinition' | 'blockBytes' | 'isDetail'> {
  const schema = new Schema(tables);
  return {
    tables: storedForm(tables, identity),
    isSameDefinition: (stored) => stored === storedForm(tables, readStoredTables(stored).identity),
    blockBytes: tables.blockBytes,
    isDetail: (key) => schema.kindOfKey(key)?.header !== undefined,
  };
}

export interface Opening {
  /** A store in memory has none. It cannot be mistaken for another, so its system may have any name. */
  readonly place?: StorePlace;
  readonly isBulkChange?: boolean;
}

/**
 * Refuses a store whose data has another layout, or is another system's. The library owns `store` from here on, and
 * closes it on failure.
 */
export async function openLibrary(
  tables: Tables,
  store: Store,
  settings: LibrarySettings,
  opening: Opening = {},
): Promise<OpenLibrary> {
  try {
    await loadStemmers(tables);
    const { storedTables } = store;
    const filed = storedTables === undefined ? tables : filedAsIn(readStoredTables(storedTables), tables);
    const library = new OpenLibrary(filed, store, settings);
    if (storedTables !== undefined) await reconcile(library, storedTables, opening);
    return library;
  } catch (error) {
    await store.close();
    throw error;
  }
}

async function reconcile(library: OpenLibrary, storedTables: string, { place, isBulkChange }: Opening): Promise<void> {
  const { tables, store, settings } = library;
  const { warn, readOnly } = settings;
  const stored = readStoredTables(storedTables);
  const identity = place ? identityFor(stored, tables, place, { isBulkChange, warn }) : stored.identity;
  const wanted = storedForm(tables, identity);
  if (storedTables === wanted) return;
  const advice =
    'Nothing was changed. `carrel migrate` brings the data to this definition; try it with --dry-run first.';
  refuseOtherLayout(stored, tables, `The data in ${settings.place ?? 'the store'}`, advice);
  if (readOnly) return;
  try {
    await library.writing(async (basis) => {
      const affected = await affectedBookings(stored, tables, basis, settings.today());
      for (const line of renamings(stored, tables)) warn?.(line);
      if (affected.length > 0) warn?.(affected.join('\n'));
      // The store must know a new file, or a new name, before a later change to it can be judged.
      await recordTables(store, basis, wanted);
    });
  } catch (error) {
    // An identity can wait for a disk that has room, or for an account that may write.
    const lacksOnlyIdentity = storedTables === storedForm(tables);
    if (!lacksOnlyIdentity || !(error instanceof CarrelError && error.code === 'storage')) throw error;
  }
}
