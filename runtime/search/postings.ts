/**
 * A posting says that one record has one word. A word's postings are in the order of their records' keys, and are
 * stored in chunks, so that a search reads a hundred at a time and a write changes only the chunk that it falls in.
 *
 *   chunk     how many postings, how many of them are first forms, the postings
 *   posting   the length of the record's keys, those keys, 2 × frequency + 1 for a first form, the record's length
 *
 * Each number is a key part.
 */
import { numberPart, PartReader } from '../records/key-parts.js';
import type { Bytes } from '../values/bytes.js';
import { hashOf } from './key-sieve.js';

/** A chunk ends with the posting that takes it past this. */
export const chunkBytes = 800;

export interface Occurrence {
  /** How often the record has any word with this one's stem, each time counted by its field's weight. */
  readonly frequency: number;
  /** True of just one of the record's words with that stem, so that the records with a stem can be counted. */
  readonly isFirstForm: boolean;
  /** How many words the record has. */
  readonly length: number;
}

export interface Posting {
  /** The record's key, without its key space. */
  readonly keys: Bytes;
  /** Packed. */
  readonly occurrence: Bytes;
}

export function packOccurrence({ frequency, isFirstForm, length }: Occurrence): Bytes {
  return numberPart(2 * frequency + Number(isFirstForm)) + numberPart(length);
}

export function packChunk(postings: readonly Posting[]): Bytes {
  let firstForms = 0;
  const parts = postings.map(({ keys, occurrence }) => {
    firstForms += new PartReader(occurrence, 0).number() % 2;
    return numberPart(keys.length) + keys + occurrence;
  });
  return numberPart(postings.length) + numberPart(firstForms) + parts.join('');
}

export function unpackChunk(chunk: Bytes): Posting[] {
  const postings: Posting[] = [];
  for (const reader = new ChunkReader(chunk); reader.next();) {
    postings.push({ keys: reader.keys, occurrence: reader.occurrence });
  }
  return postings;
}

/** Steps through a chunk. The fields hold the current posting once `next` has returned true. */
export class ChunkReader {
  readonly count: number;
  readonly firstForms: number;
  frequency = 0;
  length = 0;
  private readonly parts: PartReader;
  private keysStart = 0;
  private occurrenceStart = 0;

  constructor(private readonly chunk: Bytes) {
    this.parts = new PartReader(chunk, 0);
    this.count = this.parts.number();
    this.firstForms = this.parts.number();
  }

  next(): boolean {
    const { parts } = this;
    if (parts.atEnd) return false;
    const keyLength = Math.max(parts.number(), 0);
    this.occurrenceStart = parts.at + keyLength;
    this.keysStart = parts.at;
    parts.at = this.occurrenceStart;
    this.frequency = Math.floor(parts.number() / 2);
    this.length = parts.number();
    return true;
  }

  get keys(): Bytes {
    return this.chunk.slice(this.keysStart, this.occurrenceStart);
  }

  get keysHash(): number {
    return hashOf(this.chunk, this.keysStart, this.occurrenceStart);
  }

  get occurrence(): Bytes {
    return this.chunk.slice(this.occurrenceStart, this.parts.at);
  }
}
