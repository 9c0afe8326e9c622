/** Reads what it can of a log, whose layout ../blocks/log.ts gives. */
import { bytesFromArray, type Bytes } from '../../values/bytes.js';
import { checksum, numbersIn } from '../blocks/checksum.js';
import { EntryReader } from '../blocks/entries.js';
import { headerBytes } from '../blocks/log.js';
import type { LogPosition } from '../blocks/manifest.js';
import { checkOrMend } from '../blocks/mending.js';
import type { Write } from '../store.js';
import type { Findings } from './findings.js';

const checkedHeaderBytes = 12;

function isHeader(bytes: Uint8Array, at: number, salt: number): boolean {
  return (
    numbersIn(bytes).getUint32(at + checkedHeaderBytes) === checksum(bytes.subarray(at, at + checkedHeaderBytes), salt)
  );
}

function nextHeader(bytes: Uint8Array, from: number, salt: number): number {
  for (let at = from; at + headerBytes <= bytes.length; at++) if (isHeader(bytes, at, salt)) return at;
  return bytes.length;
}

/** The last write to each key in the frames that can be read, in key order. */
export function salvageLog(
  bytes: Uint8Array,
  sealed: Pick<LogPosition, 'salt' | 'bytes'>,
  place: string,
  findings: Findings,
): Write[] {
  const { salt } = sealed;
  const records = new Map<Bytes, Bytes | undefined>();
  const lose = (at: number, end: number): void => {
    const isUnsealedEnd = at >= sealed.bytes && end >= bytes.length;
    const remark = isUnsealedEnd ? ' (its end, which after a crash is a commit that was never answered)' : '';
    // The first frame is empty.
    if (end > headerBytes) findings.losses.push({ place: `${place}, from byte ${at} to ${end}${remark}` });
  };
  let seed = salt;
  let at = 0;
  while (at + headerBytes <= bytes.length) {
    const start = at + headerBytes;
    const header = checkOrMend(
      bytes.subarray(at, at + checkedHeaderBytes),
      salt,
      numbersIn(bytes).getUint32(at + checkedHeaderBytes),
    );
    if (!header) {
      const end = nextHeader(bytes, at + 1, salt);
      // If only this header is damaged, the next frame can still be checked.
      seed = checksum(bytes.subarray(start, end), seed);
      lose(at, end);
      at = end;
      continue;
    }
    const end = start + numbersIn(header.bytes).getUint32(4);
    const sum = numbersIn(header.bytes).getUint32(8);
    const entries = end <= bytes.length ? checkOrMend(bytes.subarray(start, end), seed, sum) : undefined;
    if (!entries) lose(at, end);
    else {
      if (header.isMended || entries.isMended) findings.mended.add(`${place}, the frame at byte ${at}`);
      for (const reader = new EntryReader(bytesFromArray(entries.bytes), place); reader.next();)
        records.set(reader.key, reader.record);
    }
    seed = sum;
    at = end;
  }
  const wholeBytes = Math.max(bytes.length, sealed.bytes);
  if (at < wholeBytes) lose(at, wholeBytes);
  return [...records.keys()].sort().map((key) => ({ key, record: records.get(key) }));
}
