import { verifyRecords, type VerifyResult } from '../loading/verify.js';
import { readClock } from './clock.js';
import type { OpenLibrary } from './open-library.js';

/** The store's own structures first: records are only worth checking once they can be read. */
export async function verifyLibrary(library: OpenLibrary): Promise<VerifyResult> {
  const { store, schema, settings } = library;
  const faults = await store.verify();
  if (faults.length > 0) return { records: {}, faults };
  return library.reading((snapshot) => verifyRecords(schema, snapshot, readClock(settings).now, settings));
}
