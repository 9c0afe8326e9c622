import { verifyHistory } from '../history/verify.js';
import { verifyRecords, type VerifyResult } from '../loading/verify.js';
import { readClock } from './clock.js';
import type { OpenLibrary } from './open-library.js';

/** The store's own structures first: records are only worth checking once they can be read. */
export async function verifyLibrary(library: OpenLibrary): Promise<VerifyResult> {
  const { store, schema, settings } = library;
  const faults = await store.verify();
  if (faults.length > 0) return { records: {}, faults };
  return library.reading(async (snapshot) => {
    const { records, faults } = await verifyRecords(schema, snapshot, readClock(settings).now, settings);
    return { records, faults: [...faults, ...(await verifyHistory(schema, snapshot, settings))] };
  });
}
