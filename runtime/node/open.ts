import { CarrelError } from '../errors.js';
import { openInMemory } from '../library/memory-library.js';
import type { OpenLibrary, LibrarySettings } from '../library/open-library.js';
import { openLibrary } from '../library/opening.js';
import type { Tables } from '../tables/tables.js';
import { localToday, parseIsoDate } from '../values/dates.js';
import { quoted } from '../values/value.js';
import { nodeScratch } from './scratch.js';
import { openStore, placeName, storePlace, type Access } from './stores.js';

interface NodeOptions extends Access {
  /** Without it, the data is kept in memory. */
  readonly data?: string;
  readonly today?: string;
  readonly memoryBytes?: number;
  readonly isBulkChange?: boolean;
}

export function nodeLibrarySettings({ data, today, readOnly, warn, memoryBytes }: NodeOptions): LibrarySettings {
  const fixed = today === undefined ? undefined : parseIsoDate(today);
  if (today !== undefined && fixed === undefined)
    throw new CarrelError('input', `today: ${quoted(String(today))} is not a date in the form YYYY-MM-DD`);
  const place = data === undefined ? undefined : placeName(data);
  return { today: () => fixed ?? localToday(), scratch: nodeScratch(), memoryBytes, readOnly, warn, place };
}

export async function openInNode(tables: Tables, options: NodeOptions): Promise<OpenLibrary> {
  const settings = nodeLibrarySettings(options);
  const { data, readOnly, lockAtOnce, identity, isBulkChange, warn } = options;
  if (data === undefined) return openInMemory(tables, settings);
  const store = await openStore(data, tables, { readOnly, lockAtOnce, identity, warn });
  return openLibrary(tables, store, settings, { place: storePlace(data), isBulkChange });
}
