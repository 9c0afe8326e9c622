/** One record, for its own page. */
import type { RecordKind } from '../records/record-kind.js';
import { fetching, type Snapshot } from '../storage/store.js';
import { keyPrefix, keysIn } from './questions.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import type { RecordAddress, WholeRecord } from './views.js';

export async function wholeRecord(
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind,
  query: RecordAddress,
): Promise<WholeRecord> {
  const keys = keysIn('keys', query.keys, kind);
  const isWholeKey = keys.length === kind.keys.length && sight.seesAll(kind, kind.keys);
  const key = isWholeKey ? keyPrefix(kind, keys) : undefined;
  const presenter = new Presenter(sight, snapshot);
  const marcOf = kind.marcRecord && (await import('./marc-record.js')).marcReader(sight, kind);
  return fetching(() => {
    const found = key === undefined ? undefined : presenter.records.find(kind, key);
    return { record: found && presenter.withCompanions(kind, found), marc: found && marcOf?.(snapshot, found.row) };
  });
}
