/**
 * Every key opens with two bytes that say what it is:
 *
 *   file 00   header keys, detail keys              a record; so a header and its details lie together
 *   file 01   header keys, sheet number             a sheet of the booking chart
 *   file 02…  the index's parts, the record's keys  an entry of the file's first index, second, …
 *   file FF   FF, and what search/word-index.ts says  the file's word index
 *   00   00   file, field                           the last number that an `auto` field gave out
 *   00   01   hash of caller and request id         the answer to a request that may be sent again
 *   00   02   minute, that hash                     the same by age, for forgetting it
 *   00   10   name                                  an account, as server/accounts/stored.ts says
 *   00   11   name, hash of a secret                one of its sessions
 *   00   12…14, as library/daily-work.ts says       daily work, and what it printed
 *   00   20…22, and what history/keys.ts says       the history
 *
 * `file FF` also opens the entries of a file's 254th index. No part of an entry starts with FF, so the two never meet.
 */
import type { KeyRange } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';

export const spaceBytes = 2;
export const counterSpace = '\x00\x00';
export const requestSpace = '\x00\x01';
export const requestAgeSpace = '\x00\x02';
export const entrySpace = '\x00\x20';
export const recordHistorySpace = '\x00\x21';
export const fileHistorySpace = '\x00\x22';
export const accountSpace = '\x00\x10';
export const sessionSpace = '\x00\x11';
export const dailySpace = '\x00\x12';
export const printoutSpace = '\x00\x13';
export const printoutTextSpace = '\x00\x14';

export function recordSpace(file: number): Bytes {
  return String.fromCharCode(file, 0);
}

export function bookingSpace(file: number): Bytes {
  return String.fromCharCode(file, 1);
}

export function isSheet(key: Bytes): boolean {
  return key.charCodeAt(0) !== 0 && key.charCodeAt(1) === 1;
}

export function indexSpace(file: number, position: number): Bytes {
  return String.fromCharCode(file, 2 + position);
}

export function wordSpace(file: number): Bytes {
  return String.fromCharCode(file, 0xff, 0xff);
}

export function isInWordIndex(key: Bytes): boolean {
  return key.charCodeAt(1) === 0xff && key.charCodeAt(2) === 0xff && key.charCodeAt(0) !== 0;
}

export function counterKey(file: number, field: number): Bytes {
  return counterSpace + String.fromCharCode(file, field);
}

/** The keys that start with `prefix`, which ends where a part does. */
export function rangeUnder(prefix: Bytes): Required<KeyRange> {
  return { low: prefix, high: `${prefix}\xff` };
}
