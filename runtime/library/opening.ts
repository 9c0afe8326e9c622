/** Brings a definition and a store together, once it is sure that they belong together. */
import { affectedBookings } from '../migration/calendars.js';
import { refuseOtherLayout } from '../migration/differences.js';
import { recordTables, storedForm, type StoredTables } from '../migration/stored-tables.js';
import { Schema } from '../records/schema.js';
import type { BlockStoreOptions } from '../storage/blocks/block-store.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { OpenLibrary, type Surroundings } from './open-library.js';

/** What a store that is to hold these tables is opened with. */
export function storeOptions(tables: Tables): Pick<BlockStoreOptions, 'tables' | 'blockBytes' | 'isDetail'> {
  const schema = new Schema(tables);
  return {
    tables: storedForm(tables),
    blockBytes: tables.blockBytes,
    isDetail: (key) => schema.kindOfKey(key)?.header !== undefined,
  };
}

/** Refuses a store whose data has another layout. The library owns `store` from here on, and closes it on failure. */
export async function openLibrary(tables: Tables, store: Store, surroundings: Surroundings): Promise<OpenLibrary> {
  try {
    const library = new OpenLibrary(tables, store, surroundings);
    const wanted = storedForm(tables);
    if (store.storedTables === undefined || store.storedTables === wanted) return library;
    const stored = JSON.parse(store.storedTables) as StoredTables;
    const advice =
      'Nothing was changed. `carrel migrate` brings the data to this definition; try it with --dry-run first.';
    refuseOtherLayout(stored, tables, `The data in ${surroundings.place ?? 'the store'}`, advice);
    if (surroundings.readOnly) return library;
    await library.writing(async (basis) => {
      const affected = await affectedBookings(stored, tables, basis, surroundings.today());
      if (affected.length > 0) surroundings.warn?.(affected.join('\n'));
      // The store must know a new file, or a new name, before a later change to it can be judged.
      await recordTables(store, basis, tables);
    });
    return library;
  } catch (error) {
    await store.close();
    throw error;
  }
}
