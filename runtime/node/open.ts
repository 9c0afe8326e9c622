import { CarrelError } from '../errors.js';
import { openInMemory } from '../library/memory-library.js';
import type { OpenLibrary, LibrarySettings } from '../library/open-library.js';
import { openLibrary } from '../library/opening.js';
import type { Tables } from '../tables/tables.js';
import { parseIsoDate } from '../values/dates.js';
import { datePart, datetimeOf, localInstant, localNow, parseIsoDatetime } from '../values/times.js';
import { quoted } from '../values/value.js';
import { nodeScratch } from './scratch.js';
import { openStore, placeName, storePlace, type Access } from './stores.js';

interface NodeOptions extends Access {
  /** Without it, the data is kept in memory. */
  readonly data?: string;
  readonly today?: string;
  readonly now?: string;
  readonly memoryBytes?: number;
  readonly isBulkChange?: boolean;
  readonly who?: string;
}

/** The minute that the options fix the clock at, if they do. A date alone means its 00:00. */
function fixedNow({ today, now }: NodeOptions): number | undefined {
  const day = today === undefined ? undefined : parseIsoDate(today);
  if (today !== undefined && day === undefined)
    throw new CarrelError('input', `today: ${quoted(String(today))} is not a date in the form YYYY-MM-DD`);
  if (now === undefined) return day === undefined ? undefined : datetimeOf(day, 0);
  const minute = parseIsoDatetime(now);
  if (minute === undefined)
    throw new CarrelError('input', `now: ${quoted(now)} is not a date and time in the form YYYY-MM-DDTHH:mm`);
  if (day !== undefined && day !== datePart(minute))
    throw new CarrelError('input', `now: ${now} is not on the day given as today, ${today}. Give only one of them`);
  return minute;
}

export function nodeLibrarySettings(options: NodeOptions): LibrarySettings {
  const { data, readOnly, warn, memoryBytes, who } = options;
  const fixed = fixedNow(options);
  const now = (): number => fixed ?? localNow();
  const place = data === undefined ? undefined : placeName(data);
  const clock = { today: () => datePart(now()), now, instant: fixed === undefined ? localInstant : undefined };
  return { ...clock, scratch: nodeScratch(), memoryBytes, readOnly, warn, place, who };
}

export async function openInNode(tables: Tables, options: NodeOptions): Promise<OpenLibrary> {
  const settings = nodeLibrarySettings(options);
  const { data, readOnly, lockAtOnce, identity, isBulkChange, warn, onChange } = options;
  if (data === undefined) return openInMemory(tables, settings);
  const store = await openStore(data, tables, { readOnly, lockAtOnce, identity, warn, onChange });
  return openLibrary(tables, store, settings, { place: storePlace(data), isBulkChange });
}
