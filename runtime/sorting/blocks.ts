/**
 * Sorted entries travel in blocks. A block is whole entries, one after another:
 *
 *   key length (4 bytes, big-endian), record length (the same), key, record
 */
import type { Entry } from '../storage/store.js';
import { arrayFromBytes, bytesFromArray, type Bytes } from '../values/bytes.js';

export const lengthsBytes = 8;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function packBlock(entries: readonly Entry[]): Uint8Array {
  const room = '\x00'.repeat(lengthsBytes);
  const block = arrayFromBytes(entries.map(({ key, record }) => room + key + record).join(''));
  const view = viewOf(block);
  let at = 0;
  for (const { key, record } of entries) {
    view.setUint32(at, key.length);
    view.setUint32(at + 4, record.length);
    at += lengthsBytes + key.length + record.length;
  }
  return block;
}

/** Steps through the entries of a series of blocks. Each block need last only until the next is asked for. */
export class SortBlockReader {
  private view = viewOf(new Uint8Array(0));
  /** The whole block as one string, since slicing it is far cheaper than making a string for each entry. */
  private text: Bytes = '';
  private keyStart = 0;
  private keyEnd = 0;
  private end = 0;

  constructor(
    private readonly blocks: Iterator<Uint8Array>,
    /** Of two equal keys, the one from the reader of lower rank comes first. */
    private readonly rank: number,
  ) {}

  next(): boolean {
    if (this.end === this.text.length) {
      const block = this.blocks.next();
      if (block.done) return false;
      this.view = viewOf(block.value);
      this.text = bytesFromArray(block.value);
      this.end = 0;
    }
    const { view, end: at } = this;
    this.keyStart = at + lengthsBytes;
    this.keyEnd = this.keyStart + view.getUint32(at);
    this.end = this.keyEnd + view.getUint32(at + 4);
    return true;
  }

  entry(): Entry {
    return { key: this.text.slice(this.keyStart, this.keyEnd), record: this.text.slice(this.keyEnd, this.end) };
  }

  /** Compares bytes in place: V8 leaves its fast path to compare strings that are slices. */
  precedes(other: SortBlockReader): boolean {
    const { view, keyStart } = this;
    const { view: otherView, keyStart: otherStart } = other;
    const length = this.keyEnd - keyStart;
    const otherLength = other.keyEnd - otherStart;
    const shorter = Math.min(length, otherLength);
    let at = 0;
    while (at + 4 <= shorter && view.getInt32(keyStart + at) === otherView.getInt32(otherStart + at)) at += 4;
    for (; at < shorter; at++) {
      const difference = view.getUint8(keyStart + at) - otherView.getUint8(otherStart + at);
      if (difference !== 0) return difference < 0;
    }
    return length === otherLength ? this.rank < other.rank : length < otherLength;
  }
}
