/** The one box: what a scan picks out, and what some words find in every file. */
import type { FoundRecord } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { wordIndexOf } from '../search/word-index.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import { isbn13 } from '../values/isbn.js';
import { valuesOf } from '../values/value.js';
import { scalarIn } from './column-filters.js';
import { readPasses } from './pass-reading.js';
import { countIn, searchIn } from './questions.js';
import { identifiersOf, isIsbn, namingField } from './record-names.js';
import { mostRecords, recordPage } from './record-pages.js';
import { indexesSeen } from './search-passes.js';
import { Presenter } from './shown-record.js';
import { isOneToOne, type Sight } from './sight.js';
import { tableRecords } from './table-rows.js';
import type { FindQuery, FoundGroup, Identified } from './table-views.js';

const mostIdentified = 10;
/** A file with no word index is read for no more than this many pages. Its own table searches all of it. */
const pagesSearched = 4;

async function firstFew(batches: AsyncIterable<FoundRecord[]>): Promise<FoundRecord[]> {
  const found: FoundRecord[] = [];
  for await (const batch of batches) if (found.push(...batch) >= mostIdentified) break;
  return found.slice(0, mostIdentified);
}

/** Only what a key or an index finds at once, since a queue is waiting. */
async function holdersOf(
  presenter: Presenter,
  snapshot: Snapshot,
  kind: RecordKind,
  field: Field,
  text: string,
): Promise<FoundRecord[]> {
  const words = wordIndexOf(kind);
  const isbn = isIsbn(field) ? isbn13(text) : undefined;
  if (isIsbn(field) && isbn === undefined) return [];
  const value = scalarIn(field, text);
  const isIndexed =
    field === kind.keys[0] || indexesSeen(presenter.sight, kind).some(({ fields }) => fields[0].field === field);
  if (isIndexed && value !== undefined) {
    const filters = [{ field: field.name, equal: text }];
    const found = await firstFew(tableRecords(presenter, snapshot, kind, { file: kind.name, filters }, mostIdentified));
    if (found.length > 0 || isbn === undefined) return found;
  }
  if (!words?.covers(field)) return [];
  const finds = ({ row }: FoundRecord): boolean =>
    valuesOf(row[field.slot]).some((held) => (isbn === undefined ? held === value : isbn13(String(held)) === isbn));
  return firstFew(readPasses(kind, [{ words, query: text, wholeWords: true, finds }], snapshot));
}

/** The records whose key, barcode or ISBN is just this text. */
export async function identify(sight: Sight, snapshot: Snapshot, query: FindQuery): Promise<Identified[]> {
  const text = searchIn('text', query.text);
  const presenter = new Presenter(sight, snapshot);
  const identified: Identified[] = [];
  if (text === '') return identified;
  for (const kind of sight.kinds) {
    // A loan is keyed by its copy's barcode, but it is the copy that has been scanned.
    const hasOwnKey =
      kind.keys.length === 1 && sight.seesAll(kind, kind.keys) && !sight.referencesFrom(kind).some(isOneToOne);
    for (const field of [...(hasOwnKey ? kind.keys : []), ...identifiersOf(sight, kind)]) {
      const found = await holdersOf(presenter, snapshot, kind, field, text);
      const records = await mapFetching(found, (each) => [presenter.withCompanions(kind, each)]);
      const others = records.filter(({ id }) => !identified.some(({ record }) => record.id === id));
      identified.push(...others.map((record) => ({ record, isCounted: field.descriptor.auto === true })));
    }
  }
  return identified;
}

/** The files with a word index come first. */
export async function findWords(sight: Sight, snapshot: Snapshot, query: FindQuery): Promise<FoundGroup[]> {
  const search = searchIn('text', query.text);
  const limit = countIn('limit', query.limit ?? 10, mostRecords);
  const kinds = sight.kinds
    .filter((kind) => wordIndexOf(kind) ?? namingField(sight, kind))
    .sort((a, b) => Number(!wordIndexOf(a)) - Number(!wordIndexOf(b)));
  const groups: FoundGroup[] = [];
  for (const kind of search === '' ? [] : kinds) {
    const asked = { file: kind.name, search, limit };
    let { records, next } = await recordPage(sight, snapshot, kind, asked);
    for (let pages = 1; next !== undefined && records.length < limit && pages < pagesSearched; pages++) {
      const more = await recordPage(sight, snapshot, kind, { ...asked, after: next, limit: limit - records.length });
      records = [...records, ...more.records];
      next = more.next;
    }
    if (records.length > 0 || next !== undefined)
      groups.push({ file: kind.name, records, hasMore: next !== undefined });
  }
  return groups;
}
