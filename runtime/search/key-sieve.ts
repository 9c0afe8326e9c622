/** Rules out most of the keys that are not in a set, with no string made or looked up. It never rules out one that is. */
import type { Bytes } from '../values/bytes.js';

/** About one key in this many gets through wrongly. */
const bitsPerKey = 16;

/** FNV-1a, over part of a string. */
export function hashOf(bytes: Bytes, start = 0, end = bytes.length): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

export class KeySieve {
  private readonly bits: Int32Array;
  private readonly mask: number;

  constructor(keyCount: number) {
    this.bits = new Int32Array(2 ** Math.ceil(Math.log2(1 + (keyCount * bitsPerKey) / 32)));
    this.mask = this.bits.length - 1;
  }

  add(hash: number): void {
    this.bits[(hash >>> 5) & this.mask] |= 1 << (hash & 31);
  }

  mayHave(hash: number): boolean {
    return (this.bits[(hash >>> 5) & this.mask] & (1 << (hash & 31))) !== 0;
  }
}
