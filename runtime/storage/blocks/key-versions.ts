/**
 * Every version of every key in one log, found by hash. They are packed in one buffer, where a look-up touches two
 * places in memory and the garbage collector has nothing to trace.
 *
 *     4 bytes  the number of the commit
 *     4 bytes  where the key's version before this one starts, or 0
 *     4 bytes  the key's length
 *     4 bytes  the record's length plus one, or 0 for a deletion
 *     key, record
 */
import { bytesFromArray, newBytes, type Bytes } from '../../values/bytes.js';
import { newSalt, numbersIn } from './checksum.js';

const commitAt = 0;
const olderAt = 4;
const keyLengthAt = 8;
const recordCodeAt = 12;
const headerBytes = 16;
const firstSlots = 256;

export class KeyVersions {
  /** Where the first version of each key starts, in order of arrival. */
  readonly arrivals: number[] = [];
  private bytes = newBytes(4096);
  private numbers = numbersIn(this.bytes);
  /** No version starts at 0, which can so stand for none. */
  private used = 1;
  /** Open addressing. A slot is two numbers: a key's hash, and where its latest version starts. */
  private slots = new Int32Array(2 * firstSlots);
  /** So that nobody can choose keys that collide. */
  private readonly seed = newSalt() | 0;

  /** An undefined record deletes. No commit may be earlier than the one before. */
  add(key: Bytes, record: Bytes | undefined, commit: number): void {
    const hash = this.hashOf(key);
    const slot = this.slotOf(key, hash);
    const start = this.reserve(headerBytes + key.length + (record?.length ?? 0));
    const { bytes, numbers, slots } = this;
    const older = slots[slot + 1];
    numbers.setUint32(start + commitAt, commit);
    numbers.setUint32(start + olderAt, older);
    numbers.setUint32(start + keyLengthAt, key.length);
    numbers.setUint32(start + recordCodeAt, record === undefined ? 0 : record.length + 1);
    let at = start + headerBytes;
    for (let index = 0; index < key.length; index++) bytes[at++] = key.charCodeAt(index);
    for (let index = 0; record && index < record.length; index++) bytes[at++] = record.charCodeAt(index);
    slots[slot] = hash;
    slots[slot + 1] = start;
    if (older === 0 && 4 * this.arrivals.push(start) > slots.length) this.addSlots();
  }

  /** The record as `commit` left it; null if it was deleted; undefined if nothing had been said of it. */
  get(key: Bytes, commit: number): Bytes | null | undefined {
    const { numbers } = this;
    let start = this.slots[this.slotOf(key, this.hashOf(key)) + 1];
    while (start !== 0 && numbers.getUint32(start + commitAt) > commit) start = numbers.getUint32(start + olderAt);
    if (start === 0) return undefined;
    const code = numbers.getUint32(start + recordCodeAt);
    const recordStart = start + headerBytes + key.length;
    return code === 0 ? null : bytesFromArray(this.bytes, recordStart, recordStart + code - 1);
  }

  keyAt(start: number): Bytes {
    const keyStart = start + headerBytes;
    return bytesFromArray(this.bytes, keyStart, keyStart + this.numbers.getUint32(start + keyLengthAt));
  }

  private hashOf(key: Bytes): number {
    let hash = this.seed;
    for (let at = 0; at < key.length; at++) {
      hash = Math.imul(hash ^ key.charCodeAt(at), 0x2c1b3c6d);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The key's slot, or the empty one where it would go. */
  private slotOf(key: Bytes, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0 || (slots[slot] === hash && this.hasKey(slots[slot + 1], key))) return slot;
    }
  }

  private hasKey(start: number, key: Bytes): boolean {
    if (this.numbers.getUint32(start + keyLengthAt) !== key.length) return false;
    for (let at = 0; at < key.length; at++)
      if (this.bytes[start + headerBytes + at] !== key.charCodeAt(at)) return false;
    return true;
  }

  private reserve(size: number): number {
    const start = this.used;
    this.used += size;
    if (this.used > this.bytes.length) {
      const larger = newBytes(4 * this.used);
      larger.set(this.bytes.subarray(0, start));
      this.bytes = larger;
      this.numbers = numbersIn(larger);
    }
    return start;
  }

  private addSlots(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
