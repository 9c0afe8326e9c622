/**
 * Values as parts of a key. Byte order is value order, and no part is the start of another, so parts can be joined.
 * A number's part does not depend on its field's width.
 *
 *   00              absent
 *   01-07 + 7-1 bytes   a negative number, the longest first, each byte complemented
 *   10-F7           0 to 231
 *   F8-FE + 1-7 bytes   a larger number
 *   08 text 00      text, as its filing key (which has no zero byte) or as UTF-8
 *
 * So no part starts with FF, and a prefix with FF after it lies beyond every key that has that prefix.
 */
import { filingKey } from '../sorting/filing/filing.js';
import type { Filing } from '../tables/descriptors.js';
import type { Scalar, ValueType } from '../values/constraints.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';

const absentPart = '\x00';
export const textPartStart = '\x08';
const smallBase = 0x10;
const largeBase = 0xf7;
const { fromCharCode } = String;

export function numberPart(value: number): Bytes {
  if (value >= 0) {
    if (value <= largeBase - smallBase) return fromCharCode(smallBase + value);
    if (value < 0x100) return fromCharCode(largeBase + 1, value);
    if (value < 0x10000) return fromCharCode(largeBase + 2, value >> 8, value & 0xff);
    if (value < 0x1000000) return fromCharCode(largeBase + 3, value >> 16, (value >> 8) & 0xff, value & 0xff);
  }
  const bytes: number[] = [];
  for (let rest = Math.abs(value); rest > 0; rest = Math.floor(rest / 256)) {
    bytes.unshift(value < 0 ? 0xff - (rest % 256) : rest % 256);
  }
  return fromCharCode(value < 0 ? 8 - bytes.length : largeBase + bytes.length, ...bytes);
}

export function rawTextPart(text: string): Bytes {
  return `${textPartStart}${encodeUtf8(text)}\x00`;
}

export type PartWriter = (value: Scalar | undefined) => Bytes;

/** Writes the part that orders a value. Texts that file alike get the same part. */
export function orderingPart(type: ValueType, filing?: Filing, descending = false): PartWriter {
  const part = presentPart(type, filing);
  const ascending: PartWriter = (value) => (value === undefined ? absentPart : part(value));
  return descending ? (value) => complement(ascending(value)) : ascending;
}

const textKeyParts = new Map<string, PartWriter>();

/**
 * Text in a record's own key is its filing key, which orders it, and then the text itself, which identifies it. Files
 * often share a key, such as a barcode, so those that file it alike share a writer, which remembers its latest.
 */
export function textKeyPart(type: ValueType, filing: Filing | undefined): PartWriter {
  const signature = JSON.stringify(filing ?? null);
  let part = textKeyParts.get(signature);
  if (part) return part;
  const ordering = orderingPart(type, filing);
  let latestText: Scalar | undefined | null = null;
  let latestPart: Bytes = '';
  part = (text): Bytes => {
    if (text !== latestText) {
      latestPart = ordering(text) + rawTextPart(text as string);
      latestText = text;
    }
    return latestPart;
  };
  textKeyParts.set(signature, part);
  return part;
}

function presentPart({ kind }: ValueType, filing?: Filing): (value: Scalar) => Bytes {
  if (kind === 'flag') return (value) => numberPart(Number(value));
  if (kind !== 'text' && kind !== 'code') return numberPart as (value: Scalar) => Bytes;
  if (!filing) return rawTextPart as (value: Scalar) => Bytes;
  const keyOf = filingKey(filing);
  return (value) => `${textPartStart}${keyOf(value as string)}\x00`;
}

/** Reverses the order of parts. */
export function complement(part: Bytes): Bytes {
  let result = '';
  for (let at = 0; at < part.length; at++) result += fromCharCode(0xff - part.charCodeAt(at));
  return result;
}

/** Reads ascending parts, one after another. */
export class PartReader {
  constructor(
    private readonly bytes: Bytes,
    public at: number,
  ) {}

  number(): number {
    const first = this.bytes.charCodeAt(this.at++);
    if (first >= smallBase && first <= largeBase) return first - smallBase;
    const negative = first < smallBase;
    let size = 0;
    for (let count = negative ? 8 - first : first - largeBase; count > 0; count--) {
      const byte = this.bytes.charCodeAt(this.at++);
      size = size * 256 + (negative ? 0xff - byte : byte);
    }
    return negative ? -size : size;
  }

  /** A part that `rawTextPart` wrote. */
  text(): string {
    const start = this.at + 1;
    this.skip();
    return decodeUtf8(this.bytes.slice(start, this.at - 1));
  }

  /** A part that `orderingPart` wrote with no filing. */
  scalar({ kind }: ValueType): Scalar {
    if (kind === 'text' || kind === 'code') return this.text();
    return kind === 'flag' ? this.number() === 1 : this.number();
  }

  skip(): void {
    const first = this.bytes[this.at];
    if (first === absentPart) this.at++;
    else if (first !== textPartStart) this.number();
    else this.at = this.bytes.indexOf('\x00', this.at) + 1 || this.bytes.length;
  }

  get atEnd(): boolean {
    return this.at >= this.bytes.length;
  }
}
