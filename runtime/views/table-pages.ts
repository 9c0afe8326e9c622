/** A page of a table, and the number of its rows. */
import type { FoundRecord } from '../evaluation/frame.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import { countIn } from './questions.js';
import { mostRecords } from './record-pages.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import { tableRecords } from './table-rows.js';
import { mostTablePages, type TablePage, type TableQuery, type TableSelection } from './table-views.js';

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
  let read = 0;
  for await (const batch of tableRecords(presenter, snapshot, kind, query, skipped + limit + 1)) {
    found.push(...batch.slice(Math.max(skipped - read, 0)));
    read += batch.length;
    if (found.length > limit) break;
  }
  const records = await mapFetching(found.slice(0, limit), (record) => [presenter.withCompanions(kind, record)]);
  return { records, hasMore: found.length > limit };
}

export async function tableCount(
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind,
  { file, search, filters }: TableSelection,
): Promise<number> {
  let count = 0;
  if (!search && filters === undefined) {
    for await (const batch of snapshot.stream(kind.range)) for (const { key } of batch) count += Number(kind.owns(key));
    return count;
  }
  const presenter = new Presenter(sight, snapshot);
  for await (const batch of tableRecords(presenter, snapshot, kind, { file, search, filters }, Infinity))
    count += batch.length;
  return count;
}
