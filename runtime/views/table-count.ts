/** The number of a table's rows. Where the word index knows it, no record is read. */
import { Records } from '../evaluation/frame.js';
import type { RecordKind } from '../records/record-kind.js';
import { search as searchWords } from '../search/search.js';
import { wordIndexOf } from '../search/word-index.js';
import { fetching, type Snapshot } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { readPasses } from './pass-reading.js';
import { searchIn } from './questions.js';
import type { RankedPass } from './ranked-records.js';
import { passesFor, type SearchPass } from './search-passes.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import { tableRecords } from './table-rows.js';
import type { TableSelection } from './table-views.js';

async function wholeCount(snapshot: Snapshot, kind: RecordKind): Promise<number> {
  const words = wordIndexOf(kind);
  if (words) return (await fetching(() => words.totals(snapshot))).records;
  let count = 0;
  for await (const batch of snapshot.stream(kind.range)) for (const { key } of batch) count += Number(kind.owns(key));
  return count;
}

async function rankedCount(
  snapshot: Snapshot,
  kind: RecordKind,
  earlier: readonly SearchPass[],
  { words, query, wholeWords }: RankedPass,
): Promise<number> {
  const found = new Set<Bytes>();
  for await (const batch of readPasses(kind, earlier, snapshot)) for (const { key } of batch) found.add(key);
  const { watch } = new Records(snapshot);
  let count = found.size;
  for (const key of await fetching(() => searchWords(words, snapshot, watch, query, { wholeWords }))) {
    if (!found.has(key)) count++;
    if (count % 1024 === 0 && watch.shouldGiveWay()) await watch.giveWay();
  }
  return count;
}

export async function tableCount(
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind,
  { file, search: asked, filters }: TableSelection,
): Promise<number> {
  const search = searchIn('search', asked);
  if (filters === undefined || (Array.isArray(filters) && filters.length === 0)) {
    if (search === '') return wholeCount(snapshot, kind);
    const passes = passesFor(sight, kind, { search });
    const last = passes.at(-1);
    if (last && 'words' in last && last.findsAll) return rankedCount(snapshot, kind, passes.slice(0, -1), last);
  }
  let count = 0;
  const presenter = new Presenter(sight, snapshot);
  for await (const batch of tableRecords(presenter, snapshot, kind, { file, search, filters }, Infinity))
    count += batch.length;
  return count;
}
