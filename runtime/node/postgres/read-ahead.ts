/** What to fetch when one key is missed: the key, and what a transaction that wants it will probably want next. */
import { bookingSpace, counterSpace, rangeUnder, requestSpace, spaceBytes } from '../../records/key-spaces.js';
import type { Schema } from '../../records/schema.js';
import type { Bytes } from '../../values/bytes.js';
import type { PageRequest } from './pages.js';

const recordsAhead = 16;
/** The latest sheets of a title's booking chart: about three years of it. */
const sheetsAhead = 8;

/** Goes with the first trip of every snapshot. */
export const counters: PageRequest = { low: counterSpace, high: requestSpace, limit: 256, backwards: false };

export function pagesAround(schema: Schema, key: Bytes): PageRequest[] {
  const upTo = (high: Bytes): PageRequest => ({ low: key, high, limit: recordsAhead, backwards: false });
  const kind = schema.kindOfKey(key);
  if (!kind) return [upTo(`${key}\x00`)];
  if (kind.header) return [upTo(rangeUnder(key.slice(0, kind.headerKeyLength(key))).high)];
  // A new `auto` number is followed by the next, and one look shows that all of them are free.
  const family = upTo(kind.keys[0].descriptor.auto ? kind.range.high : rangeUnder(key).high);
  if (!kind.file.schedule) return [family];
  const chart = rangeUnder(bookingSpace(kind.file.number) + key.slice(spaceBytes));
  return [family, { ...chart, limit: sheetsAhead, backwards: true }];
}
