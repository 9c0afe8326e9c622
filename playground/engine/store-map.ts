/** The store's picture of itself, with each key put into words. */
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { PartReader, textPartStart } from '../../runtime/records/key-parts.js';
import { bookingSpace, counterSpace, requestSpace, spaceBytes } from '../../runtime/records/key-spaces.js';
import type { Schema } from '../../runtime/records/schema.js';
import type { BlockStore } from '../../runtime/storage/blocks/block-store.js';
import type { StorePicture } from '../../runtime/storage/blocks/inspect.js';
import type { Bytes } from '../../runtime/values/bytes.js';

export interface KeyMeaning {
  readonly kind: 'header' | 'detail' | 'booking' | 'index' | 'counter' | 'receipt';
  readonly text: string;
}

export interface StoreMap extends StorePicture {
  /** For each addition's key, and the first key of each block. */
  readonly meanings: ReadonlyMap<Bytes, KeyMeaning>;
}

function meaningOf(schema: Schema, key: Bytes): KeyMeaning {
  const kind = schema.kindOfKey(key);
  if (kind) return { kind: kind.header ? 'detail' : 'header', text: kind.describe(kind.keysFrom(key)) };
  const index = schema.kinds.flatMap((each) => schema.indexesOn(each)).find(({ space }) => key.startsWith(space));
  if (index) {
    const filed = key[spaceBytes] === textPartStart ? new PartReader(key, spaceBytes).text() : '';
    return { kind: 'index', text: `${index.kind.name} ${index.table.name} ${filed.replace(/\p{C}+/gu, ' ')}`.trim() };
  }
  const booked = schema.kinds.find(({ file }) => key.startsWith(bookingSpace(file.number)));
  if (booked) return { kind: 'booking', text: `Days taken on ${booked.describe(booked.keysFrom(key))}` };
  if (key.startsWith(counterSpace)) {
    const file = schema.tables.files.find(({ number }) => number === key.charCodeAt(spaceBytes));
    const field = file?.fields.find(({ EFLDNUM }) => EFLDNUM === key.charCodeAt(spaceBytes + 1));
    return { kind: 'counter', text: `The last ${field?.EFLDNAM ?? 'number'} given out` };
  }
  return { kind: 'receipt', text: key.startsWith(requestSpace) ? 'The answer to a request' : 'The age of an answer' };
}

export function storeMap({ schema, store }: OpenLibrary): StoreMap {
  const picture = (store as BlockStore).inspect();
  const keys = [
    ...picture.additions.entries.map(({ key }) => key),
    ...picture.runs.flatMap(({ tracks }) => tracks.flatMap(({ blocks }) => blocks.map(({ base }) => base))),
  ];
  return { ...picture, meanings: new Map(keys.map((key) => [key, meaningOf(schema, key)])) };
}
