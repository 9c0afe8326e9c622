/**
 * A search of one file goes in passes, the likeliest first: the key, each index of text, and then the word index or,
 * without one, every record.
 */
import type { FoundRecord } from '../evaluation/frame.js';
import type { Index } from '../records/indexes.js';
import { textPartStart } from '../records/key-parts.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import { wordIndexOf } from '../search/word-index.js';
import { filingKey, searchKey } from '../sorting/filing/filing.js';
import type { KeyRange } from '../storage/store.js';
import { afterPrefix, type Bytes } from '../values/bytes.js';
import { valuesOf } from '../values/value.js';
import { plainText } from '../values/write.js';
import { keyPrefix } from './questions.js';
import type { RankedPass } from './ranked-records.js';
import { namingField } from './record-names.js';
import type { Sight } from './sight.js';

export interface RangePass {
  readonly range: KeyRange;
  /** The range is of this index's entries, not of records. */
  readonly index?: Index;
  /** Whether this pass finds the record. Later passes leave out those that it does. */
  finds(foundRecord: FoundRecord): boolean;
}

export type SearchPass = RangePass | RankedPass;

function prefixPass(prefix: Bytes): RangePass {
  return { range: rangeUnder(prefix), finds: ({ key }) => key.startsWith(prefix) };
}

/** A place in an index spells out all of its fields, so the caller must see them all. */
export function indexesSeen(sight: Sight, kind: RecordKind): Index[] {
  return sight.schema.indexesOn(kind).filter(({ fields }) => fields.every(({ field }) => sight.sees(kind, field)));
}

function indexPass(index: Index, search: string): RangePass[] {
  const { field, filing } = index.fields[0];
  if (field.type.kind !== 'text' || !filing) return [];
  const sought = searchKey(filing)(search);
  if (sought === '') return [];
  const low = index.space + textPartStart + sought;
  const finds = ({ key, row }: FoundRecord): boolean =>
    index.entryKeys(key, row).some((entry) => entry.startsWith(low));
  return [{ range: { low, high: afterPrefix(low) }, index, finds }];
}

/** Tells whether a text has each word of `search` somewhere in it, whatever their case and accents. */
export function wordsTest(search: string): (text: string) => boolean {
  const fold = filingKey({ rule: 'words' });
  const words = search.split(/\s+/).map((word) => ({ word, folded: fold(word) }));
  return (text) => {
    const foldedText = fold(text);
    // Punctuation alone folds to nothing, so it is sought as it is.
    return words.every(({ word, folded }) => (folded ? foldedText.includes(folded) : text.includes(word)));
  };
}

function wordsPass(sight: Sight, kind: RecordKind, prefix: Bytes, search: string): RangePass {
  const hasWords = wordsTest(search);
  const fields = sight.fieldsOf(kind);
  const finds = ({ row }: FoundRecord): boolean =>
    hasWords(
      fields
        .flatMap(({ type, slot, codes }) =>
          valuesOf(row[slot]).map((value) => `${plainText(type, value)} ${codes?.get(value as string) ?? ''}`),
        )
        .join(' '),
    );
  return { range: rangeUnder(prefix), finds };
}

function wordsOf(text: string): string[] {
  const bare = text.normalize('NFKD').replace(/\p{M}/gu, '');
  return bare.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The names that start with the search come first, where an index has them. */
function namePasses(sight: Sight, kind: RecordKind, prefix: Bytes, search: string): SearchPass[] {
  const field = namingField(sight, kind);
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
  const indexed = indexesSeen(sight, kind)
    .filter((index) => index.fields[0].field === field)
    .flatMap((index) => indexPass(index, search))
    .map((pass): RangePass => ({ ...pass, finds: (foundRecord) => isNamed(foundRecord) && pass.finds(foundRecord) }));
  const words = wordIndexOf(kind);
  return words?.covers(field)
    ? [...indexed, { words, query: search, wholeWords: true, finds: isNamed }]
    : [...indexed, { range: rangeUnder(prefix), finds: isNamed }];
}

export function passesFor(
  sight: Sight,
  kind: RecordKind,
  { under = [], search, byName }: { under?: readonly string[]; search: string; byName?: boolean },
): SearchPass[] {
  const prefix = sight.seesAll(kind, kind.keys.slice(0, under.length)) ? keyPrefix(kind, under) : undefined;
  if (prefix === undefined) return [];
  if (byName) return namePasses(sight, kind, prefix, search);
  if (search === '') return [prefixPass(prefix)];
  const nextKey = kind.keys.at(under.length);
  const exact = nextKey && sight.sees(kind, nextKey) ? keyPrefix(kind, [...under, search]) : undefined;
  const words = under.length === 0 ? wordIndexOf(kind) : undefined;
  // The word index ranks what an index of the same field would only list alphabetically.
  const indexes = indexesSeen(sight, kind).filter(({ fields }) => !words?.covers(fields[0].field));
  const everyRecord = wordsPass(sight, kind, prefix, search);
  // A match in a field that the caller cannot see would give away what it holds.
  const isWhollySeen = words?.fields.every(({ field }) => sight.sees(kind, field));
  const finds = isWhollySeen ? (): boolean => true : everyRecord.finds;
  return [
    ...(exact === undefined ? [] : [prefixPass(exact)]),
    ...(under.length > 0 ? [] : indexes.flatMap((index) => indexPass(index, search))),
    words ? { words, query: search, wholeWords: false, finds, findsAll: isWhollySeen } : everyRecord,
  ];
}
