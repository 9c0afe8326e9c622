import { type Bytes, bytesFromArray } from '../../values/bytes.js';
import type { Write } from '../store.js';
import type { Cached } from './cache.js';
import { EntryReader } from './entries.js';

const entriesPerMark = 8;

/** How many of the sorted `keys` come before `key`. */
export function countBefore(keys: readonly Bytes[], key: Bytes): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position of the last of the sorted `keys` that is not after `key`, or -1. */
export function lastUpTo(keys: readonly Bytes[], key: Bytes): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >> 1;
    if (keys[middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Places at which reading can start, each with the key of the entry before it. They cut a span into stretches. */
interface Marks {
  readonly keys: Bytes[];
  readonly positions: number[];
}

/**
 * The entries of a span, kept packed. Each key depends on the one before, so a span that is searched more than once
 * gets marks to search among. Keeping them in memory alone costs the disk nothing.
 */
export class Span implements Cached {
  used = false;
  private marks: Marks | undefined = undefined;
  private searched = false;

  constructor(
    readonly text: Bytes,
    private readonly place: string,
  ) {}

  get memoryBytes(): number {
    return 2 * this.text.length + 300;
  }

  reader(): EntryReader {
    return new EntryReader(this.text, this.place);
  }

  /** A reader that has a short way to go to `key`. */
  readerBefore(key: Bytes): EntryReader {
    const reader = this.searched && key !== '' ? this.readerOf(this.stretchBefore(key)) : this.reader();
    this.searched = true;
    return reader;
  }

  /** The last stretch that may hold keys before `key`. */
  stretchBefore(key: Bytes): number {
    return countBefore(this.marked().keys, key) - 1;
  }

  /** Unpacks a stretch, which is how entries are read backwards. */
  unpack(stretch: number): Write[] {
    const end = this.marked().positions[stretch + 1];
    const reader = this.readerOf(stretch);
    const writes: Write[] = [];
    while (reader.at < end && reader.next()) writes.push({ key: reader.key, record: reader.record });
    return writes;
  }

  private readerOf(stretch: number): EntryReader {
    const { keys, positions } = this.marked();
    return new EntryReader(this.text, this.place, positions[stretch], keys[stretch]);
  }

  private marked(): Marks {
    return (this.marks ??= findMarks(this.text, this.reader()));
  }
}

let keyBytes = new Uint8Array(256);

function findMarks(text: Bytes, reader: EntryReader): Marks {
  const keys = [''];
  const positions = [0];
  for (let passed = 1; reader.step() && reader.at < text.length; passed++) {
    // No key is longer than the span that spells it out.
    if (keyBytes.length < text.length) keyBytes = new Uint8Array(text.length);
    let length = reader.shared;
    for (let at = reader.suffixAt; at < reader.recordAt; at++) keyBytes[length++] = text.charCodeAt(at);
    // Long keys are marked less often, so that marks never outweigh the span.
    if (passed < entriesPerMark || length > reader.at - positions[positions.length - 1]) continue;
    keys.push(bytesFromArray(keyBytes, 0, length));
    positions.push(reader.at);
    passed = 0;
  }
  positions.push(text.length);
  return { keys, positions };
}
