/** The store's picture of itself, with each key put into words. */
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { PartReader, textPartStart } from '../../runtime/records/key-parts.js';
import { entryCountKey, entryKeys, wholeHistory } from '../../runtime/history/keys.js';
import { bookingSpace, counterSpace, entrySpace, requestSpace, spaceBytes } from '../../runtime/records/key-spaces.js';
import type { Schema } from '../../runtime/records/schema.js';
import { wordIndexOf } from '../../runtime/search/word-index.js';
import type { BlockStore } from '../../runtime/storage/blocks/block-store.js';
import type { EntryPicture, StorePicture } from '../../runtime/storage/blocks/inspect.js';
import type { Bytes } from '../../runtime/values/bytes.js';

export interface KeyMeaning {
  readonly kind: 'header' | 'detail' | 'booking' | 'index' | 'counter' | 'receipt';
  readonly text: string;
}

export interface StoredEntry extends KeyMeaning {
  /** Of its key and its record. */
  readonly bytes: number;
  readonly isDeletion: boolean;
}

export interface StoreMap extends StorePicture {
  readonly added: readonly StoredEntry[];
  /** For the first key of each block. */
  readonly meanings: ReadonlyMap<Bytes, KeyMeaning>;
}

function meaningOf(schema: Schema, key: Bytes): KeyMeaning {
  const kind = schema.kindOfKey(key);
  if (kind) return { kind: kind.header ? 'detail' : 'header', text: kind.describe(kind.keysFrom(key)) };
  const words = schema.kinds.map(wordIndexOf).find((each) => each && key.startsWith(each.space));
  if (words) {
    const word = key.startsWith(words.postingsRange.low) ? words.wordIn(words.listKeyIn(key)) : '';
    return { kind: 'index', text: `${words.kind.name} search ${word}`.trim() };
  }
  const index = schema.kinds.flatMap((each) => schema.indexesOn(each)).find(({ space }) => key.startsWith(space));
  if (index) {
    const filed = key[spaceBytes] === textPartStart ? new PartReader(key, spaceBytes).text() : '';
    return { kind: 'index', text: `${index.kind.name} ${index.table.name} ${filed.replace(/\p{C}+/gu, ' ')}`.trim() };
  }
  const booked = schema.kinds.find(({ file }) => key.startsWith(bookingSpace(file.number)));
  if (booked) return { kind: 'booking', text: `Days taken on ${booked.describe(booked.keysFrom(key))}` };
  if (key === entryCountKey) return { kind: 'counter', text: 'The last entry of the history' };
  if (key.startsWith(entrySpace)) return { kind: 'receipt', text: `Entry ${entryKeys.numberIn(key)} of the history` };
  if (key >= wholeHistory.low && key < wholeHistory.high) return { kind: 'index', text: 'A list of the history' };
  if (key.startsWith(counterSpace)) {
    const file = schema.tables.files.find(({ number }) => number === key.charCodeAt(spaceBytes));
    const field = file?.fields.find((each) => each.number === key.charCodeAt(spaceBytes + 1));
    return { kind: 'counter', text: `The last ${field?.name ?? 'number'} given out` };
  }
  return { kind: 'receipt', text: key.startsWith(requestSpace) ? 'The answer to a request' : 'The age of an answer' };
}

function storedEntry(schema: Schema, { key, recordBytes }: EntryPicture): StoredEntry {
  return { ...meaningOf(schema, key), bytes: key.length + (recordBytes ?? 0), isDeletion: recordBytes === null };
}

export function storeMap({ schema, store }: OpenLibrary): StoreMap {
  const picture = (store as BlockStore).inspect();
  const blocks = picture.runs.flatMap(({ tracks }) => tracks.flatMap((track) => track.blocks));
  return {
    ...picture,
    added: picture.additions.entries.map((entry) => storedEntry(schema, entry)),
    meanings: new Map(blocks.map(({ base }) => [base, meaningOf(schema, base)])),
  };
}

export function blockEntries({ schema, store }: OpenLibrary, run: string, block: number): StoredEntry[] {
  return (store as BlockStore).inspectBlock(run, block).map((entry) => storedEntry(schema, entry));
}
