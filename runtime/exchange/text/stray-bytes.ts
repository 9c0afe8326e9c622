/** UTF-8 into which a few bytes of something else have found their way, as when text is pasted from an older file. */
import { bytesFromArray, decodeUtf8, type Bytes } from '../../values/bytes.js';
import { quoted } from '../../values/value.js';
import { hexadecimal } from '../../wording.js';
import type { Input } from '../input.js';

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

/** A line that is no longer is decoded whole, so that a note can quote its words. */
const usualLineBytes = 4096;

/** Where to stop until the next chunk: after a line or, in a long one, before a character or CRLF that may be unfinished. */
function endOfWhole(bytes: Bytes): number {
  const lineEnd = bytes.lastIndexOf('\n') + 1;
  return lineEnd > 0 || bytes.length < usualLineBytes
    ? lineEnd
    : bytes.length - (/[\xc2-\xf4][\x80-\xbf]{0,2}$|\r$/.exec(bytes.slice(-3))?.[0].length ?? 0);
}

/** The text of such an input, in pieces. `stray` hears of each line that has a stray byte. */
export async function* piecesWithStrays(
  input: Input,
  stray: (line: number, what: string) => void,
): AsyncIterable<string> {
  let line = 1;
  let rest = '';
  let isFirst = true;
  const decoded = (bytes: Bytes): string => {
    const lines = (isFirst ? bytes.replace(/^\xef\xbb\xbf/, '') : bytes).match(/[^\r\n]*(\r\n?|\n)|[^\r\n]+/g) ?? [];
    isFirst &&= bytes === '';
    const texts = lines.map((each) => {
      const text = decodeWithStrays(each, (what) => stray(line, what));
      line += Number(each.endsWith('\n') || each.endsWith('\r'));
      return text;
    });
    return texts.join('');
  };
  for await (const chunk of input.chunks()) {
    const bytes = rest + bytesFromArray(chunk);
    const end = endOfWhole(bytes);
    rest = bytes.slice(end);
    yield decoded(bytes.slice(0, end));
  }
  yield decoded(rest);
}
