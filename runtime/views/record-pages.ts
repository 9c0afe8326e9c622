/**
 * Pages through a file. A search goes in passes, the likeliest first: the key, each index of text, and then the word
 * index or, without one, every record. A place in the listing is a pass and the last key read in it. In the word index it
 * is the number of records passed.
 */
import { Records, type FoundRecord } from '../evaluation/frame.js';
import type { Index } from '../records/indexes.js';
import { textPartStart } from '../records/key-parts.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { wordIndexOf } from '../search/word-index.js';
import { filingKey, searchKey } from '../sorting/filing/filing.js';
import { mapFetching } from '../storage/fetching.js';
import type { Entry, KeyRange, Snapshot } from '../storage/store.js';
import { isHidden } from '../transactions/output.js';
import { afterPrefix, type Bytes } from '../values/bytes.js';
import { valuesOf } from '../values/value.js';
import { plainText } from '../values/write.js';
import { countIn, keyPrefix, keysIn, textIn } from './questions.js';
import { rankedRecords, type RankedPass } from './ranked-records.js';
import { idOf, keyWithId, unknownPlace } from './record-ids.js';
import { namingField, shownRecord, visibleFields } from './shown-record.js';
import type { RecordPage, RecordQuery } from './views.js';

/** A page ends after this many entries, however few of them it shows. */
const entriesRead = 5000;
const lookedUpTogether = 64;
const mostRecords = 200;
const searchLength = 200;

interface SearchPass {
  readonly range: KeyRange;
  /** The range is of this index's entries, not of records. */
  readonly index?: Index;
  /** Whether this pass finds the record. Later passes leave out those that it does. */
  finds(foundRecord: FoundRecord): boolean;
}

type AnyPass = SearchPass | RankedPass;

function prefixPass(prefix: Bytes): SearchPass {
  return { range: rangeUnder(prefix), finds: ({ key }) => key.startsWith(prefix) };
}

function indexPass(index: Index, search: string): SearchPass[] {
  const { field, filing } = index.fields[0];
  // A place in an index spells out all of its fields.
  if (field.type.kind !== 'text' || !filing || index.fields.some((each) => isHidden(each.field))) return [];
  const sought = searchKey(filing)(search);
  if (sought === '') return [];
  const low = index.space + textPartStart + sought;
  const finds = ({ key, row }: FoundRecord): boolean =>
    index.entryKeys(key, row).some((entry) => entry.startsWith(low));
  return [{ range: { low, high: afterPrefix(low) }, index, finds }];
}

function wordsPass(kind: RecordKind, prefix: Bytes, search: string): SearchPass {
  const fold = filingKey({ rule: 'words' });
  const words = search.split(/\s+/).map((word) => ({ word, folded: fold(word) }));
  const fields = visibleFields(kind);
  const finds = ({ row }: FoundRecord): boolean => {
    const text = fields
      .flatMap(({ type, slot, codes }) =>
        valuesOf(row[slot]).map((value) => `${plainText(type, value)} ${codes?.get(value as string) ?? ''}`),
      )
      .join(' ');
    const foldedText = fold(text);
    // Punctuation alone folds to nothing, so it is sought as it is.
    return words.every(({ word, folded }) => (folded ? foldedText.includes(folded) : text.includes(word)));
  };
  return { range: rangeUnder(prefix), finds };
}

function wordsOf(text: string): string[] {
  const bare = text.normalize('NFKD').replace(/\p{M}/gu, '');
  return bare.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The names that start with the search come first, where an index has them. */
function namePasses(schema: Schema, kind: RecordKind, prefix: Bytes, search: string): AnyPass[] {
  const field = namingField(kind);
  const sought = wordsOf(search);
  if (!field || sought.length === 0) return [];
  // Most searches are for a number, and most names can be ruled out without splitting them into words.
  const numbers = sought.filter((word) => /^\d+$/.test(word));
  const isNamed = ({ key, row }: FoundRecord): boolean => {
    const name = valuesOf(row[field.slot]).join(' ');
    if (!numbers.every((number) => name.includes(number))) return false;
    const words = wordsOf(name);
    return key.startsWith(prefix) && sought.every((word) => words.includes(word));
  };
  const indexed = schema
    .indexesOn(kind)
    .filter((index) => index.fields[0].field === field)
    .flatMap((index) => indexPass(index, search))
    .map((pass): SearchPass => ({ ...pass, finds: (foundRecord) => isNamed(foundRecord) && pass.finds(foundRecord) }));
  const words = wordIndexOf(kind);
  return words?.covers(field)
    ? [...indexed, { words, query: search, wholeWords: true, finds: isNamed }]
    : [...indexed, { range: rangeUnder(prefix), finds: isNamed }];
}

function passesFor(schema: Schema, kind: RecordKind, under: string[], search: string, byName: boolean): AnyPass[] {
  const prefix = kind.keys.slice(0, under.length).some(isHidden) ? undefined : keyPrefix(kind, under);
  if (prefix === undefined) return [];
  if (byName) return namePasses(schema, kind, prefix, search);
  if (search === '') return [prefixPass(prefix)];
  const nextKey = kind.keys.at(under.length);
  const exact = nextKey && !isHidden(nextKey) ? keyPrefix(kind, [...under, search]) : undefined;
  const words = under.length === 0 ? wordIndexOf(kind) : undefined;
  // The word index ranks what an index of the same field would only list alphabetically.
  const indexes = schema.indexesOn(kind).filter(({ fields }) => !words?.covers(fields[0].field));
  return [
    ...(exact === undefined ? [] : [prefixPass(exact)]),
    ...(under.length > 0 ? [] : indexes.flatMap((index) => indexPass(index, search))),
    words ? { words, query: search, wholeWords: false, finds: (): boolean => true } : wordsPass(kind, prefix, search),
  ];
}

function recordOf(
  kind: RecordKind,
  { index, range }: SearchPass,
  records: Records,
  entry: Entry,
): FoundRecord | undefined {
  const { key, record } = entry;
  if (!index) return kind.owns(key) ? { key, row: kind.unpack(key, record) } : undefined;
  const foundRecord = records.find(kind, index.recordKey(key));
  // A repeated field has an entry for each value. The record is listed at the first that is in the range.
  const entries = foundRecord ? index.entryKeys(foundRecord.key, foundRecord.row) : [];
  return entries.some((other) => other >= range.low && other < key) ? undefined : foundRecord;
}

interface ListingPlace {
  readonly pass: number;
  /** The last key that was read or, in the word index, how many records were. */
  readonly last: Bytes | number;
}

function placeIn(kind: RecordKind, after: unknown): ListingPlace | undefined {
  if (after === undefined) return undefined;
  const parts = /^(\d{1,3})(?:\.(.+)|-(\d{1,9}))$/.exec(textIn('after', after));
  if (!parts) throw unknownPlace(kind);
  return { pass: Number(parts[1]), last: parts[2] ? keyWithId(kind, parts[2]) : Number(parts[3]) };
}

function placeText(kind: RecordKind, { pass, last }: ListingPlace): string {
  return typeof last === 'number' ? `${pass}-${last}` : `${pass}.${idOf(kind, last)}`;
}

/** What a pass reads after `from`, in batches, each record with the place that it takes the listing to. */
async function* readPass(
  kind: RecordKind,
  pass: AnyPass,
  snapshot: Snapshot,
  from: ListingPlace['last'] | undefined,
): AsyncGenerator<{ foundRecord?: FoundRecord; last: ListingPlace['last'] }[]> {
  const reader = new Records(snapshot);
  if ('words' in pass) {
    if (typeof from === 'string') throw unknownPlace(kind);
    let passed = from ?? 0;
    for await (const foundRecord of rankedRecords(pass, reader, passed)) yield [{ foundRecord, last: ++passed }];
    return;
  }
  if (typeof from === 'number') throw unknownPlace(kind);
  const { high } = pass.range;
  const low = from !== undefined && from >= pass.range.low ? `${from}\x00` : pass.range.low;
  if (high !== undefined && low >= high) return;
  for await (const batch of snapshot.stream({ low, high })) {
    for (let at = 0; at < batch.length; at += lookedUpTogether) {
      yield await mapFetching(batch.slice(at, at + lookedUpTogether), (entry) => [
        { foundRecord: recordOf(kind, pass, reader, entry), last: entry.key },
      ]);
    }
  }
}

export async function recordPage(
  schema: Schema,
  snapshot: Snapshot,
  kind: RecordKind,
  query: RecordQuery,
): Promise<RecordPage> {
  const limit = countIn('limit', query.limit ?? 50, mostRecords);
  const search = textIn('search', query.search ?? '').slice(0, searchLength);
  const passes = passesFor(
    schema,
    kind,
    keysIn('under', query.under ?? [], kind),
    search.trim(),
    query.byName === true,
  );
  const start = placeIn(kind, query.after);
  const found: FoundRecord[] = [];
  const page = (place?: ListingPlace): RecordPage => ({
    records: found.map((foundRecord) => shownRecord(kind, foundRecord)),
    ...(place && { next: placeText(kind, place) }),
  });

  let place: ListingPlace | undefined;
  let read = 0;
  for (let number = start?.pass ?? 0; number < passes.length; number++) {
    const pass = passes[number];
    const earlier = passes.slice(0, number);
    for await (const batch of readPass(kind, pass, snapshot, number === start?.pass ? start.last : undefined)) {
      for (const { foundRecord, last } of batch) {
        const wanted = foundRecord && pass.finds(foundRecord) && !earlier.some((other) => other.finds(foundRecord));
        if (read++ === entriesRead || (wanted && found.length === limit)) return page(place);
        if (wanted) found.push(foundRecord);
        place = { pass: number, last };
      }
    }
  }
  return page();
}
