/** The words that one slip of the finger could have turned into the one that was typed. */
import { isSpelt } from './analyser.js';

/** A shorter word is one slip from too many others. */
const fewestLetters = 3;
const mostLetters = 30;
const latinLetters = [...'abcdefghijklmnopqrstuvwxyz'];
/** Unicode gives each alphabet a block that starts at a multiple of this. */
const blockSize = 128;

function alphabetOf(letters: readonly string[]): string[] {
  const foreign = letters.find((letter) => letter > '\x7f')?.codePointAt(0);
  if (foreign === undefined) return latinLetters;
  const first = foreign - (foreign % blockSize);
  const block = Array.from({ length: blockSize }, (_, at) => String.fromCodePoint(first + at));
  return block.filter((letter) => /[\p{Ll}\p{Lo}\p{M}]/u.test(letter));
}

/** With a letter left out, put in or changed, or two neighbours swapped. */
export function slipsOf(word: string): string[] {
  const letters = [...word];
  if (!isSpelt(word) || letters.length < fewestLetters || letters.length > mostLetters) return [];
  const alphabet = alphabetOf(letters);
  const slips = new Set<string>();
  for (let at = 0; at <= letters.length; at++) {
    const start = letters.slice(0, at).join('');
    const [here = '', next = ''] = letters.slice(at);
    const end = letters.slice(at + 2).join('');
    slips.add(start + next + end).add(start + next + here + end);
    for (const letter of alphabet) slips.add(start + letter + here + next + end).add(start + letter + next + end);
  }
  slips.delete(word);
  return [...slips];
}
