/**
 * The journal lies beside the generations, in files `journal/000001.journal` and so on. Each is a row of frames, one for
 * each change to the store. Numbers are big-endian.
 *
 *     4 bytes  how many bytes of label follow this header
 *     4 bytes  how many bytes of entries follow the label
 *     4 bytes  CRC-32 of the label and the entries
 *     4 bytes  CRC-32 of the twelve bytes above, seeded with the format version
 *     label    JSON
 *     entries  as in the log
 *
 * A label has the store's mark before the change and after it. A frame is replayed only onto the very mark that it was
 * made from, so a frame that is missing, for whatever reason, cannot go unnoticed.
 */
import { bytesFromArray } from '../../values/bytes.js';
import type { StoreChange } from '../blocks/changes.js';
import { checksum, numbersIn } from '../blocks/checksum.js';
import { EntryReader, EntryWriter } from '../blocks/entries.js';
import type { Disk, ReadableFile } from '../disk.js';
import type { Write } from '../store.js';
import type { CarriedFile } from './note.js';
import type { Stamp } from './stamp.js';

export const journalName = 'journal';
const formatVersion = 1;
const headerBytes = 16;
const searchBytes = 1024 * 1024;

export interface JournalLabel extends Stamp {
  readonly from: string;
  readonly to: string;
  /** The stored tables, where they have changed. */
  readonly tables?: string;
  /** All the carried files, where any has changed. */
  readonly files?: readonly CarriedFile[];
  /** The change was too large for the journal, and its entries are not here. */
  readonly isGap?: boolean;
}

export interface JournalFrame {
  readonly label: JournalLabel;
  /** Empty where no record changed, as when the store is reorganized. */
  readonly entries: Uint8Array;
}

export function journalFileName(number: number): string {
  return `${String(number).padStart(6, '0')}.journal`;
}

/** Oldest first. `backups` is the backup folder. */
export function journalFiles(backups: Disk): number[] {
  const names = backups.folder(journalName).list();
  return names.flatMap((name) => (/^\d{6,15}\.journal$/.test(name) ? [parseInt(name, 10)] : [])).sort((a, b) => a - b);
}

/** 0 where there is none. */
export function newestJournalFile(backups: Disk): number {
  return journalFiles(backups).at(-1) ?? 0;
}

/** The newest file always stays, as a server may be writing to it. */
export async function removeJournalBefore(backups: Disk, firstKept: number): Promise<void> {
  for (const number of journalFiles(backups).slice(0, -1)) {
    if (number < firstKept) await backups.folder(journalName).remove(journalFileName(number));
  }
}

function packWrites(writes: readonly Write[]): Uint8Array {
  const writer = new EntryWriter();
  for (const { key, record } of writes) writer.add(key, record);
  return writer.written().slice();
}

export function frameOf({ from, to, writes, tables }: StoreChange, stamp: Stamp): JournalFrame {
  return { label: { ...stamp, from, to, tables, isGap: writes ? undefined : true }, entries: packWrites(writes ?? []) };
}

export function* writesIn({ entries }: JournalFrame): Generator<Write> {
  for (const reader = new EntryReader(bytesFromArray(entries), 'The journal'); reader.next();) {
    yield { key: reader.key, record: reader.record };
  }
}

export function encodeFrames(frames: readonly JournalFrame[]): Uint8Array {
  const encoder = new TextEncoder();
  const parts = frames.map(({ label, entries }) => ({ label: encoder.encode(JSON.stringify(label)), entries }));
  const bytes = new Uint8Array(
    parts.reduce((sum, part) => sum + headerBytes + part.label.length + part.entries.length, 0),
  );
  const numbers = numbersIn(bytes);
  let at = 0;
  for (const { label, entries } of parts) {
    const end = at + headerBytes + label.length + entries.length;
    bytes.set(label, at + headerBytes);
    bytes.set(entries, end - entries.length);
    numbers.setUint32(at, label.length);
    numbers.setUint32(at + 4, entries.length);
    numbers.setUint32(at + 8, checksum(bytes.subarray(at + headerBytes, end), 0));
    numbers.setUint32(at + 12, checksum(bytes.subarray(at, at + 12), formatVersion));
    at = end;
  }
  return bytes;
}

/** Every sound frame from this file on, in order. */
export function* readJournal(backups: Disk, firstFile: number): Generator<JournalFrame> {
  for (const number of journalFiles(backups).filter((each) => each >= firstFile)) {
    const file = backups.folder(journalName).open(journalFileName(number));
    if (!file) continue;
    try {
      for (let at = 0, size = file.size(); at < size;) {
        const { frame, end = nextHeader(file, at + 1, size) } = frameAt(file, at, size);
        if (frame) yield frame;
        at = end;
      }
    } finally {
      file.close();
    }
  }
}

/** Without a sound header, not even the frame's end is known. */
function frameAt(file: ReadableFile, at: number, size: number): { frame?: JournalFrame; end?: number } {
  const header = file.read(at, headerBytes);
  if (!isHeader(header, 0)) return {};
  const numbers = numbersIn(header);
  const labelBytes = numbers.getUint32(0);
  const end = at + headerBytes + labelBytes + numbers.getUint32(4);
  if (end > size) return {};
  const body = file.read(at + headerBytes, end - at - headerBytes);
  if (checksum(body, 0) !== numbers.getUint32(8)) return { end };
  const label = JSON.parse(new TextDecoder().decode(body.subarray(0, labelBytes))) as JournalLabel;
  return { frame: { label, entries: body.subarray(labelBytes) }, end };
}

function nextHeader(file: ReadableFile, from: number, size: number): number {
  for (let start = from; start < size; start += searchBytes) {
    const bytes = file.read(start, searchBytes + headerBytes - 1);
    for (let at = 0; at < bytes.length; at++) if (isHeader(bytes, at)) return start + at;
  }
  return size;
}

function isHeader(bytes: Uint8Array, at: number): boolean {
  if (at + headerBytes > bytes.length) return false;
  return numbersIn(bytes).getUint32(at + 12) === checksum(bytes.subarray(at, at + 12), formatVersion);
}
