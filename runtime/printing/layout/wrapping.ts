/** Breaks a value into lines, and shortens it to a number of them. */
import type { Placement } from '../../tables/reports.js';
import { joinColumns, type Columns } from './columns.js';

/** The columns free in each line of a value, counting lines from 0. */
type Room = (line: number) => number;

const joining = /^[-‐–—/,;]/;
const punctuation = /^\p{P}/u;
const letter = /^\p{L}/u;
const opening = /^[\p{Ps}\p{Pi}]/u;
const ellipsis = '…';

/** Whether a line may end before column `at`: at a space, between joined words, or beside a wide character. */
function breaksWell(text: Columns, at: number): boolean {
  const before = text[at - 1];
  const after = text[at];
  if (after === ' ' || before === ' ') return true;
  if (after === '') return false;
  if (before === '' || text[at + 1] === '') {
    return (!punctuation.test(after) || opening.test(after)) && !opening.test(before || text[at - 2]);
  }
  return joining.test(before) && at > 1 && text[at - 2] !== ' ' && letter.test(after);
}

/** Where a line that starts at `start` ends. Numbers, dates and initials are parted only if nothing better is there. */
function lineEnd(text: Columns, start: number, room: number): number {
  const limit = Math.min(start + room, text.length);
  for (let at = start; at <= limit; at++) if (text[at] === '\n') return at;
  if (limit === text.length) return limit;
  for (let at = limit; at > start; at--) if (breaksWell(text, at)) return at;
  for (let at = limit; at > start + 1; at--) if (punctuation.test(text[at - 1]) && text[at] !== '') return at;
  for (let at = limit; at > start; at--) if (text[at] !== '') return at;
  return characterEnd(text, start + 1);
}

/** The first place from `from` on that is not inside a wide character. */
function characterEnd(text: Columns, from: number): number {
  let at = from;
  while (text[at] === '') at++;
  return at;
}

function trimmed(text: Columns, start: number, end: number): Columns {
  let last = end;
  while (last > start && text[last - 1] === ' ') last--;
  return text.slice(start, last);
}

/** Only spaces at the ends of lines are dropped. */
export function wrap(text: Columns, room: Room): Columns[] {
  const lines: Columns[] = [];
  for (let start = 0; start < text.length;) {
    const end = lineEnd(text, start, room(lines.length));
    lines.push(trimmed(text, start, end));
    for (start = end; text[start] === ' ';) start++;
    if (text[start] === '\n') start++;
  }
  return lines;
}

/** The width of the widest part that could not be broken well. */
export function longestWord(text: Columns): number {
  let longest = 0;
  for (let start = 0, at = 1; at <= text.length; at++) {
    if (at < text.length && text[at] !== '\n' && !breaksWell(text, at)) continue;
    longest = Math.max(longest, at - start);
    start = at;
  }
  return longest;
}

export function widestCharacter(text: Columns): number {
  if (typeof text === 'string') return 1;
  let widest = 1;
  for (let at = 0, end; at < text.length; at = end) {
    end = characterEnd(text, at + 1);
    widest = Math.max(widest, end - at);
  }
  return widest;
}

/** Keeps as much as fits, with an ellipsis in place of the rest. */
export function shorten(text: Columns, room: Room, { how, lines }: NonNullable<Placement['shorten']>): Columns[] {
  const whole = wrap(text, room);
  if (whole.length <= lines) return whole;
  const keeping = (columns: number): Columns[] => {
    const tail = how === 'cut' ? 0 : Math.floor(columns / 3);
    let headEnd = columns - tail;
    while (text[headEnd] === '') headEnd--;
    let tailStart = characterEnd(text, text.length - tail);
    while (text[tailStart] === ' ') tailStart++;
    return wrap(joinColumns(trimmed(text, 0, headEnd), ellipsis, text.slice(tailStart)), room);
  };
  let fits = 0;
  for (let tooMany = text.length; tooMany - fits > 1;) {
    const middle = (fits + tooMany) >> 1;
    if (keeping(middle).length <= lines) fits = middle;
    else tooMany = middle;
  }
  return keeping(fits);
}
