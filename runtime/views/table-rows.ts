/** Selects and orders the rows of a table. A key or an index serves where it can; otherwise every record is read. */
import type { FoundRecord } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { Index } from '../records/indexes.js';
import { orderingPart } from '../records/key-parts.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { valuesOf, type Row } from '../values/value.js';
import { fieldIn, filteringOf, type Filtering } from './column-filters.js';
import { readAfter, readPasses } from './pass-reading.js';
import { objectIn, searchIn } from './questions.js';
import type { RecordNamer } from './record-names.js';
import { indexesSeen, passesFor, type RangePass } from './search-passes.js';
import type { TableSelection } from './table-views.js';

const rowsGivenTogether = 256;
const leastSortedTogether = 2000;

interface Path {
  readonly pass: RangePass;
  /** How many of its leading fields the filters fix. */
  readonly fixedFields: number;
  /** The field in whose order it gives the records. */
  readonly nextField: Field | undefined;
}

function pathAlong(kind: RecordKind, index: Index | undefined, fixed: Filtering['fixed']): Path {
  const fields = index ? index.fields.map(({ field }) => field) : kind.keys;
  const firstFree = fields.findIndex((field) => !fixed.has(field));
  const values = fields.slice(0, firstFree < 0 ? undefined : firstFree).map((field) => fixed.get(field));
  const prefix = index
    ? index.space + values.map((value, at) => index.fields[at].part(value)).join('')
    : kind.keyOf(values, values.length);
  const next = fields.at(values.length);
  return {
    pass: { range: rangeUnder(prefix), index, finds: () => true },
    fixedFields: values.length,
    nextField: next?.type.repeated ? undefined : next,
  };
}

/** The narrowest path and, among equals, one that is in the order wanted. */
function bestPath(namer: RecordNamer, kind: RecordKind, fixed: Filtering['fixed'], orderedBy?: Field): Path {
  const isInOrder = (path: Path): boolean => orderedBy !== undefined && path.nextField === orderedBy;
  const merit = (path: Path): number => 2 * path.fixedFields + Number(isInOrder(path));
  // An index has an entry for each value of a list, so it follows later fields only within one of those.
  const isUsable = ({ fields }: Index): boolean => fields.slice(1).every(({ field }) => !field.type.repeated);
  return indexesSeen(namer.sight, kind)
    .filter(isUsable)
    .map((index) => pathAlong(kind, index, fixed))
    .reduce((best, other) => (merit(other) > merit(best) ? other : best), pathAlong(kind, undefined, fixed));
}

/** A column of references shows names, so it is sorted by those. A list is sorted by its first value. */
function sortKeyFor(namer: RecordNamer, kind: RecordKind, field: Field): { of(row: Row): Bytes; isByName: boolean } {
  const part = orderingPart(field.type, field.descriptor.filing);
  const byValue = (row: Row): Bytes => part(valuesOf(row[field.slot])[0]);
  const reference = namer.sight.referencesFrom(kind).find((each) => each.field === field);
  if (!reference) return { of: byValue, isByName: false };
  const namePart = orderingPart({ kind: 'text' }, { rule: 'words', numbers: true });
  return { of: (row) => namePart(namer.nameThrough(reference, row) || undefined) + byValue(row), isByName: true };
}

/** Keeps no more in memory than a few times the `most` that are wanted. */
async function* firstInOrder(
  batches: AsyncIterable<FoundRecord[]>,
  { records }: RecordNamer,
  kind: RecordKind,
  sortKeyOf: (row: Row) => Bytes,
  { descending, most }: { descending: boolean; most: number },
): AsyncGenerator<FoundRecord[]> {
  const sign = descending ? -1 : 1;
  let best: { place: Bytes; key: Bytes }[] = [];
  const prune = (): void => void (best = best.sort((a, b) => (a.place < b.place ? -sign : sign)).slice(0, most));
  for await (const batch of batches) {
    best.push(...(await mapFetching(batch, ({ key, row }) => [{ place: sortKeyOf(row) + key, key }], records.watch)));
    if (best.length >= 2 * most + leastSortedTogether) prune();
  }
  prune();
  for (let at = 0; at < best.length; at += rowsGivenTogether) {
    const keys = best.slice(at, at + rowsGivenTogether);
    yield await mapFetching(keys, ({ key }) => [records.find(kind, key) as FoundRecord], records.watch);
  }
}

async function* accepted(
  batches: AsyncIterable<FoundRecord[]>,
  { records }: RecordNamer,
  { accepts }: Filtering,
): AsyncGenerator<FoundRecord[]> {
  for await (const batch of batches) {
    yield accepts ? await mapFetching(batch, (found) => (accepts(found.row) ? [found] : []), records.watch) : batch;
  }
}

async function* without(skipped: number, batches: AsyncIterable<FoundRecord[]>): AsyncGenerator<FoundRecord[]> {
  let left = skipped;
  for await (const batch of batches) {
    yield left > 0 ? batch.slice(left) : batch;
    left -= batch.length;
  }
}

/**
 * The records of a table, in order, in batches, after the first `skipped`. There may be more than `most`, but no more
 * are promised.
 */
export function tableRecords(
  namer: RecordNamer,
  snapshot: Snapshot,
  kind: RecordKind,
  selection: TableSelection,
  most: number,
  skipped = 0,
): AsyncIterable<FoundRecord[]> {
  const filtering = filteringOf(namer, kind, selection.filters);
  const search = searchIn('search', selection.search);
  const order = selection.order === undefined ? undefined : objectIn('order', selection.order);
  const field = order && fieldIn(namer.sight, kind, order.field);
  const sortKey = field && sortKeyFor(namer, kind, field);
  const descending = order?.descending === true;

  const followed = sortKey?.isByName ? undefined : field;
  const path = search === '' ? bestPath(namer, kind, filtering.fixed, followed) : undefined;
  const isInOrder = followed !== undefined && path?.nextField === followed;
  const passes = path ? [path.pass] : passesFor(namer.sight, kind, { search });
  const backwards = isInOrder && descending;
  const needsSorting = sortKey !== undefined && !isInOrder;
  const isEachEntryARow = !filtering.accepts && !path?.pass.index?.fields[0].field.type.repeated;
  if (path && skipped > 0 && isEachEntryARow && !needsSorting)
    return readAfter(kind, path.pass, snapshot, { skipped, backwards });
  const batches = accepted(readPasses(kind, passes, snapshot, backwards), namer, filtering);
  const sorting = { descending, most: skipped + most };
  return without(skipped, needsSorting ? firstInOrder(batches, namer, kind, sortKey.of, sorting) : batches);
}
