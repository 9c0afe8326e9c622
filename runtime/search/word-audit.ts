/** Checks that a word index says just what its file's records do. */
import { spaceBytes } from '../records/key-spaces.js';
import { Sorter, type SortOptions } from '../sorting/sorter.js';
import type { Entry, Snapshot } from '../storage/store.js';
import { decodeUtf8, type Bytes } from '../values/bytes.js';
import { quoted, type Row } from '../values/value.js';
import { packChunk, unpackChunk } from './postings.js';
import { grown } from './updates.js';
import type { Totals, WordIndex } from './word-index.js';

export class WordAudit {
  /** Each posting by itself, under its word and its record's keys; then the forms, and the totals. */
  private readonly expected: Sorter;
  private totals: Totals = { records: 0, words: 0 };

  constructor(
    private readonly index: WordIndex,
    budget: SortOptions,
    private readonly report: (message: string) => void,
  ) {
    this.expected = new Sorter(budget);
  }

  readRecord(key: Bytes, row: Row): void {
    const { index, expected } = this;
    const { occurrences, length } = index.wordsOf(row);
    for (const [word, occurrence] of occurrences) {
      expected.add(index.listKey(word) + key.slice(spaceBytes), occurrence);
      const formKey = index.formKey(word);
      if (formKey) expected.add(formKey, '');
    }
    this.totals = grown(this.totals, { records: 1, words: length });
  }

  /** Walks the expected entries beside the stored ones, once every record has been read. */
  async check(snapshot: Snapshot): Promise<void> {
    const totals = this.index.totalsWrite(this.totals);
    if (totals.record !== undefined) this.expected.add(totals.key, totals.record);
    const expected = distinctEntries(this.expected.sorted());
    let next = expected.next();
    let lastKey = '';
    const { space } = this.index;
    for await (const batch of snapshot.stream({ low: space, high: `${space}\xff` })) {
      for (const stored of batch) {
        if (stored.key <= lastKey) this.fault(`has chunks that overlap at ${this.describe(stored.key, false)}`);
        for (const { key, record } of this.entriesIn(stored)) {
          for (; !next.done && next.value.key < key; next = expected.next()) this.lacks(next.value);
          lastKey = key;
          if (next.done || next.value.key !== key) {
            this.fault(`has ${this.describe(key)}, which no record calls for`);
            continue;
          }
          if (next.value.record !== record) this.fault(`has wrong counts for ${this.describe(key)}`);
          next = expected.next();
        }
      }
    }
    for (; !next.done; next = expected.next()) this.lacks(next.value);
  }

  dispose(): void {
    this.expected.dispose();
  }

  private entriesIn(stored: Entry): Entry[] {
    if (!stored.key.startsWith(this.index.postingsRange.low)) return [stored];
    const listKey = this.index.listKeyIn(stored.key);
    const postings = unpackChunk(stored.record);
    const isSound = postings.length > 0 && listKey + postings[0].keys >= stored.key;
    if (!isSound || packChunk(postings) !== stored.record) {
      this.fault(`has a damaged chunk for ${this.describe(stored.key, false)}`);
    }
    return postings.map(({ keys, occurrence }) => ({ key: listKey + keys, record: occurrence }));
  }

  private describe(key: Bytes, withRecord = true): string {
    const { index } = this;
    if (key === index.totalsKey) return 'its totals';
    const listKey = index.listKeyIn(key);
    const rest = key.slice(listKey.length);
    if (!key.startsWith(index.postingsRange.low)) return `the word ${quoted(decodeUtf8(rest))}`;
    const word = `the word ${quoted(index.wordIn(listKey))}`;
    return withRecord ? `${word} in ${index.kind.describe(index.kind.keysFrom(index.kind.space + rest))}` : word;
  }

  private lacks({ key }: Entry): void {
    this.fault(`lacks ${this.describe(key)}`);
  }

  private fault(message: string): void {
    this.report(`The word index of ${this.index.kind.name} ${message}`);
  }
}

function* distinctEntries(batches: Iterable<readonly Entry[]>): Generator<Entry> {
  let lastKey: Bytes | undefined;
  for (const batch of batches) {
    for (const entry of batch) {
      if (entry.key !== lastKey) yield entry;
      lastKey = entry.key;
    }
  }
}
