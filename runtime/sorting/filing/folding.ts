/**
 * Word-by-word keys. A key is UTF-8, so that one is found inside another only at the start of a character:
 *
 *   20           a run of spaces and punctuation
 *   30-39        digits
 *   41-5F        with `numbers`, the length of the run of digits that follows
 *   61-7A        a to z
 *   U+0080 on    the letters of `alphabet`, in its order
 *   the rest     other scripts, in Unicode order
 */
import { arrayFromBytes, bytesFromArray, encodeUtf8, type Bytes } from '../../values/bytes.js';
import { casePairs, cyrillicOrder, ignored, separators, shiftedRuns, variants } from './folding-table.js';

const { fromCharCode, fromCodePoint } = String;
const space = 0x20;
/** In the ASCII table: the character has no single byte, so the general path must deal with it. */
const notSimple = 0xff;
/** No character files as more bytes than this: Ⅷ is viii. */
const mostBytesPerUnit = 4;
const firstAlphabetLetter = 0x80;
const firstCyrillicLetter = 0x400;

function standardFolds(): Map<number, string> {
  const folds = new Map<number, string>();
  for (const [first, last] of separators) for (let code = first; code <= last; code++) folds.set(code, ' ');
  for (const [first, last] of ignored) for (let code = first; code <= last; code++) folds.set(code, '');
  for (const [first, last, to] of shiftedRuns) {
    for (let code = first; code <= last; code++) folds.set(code, fromCharCode(to + code - first));
  }
  for (const [first, last] of casePairs) {
    for (let code = first; code < last; code += 2) folds.set(code, fromCharCode(code + 1));
  }
  const ranks = new Map([...cyrillicOrder].map((letter, rank) => [letter, fromCharCode(firstCyrillicLetter + rank)]));
  for (const [letter, rank] of ranks) folds.set(letter.charCodeAt(0), rank);
  for (const item of variants.trim().split(/\s+/)) {
    const [letters, characters] = item.split('=');
    const folded = [...letters].map((letter) => ranks.get(letter) ?? letter).join('');
    for (const character of characters) folds.set(character.charCodeAt(0), folded);
  }
  return folds;
}

let standard: Map<number, string> | undefined;

/** Folds text for one alphabet. */
export class Folding {
  /** What each character met so far files as. */
  private readonly known = new Map<number, Bytes>();
  /** The byte for each ASCII character, or 0 where it counts for nothing. */
  private readonly ascii = new Uint8Array(0x80);
  private buffer = arrayFromBytes(' '.repeat(1024));

  constructor(alphabet = '') {
    [...alphabet].forEach((letter, rank) => {
      // Unicode promises never to part or to make a pair of cases, so these two calls are safe for stored keys.
      for (const form of [letter, letter.toLowerCase(), letter.toUpperCase()]) {
        if ([...form].length > 1) continue;
        this.known.set(form.codePointAt(0)!, encodeUtf8(fromCharCode(firstAlphabetLetter + rank)));
      }
    });
    for (let code = 0; code < 0x80; code++) {
      const bytes = this.bytesOf(code);
      this.ascii[code] = bytes.length > 1 ? notSimple : bytes.charCodeAt(0) || 0;
    }
  }

  /** The key of the text from `start` on. It may begin with a space, but never ends with one. */
  key(text: string, start = 0): Bytes {
    const room = text.length * mostBytesPerUnit;
    if (room > this.buffer.length) this.buffer = arrayFromBytes(' '.repeat(room));
    const { ascii, buffer } = this;
    let length = 0;
    let last = 0;
    let changes = 0;
    for (let at = start; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      const byte = unit < 0x80 ? ascii[unit] : notSimple;
      changes |= (byte ^ unit) | (unit >> 7);
      if (byte !== notSimple) {
        if (byte > space || (byte === space && last !== space)) last = buffer[length++] = byte;
        continue;
      }
      const code = text.codePointAt(at)!;
      if (code > 0xffff) at++;
      const bytes = this.bytesOf(code);
      if (bytes === ' ' && last === space) continue;
      for (let index = 0; index < bytes.length; index++) last = buffer[length++] = bytes.charCodeAt(index);
    }
    if (last === space) length--;
    // A barcode is often its own key.
    return changes === 0 && length === text.length ? text : bytesFromArray(buffer, 0, length);
  }

  /** Where the first letter or digit from `start` on is, or else the text's length. */
  wordStart(text: string, start = 0): number {
    let at = start;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit < 0x80 ? this.ascii[unit] > space : this.bytesOf(unit) > ' ') break;
    }
    return at;
  }

  private bytesOf(code: number): Bytes {
    let bytes = this.known.get(code);
    if (bytes === undefined) {
      standard ??= standardFolds();
      bytes = encodeUtf8(standard.get(code) ?? fromCodePoint(code));
      this.known.set(code, bytes);
    }
    return bytes;
  }
}

const longestShortNumber = 30;

/** A run of digits, so that it compares by value: its length, and then the digits without leading zeros. */
export function byValue(digits: string): Bytes {
  const significant = digits.replace(/^0+(?=\d)/, '');
  const extra = significant.length - 1;
  const long = '_'.repeat(Math.floor(extra / longestShortNumber));
  return long + fromCharCode(0x41 + (extra % longestShortNumber)) + significant;
}
