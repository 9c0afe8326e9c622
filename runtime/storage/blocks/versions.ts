/**
 * Every version of every key in one log. They are packed in one buffer, where the garbage collector has nothing to
 * trace. Each starts on a multiple of four bytes, and is known by that multiple.
 *
 *     a key      4 bytes  its latest version, negated for a deletion
 *                4 bytes  its length, and then the key
 *     a version  4 bytes  the version before it, negated for a deletion, or 0
 *                4 bytes  the record's length, and then the record
 */
import { bytesFromArray, copyBytes, newBytes, type Bytes } from '../../values/bytes.js';
import { KeyTrie, type KeptKeys } from '../key-trie.js';

const headerBytes = 8;

export class Versions implements KeptKeys {
  readonly keys: KeyTrie = new KeyTrie(this);
  /** Where the next will start. Nothing starts at 0, which can so stand for none. */
  end = 1;
  private bytes = newBytes(4096);
  private numbers = new Int32Array(this.bytes.buffer);

  /** An undefined record deletes. */
  add(key: Bytes, record: Bytes | undefined): void {
    const number = this.keys.enter(key, this.end);
    if (number === this.end) this.append(0, key);
    const version = this.append(this.numbers[number], record ?? '');
    this.numbers[number] = record === undefined ? -version : version;
  }

  /** A key's last version that starts before `end`, or 0. */
  versionOf(number: number, end: number): number {
    const { numbers } = this;
    let version = numbers[number];
    while (Math.abs(version) >= end) version = numbers[Math.abs(version)];
    return version;
  }

  /** The bytes of a key, or of a version that is no deletion. */
  bytesOf(number: number): Bytes {
    const start = 4 * number + headerBytes;
    return bytesFromArray(this.bytes, start, start + this.numbers[number + 1]);
  }

  is(number: number, key: Bytes): boolean {
    return this.numbers[number + 1] === key.length && this.sharedWith(number, key) === key.length;
  }

  sharedWith(number: number, key: Bytes): number {
    const { bytes } = this;
    const start = 4 * number + headerBytes;
    const length = Math.min(this.numbers[number + 1], key.length);
    let at = 0;
    while (at < length && bytes[start + at] === key.charCodeAt(at)) at++;
    return at;
  }

  codeAt(number: number, at: number): number {
    return at < this.numbers[number + 1] ? 0x100 | this.bytes[4 * number + headerBytes + at] : 0;
  }

  private append(link: number, text: Bytes): number {
    const number = this.end;
    const start = 4 * number + headerBytes;
    const { length } = text;
    this.end = (start + length + 3) >> 2;
    if (this.end > this.numbers.length) this.enlarge();
    const { bytes, numbers } = this;
    numbers[number] = link;
    numbers[number + 1] = length;
    copyBytes(bytes, start, text);
    return number;
  }

  private enlarge(): void {
    const larger = newBytes(16 * this.end);
    larger.set(this.bytes);
    this.bytes = larger;
    this.numbers = new Int32Array(larger.buffer);
  }
}
