/** What the writing of one record does to its file's word index. */
import { rangeUnder, spaceBytes } from '../records/key-spaces.js';
import type { Overlay } from '../storage/overlay.js';
import { readTogether } from '../storage/fetching.js';
import type { Entry, View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import { ListEditor, removal } from './list-editor.js';
import type { Totals, WordIndex } from './word-index.js';

export interface WordChanges {
  /** The record's key, without its key space. */
  readonly keys: Bytes;
  /** Each word whose posting changes, with its new occurrence or `removal`. */
  readonly postings: readonly (readonly [word: string, occurrence: Bytes])[];
  /** What the totals gain. */
  readonly growth: Totals;
}

/** `before` is undefined for a new record, and `after` for one that is deleted. */
export function wordChanges(index: WordIndex, key: Bytes, before?: Row, after?: Row): WordChanges {
  const had = before && index.wordsOf(before);
  const has = after && index.wordsOf(after);
  const postings: [string, Bytes][] = [];
  for (const word of had?.occurrences.keys() ?? []) if (!has?.occurrences.has(word)) postings.push([word, removal]);
  for (const posting of has?.occurrences ?? [])
    if (had?.occurrences.get(posting[0]) !== posting[1]) postings.push(posting);
  const growth = { records: (has ? 1 : 0) - (had ? 1 : 0), words: (has?.length ?? 0) - (had?.length ?? 0) };
  return { keys: key.slice(spaceBytes), postings, growth };
}

export function grown(totals: Totals, growth: Totals): Totals {
  return { records: totals.records + growth.records, words: totals.words + growth.words };
}

/** Keeps the index in step with a transaction's write. */
export function updateWords(index: WordIndex, overlay: Overlay, key: Bytes, before?: Row, after?: Row): void {
  if (before && after && index.fields.every(({ field }) => before[field.slot] === after[field.slot])) return;
  const { keys, postings, growth } = wordChanges(index, key, before, after);
  const chunks = readTogether(postings, ([word]) => chunkFor(overlay, index.listKey(word), keys));
  const emptied: string[] = [];
  for (const [at, [word, occurrence]] of postings.entries()) {
    const editor = new ListEditor(index.listKey(word), chunks[at], (write) => overlay.set(write.key, write.record));
    editor.change({ keys, occurrence });
    editor.finish();
    if (editor.chunkCount === 0) emptied.push(word);
    const formKey = chunks[at].length === 0 && editor.chunkCount > 0 && index.formKey(word);
    if (formKey) overlay.set(formKey, '');
  }
  const areInUse = readTogether(emptied, (word) => overlay.scan(rangeUnder(index.listKey(word))).next());
  for (const [at, word] of emptied.entries()) {
    const formKey = !areInUse[at] && index.formKey(word);
    if (formKey) overlay.set(formKey, undefined);
  }
  if (growth.records === 0 && growth.words === 0) return;
  const totals = index.totalsWrite(grown(index.totals(overlay), growth));
  overlay.set(totals.key, totals.record);
}

/** The chunk that a record's posting falls in, if there is one. */
function chunkFor(view: View, listKey: Bytes, keys: Bytes): Entry[] {
  const cursor = view.scan({ low: listKey, high: `${listKey}${keys}\x00` }, true);
  return cursor.next() ? [{ key: cursor.key, record: cursor.record }] : [];
}
