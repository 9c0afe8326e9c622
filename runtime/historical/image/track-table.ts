/**
 * The header ID of the first record on each track, kept in memory as the increment from the track before: a halfword,
 * or past 32,767 a fullword with its top bit set. A fullword increment of zero ends the table.
 */
import type { Bytes } from '../../values/bytes.js';
import { bigEndian, numberIn } from './logical-record.js';

const fullwordFlag = 2 ** 31;

/** `headers` never descend. */
export function trackTable(headers: readonly number[]): Bytes {
  const entries = headers.map((header, track) => {
    const increment = header - (headers[track - 1] ?? 0);
    return increment < 0x8000 ? bigEndian(increment, 2) : bigEndian(fullwordFlag + increment, 4);
  });
  return entries.join('') + bigEndian(fullwordFlag, 4);
}

/** The last track whose first record has this header ID or a lower one. */
export function trackFor(table: Bytes, header: number): number {
  for (let at = 0, track = 0, first = 0; ; track++) {
    const isFullword = table.charCodeAt(at) >= 0x80;
    const increment = isFullword ? numberIn(table, at, 4) - fullwordFlag : numberIn(table, at, 2);
    first += increment;
    if ((isFullword && increment === 0) || first > header) return track - 1;
    at += isFullword ? 4 : 2;
  }
}
