/** Records as the 1968 files know them: a doubleword ID, and bytes. */
import { CarrelError } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import { hexadecimal } from '../../wording.js';

/** Two fullwords. A header's `detail` is 0. */
export interface RecordId {
  readonly header: number;
  readonly detail: number;
}

export interface LogicalRecord {
  readonly id: RecordId;
  readonly data: Bytes;
}

/** The bytes of a file's records: `variableLength`, or for `detailBytes` 0 where it has no details. */
export interface Lengths {
  readonly headerBytes: number;
  readonly detailBytes: number;
}

/** Such a record opens with a halfword of its length, that halfword included. */
export const variableLength = -1;
/** Less than a track holds, so that some record starts on every track. */
export const longestRecordBytes = 4096;
/** A data set or a tape is held in memory while it is made or read. */
export const largestDataSetBytes = 256 * 2 ** 20;

export const firstDummy: RecordId = { header: 0, detail: 1 };
export const lastDummy: RecordId = { header: 2 ** 31 - 1, detail: 0 };

export function compareIds(one: RecordId, other: RecordId): number {
  return one.header - other.header || one.detail - other.detail;
}

export function isDummy(id: RecordId): boolean {
  return compareIds(id, firstDummy) === 0 || compareIds(id, lastDummy) === 0;
}

export function idText({ header, detail }: RecordId): string {
  return [header, detail].map((word) => hexadecimal(word, 8)).join(' ');
}

export function statedLength({ headerBytes, detailBytes }: Lengths, id: RecordId): number {
  return id.detail === 0 ? headerBytes : detailBytes;
}

/** A whole number as `length` bytes, the most significant first. */
export function bigEndian(value: number, length: number): Bytes {
  let bytes = '';
  for (let rest = value; bytes.length < length; rest = Math.floor(rest / 256))
    bytes = String.fromCharCode(((rest % 256) + 256) % 256) + bytes;
  return bytes;
}

export function numberIn(bytes: Bytes, at = 0, length = bytes.length - at): number {
  let value = 0;
  for (let next = at; next < at + length; next++) value = value * 256 + bytes.charCodeAt(next);
  return value;
}

export function idBytes({ header, detail }: RecordId): Bytes {
  return bigEndian(header, 4) + bigEndian(detail, 4);
}

export function idIn(bytes: Bytes, at: number): RecordId {
  return { header: numberIn(bytes, at, 4), detail: numberIn(bytes, at + 4, 4) };
}

export function damaged(place: string, byte: number | undefined, cause: string): CarrelError {
  return new CarrelError('damaged', `${place}${byte === undefined ? '' : `, byte ${byte}`}: ${cause}`);
}
