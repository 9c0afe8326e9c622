/** UTF-8 into which a few bytes of something else have found their way, as when text is pasted from an older file. */
import { decodeUtf8, type Bytes } from '../../values/bytes.js';
import { quoted } from '../../values/value.js';
import { hexadecimal } from '../../wording.js';

/** The well-formed sequences of two to four bytes, from table 3-7 of the Unicode Standard. */
const sequence = [
  '[\\xc2-\\xdf][\\x80-\\xbf]',
  '(?:\\xe0[\\xa0-\\xbf]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf]|\\xed[\\x80-\\x9f])[\\x80-\\xbf]',
  '(?:\\xf0[\\x90-\\xbf]|[\\xf1-\\xf3][\\x80-\\xbf]|\\xf4[\\x80-\\x8f])[\\x80-\\xbf]{2}',
].join('|');
const beyondAscii = new RegExp(`((?:${sequence})+)|[\\x80-\\xff]`, 'g');

/** Windows-1252 from 80 to 9F. Above that it is the same as Unicode. */
const windowsSigns = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

export function hasUtf8Letters(bytes: Bytes): boolean {
  return new RegExp(sequence).test(bytes);
}

/**
 * A stray byte is read as Windows-1252, which is where most come from. That is a guess, so `stray` hears of the first in
 * words for a note.
 */
export function decodeWithStrays(bytes: Bytes, stray: (what: string) => void): string {
  let first: { byte: number; at: number } | undefined;
  let shrunk = 0;
  const text = bytes.replace(beyondAscii, (found, sound: Bytes | undefined, at: number) => {
    if (sound) {
      const letters = decodeUtf8(sound);
      shrunk += sound.length - letters.length;
      return letters;
    }
    const byte = found.charCodeAt(0);
    first ??= { byte, at: at - shrunk };
    return windowsSigns[byte - 0x80] ?? found;
  });
  if (first) {
    const word = /\p{L}{0,20}$/u.exec(text.slice(0, first.at))![0] + /^[^]\p{L}{0,20}/u.exec(text.slice(first.at))![0];
    stray(
      `has the byte ${hexadecimal(first.byte, 2)}, which is not UTF-8. It is read as in ${quoted(word)}: check that`,
    );
  }
  return text;
}
