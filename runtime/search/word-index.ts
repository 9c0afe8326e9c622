/**
 * The index that a file's `search` declares. After the bytes of its key space come:
 *
 *   "p" word 00 bound   a chunk of postings: those from the record keys `bound` up to the next chunk's bound
 *   "s" stem 00 word    nothing. It says that some record has this word
 *   "t"                 the totals: how many records there are, and how many words they have
 *
 * Words and stems are UTF-8. So the words that begin alike lie together, and so do the forms of one stem.
 */
import type { Field } from '../records/field.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import { rangeUnder, wordSpace } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Entry, KeyRange, View, Write } from '../storage/store.js';
import type { SearchTable } from '../tables/search.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import { valuesOf, type Row } from '../values/value.js';
import { isSpelt, wordsOfValue } from './analyser.js';
import { packOccurrence } from './postings.js';
import { stemOf } from './stemming.js';

const stemsRemembered = 50_000;

export interface Totals {
  readonly records: number;
  readonly words: number;
}

export interface RecordWords {
  /** Each word's packed occurrence. */
  readonly occurrences: ReadonlyMap<string, Bytes>;
  readonly length: number;
}

export class WordIndex {
  readonly space: Bytes;
  readonly fields: readonly { readonly field: Field; readonly weight: number }[];
  /** Holds every chunk. */
  readonly postingsRange: Required<KeyRange>;
  readonly totalsKey: Bytes;
  private readonly stems = new Map<string, string>();

  constructor(
    readonly kind: RecordKind,
    private readonly table: SearchTable,
  ) {
    this.space = wordSpace(kind.file.number);
    this.postingsRange = rangeUnder(`${this.space}p`);
    this.totalsKey = `${this.space}t`;
    this.fields = kind.fields.flatMap((field) => {
      const weight = table.fields.find((each) => each.field === field.number)?.weight;
      return weight === undefined ? [] : [{ field, weight }];
    });
  }

  covers(field: Field): boolean {
    return this.fields.some((each) => each.field === field);
  }

  stemOf(word: string): string {
    let stem = this.stems.get(word);
    if (stem !== undefined) return stem;
    stem = isSpelt(word) ? stemOf(this.table.language, word) : word;
    if (this.stems.size === stemsRemembered) this.stems.clear();
    this.stems.set(word, stem);
    return stem;
  }

  wordsOf(row: Row): RecordWords {
    const forms = new Map<string, { words: string[]; frequency: number }>();
    const count = (word: string, weight: number, isExtra: boolean): void => {
      const stem = this.stemOf(word);
      const known = forms.get(stem);
      if (!known) return void forms.set(stem, { words: [word], frequency: weight });
      const isNewForm = !known.words.includes(word);
      if (isNewForm) known.words.push(word);
      // "Ender's" gives both "enders" and "ender", but occurs once.
      if (!isExtra || !isSpelt(word)) known.frequency += weight;
    };
    let length = 0;
    for (const { field, weight } of this.fields) {
      for (const value of valuesOf(row[field.slot])) {
        const { words, extras } = wordsOfValue(String(value));
        length += words.length;
        for (const word of words) count(word, weight, false);
        for (const word of extras) count(word, weight, true);
      }
    }
    const occurrences = new Map<string, Bytes>();
    for (const { words, frequency } of forms.values()) {
      for (const word of words) {
        occurrences.set(word, packOccurrence({ frequency, isFirstForm: word === words[0], length }));
      }
    }
    return { occurrences, length };
  }

  /** What the keys of a word's chunks start with. */
  listKey(word: string): Bytes {
    return `${this.postingsRange.low}${encodeUtf8(word)}\x00`;
  }

  /** The start of a chunk's key, up to its bound. */
  listKeyIn(key: Bytes): Bytes {
    return key.slice(0, key.indexOf('\x00', this.space.length) + 1);
  }

  wordIn(listKey: Bytes): string {
    return decodeUtf8(listKey.slice(this.postingsRange.low.length, -1));
  }

  chunksOf(view: View, listKey: Bytes): Entry[] {
    const chunks: Entry[] = [];
    for (const cursor = view.scan(rangeUnder(listKey)); cursor.next();) {
      chunks.push({ key: cursor.key, record: cursor.record });
    }
    return chunks;
  }

  /** The key that says that the word is in use. Undefined for a word that needs none, since it has no other forms. */
  formKey(word: string): Bytes | undefined {
    return isSpelt(word) ? this.stemKey(word) + encodeUtf8(word) : undefined;
  }

  /** The words in use that have the same stem as this one. */
  formsOf(view: View, word: string): string[] {
    if (!isSpelt(word)) return [word];
    const stemKey = this.stemKey(word);
    const forms: string[] = [];
    for (const cursor = view.scan(rangeUnder(stemKey)); cursor.next();) {
      forms.push(decodeUtf8(cursor.key.slice(stemKey.length)));
    }
    return forms;
  }

  totals(view: View): Totals {
    const record = view.get(this.totalsKey);
    if (record === undefined) return { records: 0, words: 0 };
    const reader = new PartReader(record, 0);
    return { records: reader.number(), words: reader.number() };
  }

  totalsWrite({ records, words }: Totals): Write {
    return { key: this.totalsKey, record: records === 0 ? undefined : numberPart(records) + numberPart(words) };
  }

  private stemKey(word: string): Bytes {
    return `${this.space}s${encodeUtf8(this.stemOf(word))}\x00`;
  }
}

const indexes = new WeakMap<RecordKind, WordIndex>();

/** Undefined for details, and for a file with no `search`. */
export function wordIndexOf(kind: RecordKind): WordIndex | undefined {
  const { search } = kind.file;
  if (!search || kind.header) return undefined;
  if (!indexes.has(kind)) indexes.set(kind, new WordIndex(kind, search));
  return indexes.get(kind);
}
