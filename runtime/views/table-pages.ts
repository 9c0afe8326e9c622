/** A page of a table. */
import type { FoundRecord } from '../evaluation/frame.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import { countIn } from './questions.js';
import { mostRecords } from './record-pages.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import { tableRecords } from './table-rows.js';
import { mostTablePages, type TablePage, type TableQuery } from './table-views.js';

export async function tablePage(
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind,
  query: TableQuery,
): Promise<TablePage> {
  const limit = countIn('limit', query.limit ?? 50, mostRecords);
  const skipped = (countIn('page', query.page ?? 1, mostTablePages) - 1) * limit;
  const presenter = new Presenter(sight, snapshot);
  const found: FoundRecord[] = [];
  for await (const batch of tableRecords(presenter, snapshot, kind, query, limit + 1, skipped))
    if (found.push(...batch) > limit) break;
  const records = await mapFetching(found.slice(0, limit), (record) => [presenter.withCompanions(kind, record)]);
  return { records, hasMore: found.length > limit };
}
