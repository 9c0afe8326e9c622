import { openBlockStore } from '../storage/blocks/block-store.js';
import { MemoryDisk } from '../storage/memory-disk.js';
import type { Tables } from '../tables/tables.js';
import type { OpenLibrary, LibrarySettings } from './open-library.js';
import { openLibrary, storeOptions } from './opening.js';

/** The real block engine on a disk that is in memory. */
export async function openInMemory(
  tables: Tables,
  settings: LibrarySettings,
  disk = new MemoryDisk(),
): Promise<OpenLibrary> {
  return openLibrary(tables, await openBlockStore(disk, { ...storeOptions(tables), warn: settings.warn }), settings);
}
