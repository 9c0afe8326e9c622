/** Puts Hebrew and Arabic in the order in which they are seen, within a line that runs from left to right. */
import type { Columns } from '../layout/columns.js';

/** Columns of a value that are set together. */
interface DirectionRun {
  readonly start: number;
  readonly end: number;
  /** Where it is set, in columns from the start of the value. */
  readonly offset: number;
  readonly rightToLeft: boolean;
}

const rightToLeft = /^[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const mirrors: Record<string, string> = { '(': ')', ')': '(', '[': ']', ']': '[', '«': '»', '»': '«' };

/** A letter for each column: D for a digit, R and L for letters by their direction, and N for anything else. */
function classesOf(text: Columns): string {
  return Array.from(text, (character) => {
    if (/^\p{Nd}/u.test(character)) return 'D';
    if (rightToLeft.test(character)) return 'R';
    return /^\p{L}/u.test(character) ? 'L' : 'N';
  }).join('');
}

/** A right-to-left passage is turned about as a whole, but the numbers in it still read from the left. */
export function stretchesOf(text: Columns): DirectionRun[] {
  const stretches: DirectionRun[] = [];
  let done = 0;
  const straight = (end: number): void => {
    if (end > done) stretches.push({ start: done, end, offset: done, rightToLeft: false });
  };
  for (const { 0: passage, index: first } of classesOf(text).matchAll(/R(?:[^L]*R)?/g)) {
    straight(first);
    done = first + passage.length;
    for (const { 0: part, index } of passage.matchAll(/D(?:[^R]*D)?|[^D]+/g)) {
      const start = first + index;
      const end = first + index + part.length;
      stretches.push({ start, end, offset: first + done - end, rightToLeft: part[0] !== 'D' });
    }
  }
  straight(text.length);
  return stretches;
}

/** Brackets face the other way in right-to-left text. */
export function mirrored(text: string): string {
  return text.replace(/[()[\]«»]/g, (bracket) => mirrors[bracket]);
}
