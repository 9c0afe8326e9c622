/**
 * Entries in key order, as blocks, track indexes, track tables and log frames all hold them.
 *
 *     prefix   1 bit   set for a detail
 *              7 bits  how many bytes the key shares with the key before it
 *              3 bits  how many bytes of key follow
 *              5 bits  the record's length plus one, or 0 for a deletion
 *     counts   for each of those three numbers that has all its bits set: what to add to it
 *     key      the part that is not shared
 *     record
 *
 * A count is written seven bits to a byte, lowest first, with the top bit set on every byte but the last.
 */
import { assert, CarrelError } from '../../errors.js';
import { copyBytes, newBytes, sharedLength, type Bytes } from '../../values/bytes.js';
import type { WriteCursor } from '../merge.js';

const detailFlag = 0x80;
const sharedFull = 0x7f;
const suffixFull = 0x07;
const recordFull = 0x1f;
const longestPrefixBytes = 2 + 3 * 5;
/** V8 copies a shorter slice of a string. A longer one points into its parent, and keeps all of it alive. */
const shortestPointingSlice = 13;

export class EntryWriter {
  bytes = newBytes(1024);
  length = 0;
  /** The key that the next is compared with. Empty makes the next a base, written in full. */
  previous: Bytes = '';

  add(key: Bytes, record: Bytes | undefined, isDetail = false): void {
    const previous = this.previous;
    const shared = sharedLength(previous, key);
    const ascends =
      shared < key.length && (shared === previous.length || key.charCodeAt(shared) > previous.charCodeAt(shared));
    assert(ascends, 'keys that are not empty, in ascending order');

    const suffix = key.length - shared;
    const recordCode = record === undefined ? 0 : record.length + 1;
    const bytes = this.reserve(longestPrefixBytes + suffix + recordCode);
    let at = this.length;
    bytes[at++] = (isDetail ? detailFlag : 0) | Math.min(shared, sharedFull);
    bytes[at++] = (Math.min(suffix, suffixFull) << 5) | Math.min(recordCode, recordFull);
    if (shared >= sharedFull) at = writeCount(bytes, at, shared - sharedFull);
    if (suffix >= suffixFull) at = writeCount(bytes, at, suffix - suffixFull);
    if (recordCode >= recordFull) at = writeCount(bytes, at, recordCode - recordFull);
    at = writeBytes(bytes, at, key, shared);
    this.length = record === undefined ? at : writeBytes(bytes, at, record, 0);
    this.previous = key;
  }

  /** Forgets whatever was added after the first `length` bytes. The next entry is a base. */
  restart(length = 0): void {
    this.length = length;
    this.previous = '';
  }

  written(): Uint8Array {
    return new Uint8Array(this.bytes.buffer, this.bytes.byteOffset, this.length);
  }

  private reserve(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) {
      const grown = newBytes(2 * this.length + more);
      grown.set(this.written());
      this.bytes = grown;
    }
    return this.bytes;
  }
}

function writeCount(bytes: Uint8Array, at: number, count: number): number {
  for (; count >= 0x80; count >>>= 7) bytes[at++] = count | 0x80;
  bytes[at] = count;
  return at + 1;
}

function writeBytes(bytes: Uint8Array, at: number, source: Bytes, from: number): number {
  const areBytes = copyBytes(bytes, at, source, from);
  assert(areBytes, 'a byte string');
  return at + source.length - from;
}

export class EntryReader implements WriteCursor {
  record: Bytes | undefined = undefined;
  isDetail = false;
  /** The parts of the entry that `step` last passed. */
  shared = 0;
  suffixAt = 0;
  recordAt = 0;
  private isDeletion = false;

  /** Starts at `at`, where `key` is the key of the entry before. `place` names the bytes in messages. */
  constructor(
    private readonly text: Bytes,
    private readonly place: string,
    public at = 0,
    public key: Bytes = '',
  ) {}

  next(): boolean {
    if (!this.step()) return false;
    this.take(this.key);
    return true;
  }

  /**
   * Passes entries up to the first at or after `target`, which must lie after the current key. Gives how many bytes
   * that one has in common with the target, or -1 if there is none. Makes no string: an entry that shares more with its
   * forerunner than the target did is still too small, and one that shares less is already too great.
   */
  stepTo(target: Bytes): number {
    const text = this.text;
    let matched = sharedLength(this.key, target);
    while (this.step()) {
      if (this.shared > matched) continue;
      if (this.shared < matched) return this.shared;
      const end = this.recordAt;
      let at = this.suffixAt;
      for (; at < end && matched < target.length && text.charCodeAt(at) === target.charCodeAt(matched); at++) matched++;
      if (matched === target.length || (at < end && text.charCodeAt(at) > target.charCodeAt(matched))) return matched;
    }
    return -1;
  }

  /** Of the entry that was last passed. */
  get keyLength(): number {
    return this.shared + this.recordAt - this.suffixAt;
  }

  /** Passes one entry without making its key or record. */
  step(): boolean {
    const text = this.text;
    if (this.at >= text.length) return false;
    const first = text.charCodeAt(this.at);
    const second = text.charCodeAt(this.at + 1);
    this.at += 2;
    let shared = first & sharedFull;
    let suffix = second >> 5;
    let recordCode = second & recordFull;
    if (shared === sharedFull) shared += this.count();
    if (suffix === suffixFull) suffix += this.count();
    if (recordCode === recordFull) recordCode += this.count();
    this.isDetail = first >= detailFlag;
    this.isDeletion = recordCode === 0;
    this.shared = shared;
    this.suffixAt = this.at;
    this.recordAt = this.at + suffix;
    this.at = this.recordAt + (recordCode === 0 ? 0 : recordCode - 1);
    if (suffix === 0 || this.at > text.length) throw this.malformed();
    return true;
  }

  /** Makes the key and record, as strings that do not keep the block alive. `like` has the shared bytes. */
  take(like: Bytes): void {
    const { text, shared, suffixAt, recordAt } = this;
    if (shared > like.length) throw this.malformed();
    // V8 copies a joined string into one piece when it is first compared or sliced.
    this.key =
      shared === 0
        ? text[suffixAt] + text.slice(suffixAt + 1, recordAt)
        : like.slice(0, shared) + text.slice(suffixAt, recordAt);
    this.record = this.madeRecord();
  }

  /** Of the entry that was last passed. */
  madeRecord(): Bytes | undefined {
    const { text, recordAt, at } = this;
    if (this.isDeletion) return undefined;
    return at - recordAt < shortestPointingSlice ? text.slice(recordAt, at) : (' ' + text.slice(recordAt, at)).slice(1);
  }

  private count(): number {
    let count = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.text.charCodeAt(this.at++);
      count |= (byte & 0x7f) << shift;
      if (byte < 0x80) return count;
    }
    throw this.malformed();
  }

  private malformed(): CarrelError {
    return new CarrelError('damaged', `${this.place} is damaged: an entry is malformed`);
  }
}
