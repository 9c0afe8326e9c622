/** Runs of bits in a record. Bit 0 is the top bit of the first byte. */
import type { Bytes } from '../../values/bytes.js';

export function bitsIn(bytes: Bytes, start: number, width: number): number {
  let value = 0;
  for (let bit = start; bit < start + width; bit++)
    value = 2 * value + ((bytes.charCodeAt(bit >> 3) >> (~bit & 7)) & 1);
  return value;
}

/** Changes the `length` characters that start at a bit, which need not be the first of a byte. */
export function withCharacters(bytes: Bytes, start: number, length: number, change: (text: string) => string): Bytes {
  const first = start >> 3;
  const shift = start & 7;
  if (shift === 0)
    return bytes.slice(0, first) + change(bytes.slice(first, first + length)) + bytes.slice(first + length);
  const text = change(String.fromCharCode(...Array.from({ length }, (_, at) => bitsIn(bytes, start + 8 * at, 8))));
  let changed = bytes.slice(0, first);
  let carried = bytes.charCodeAt(first) >> (8 - shift);
  for (let at = 0; at < length; at++) {
    changed += String.fromCharCode(((carried << (8 - shift)) | (text.charCodeAt(at) >> shift)) & 0xff);
    carried = text.charCodeAt(at);
  }
  const last = (carried << (8 - shift)) | (bytes.charCodeAt(first + length) & (0xff >> shift));
  return changed + String.fromCharCode(last & 0xff) + bytes.slice(first + length + 1);
}
