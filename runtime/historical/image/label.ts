/**
 * The label: one 2,048-byte record with what the 1968 layout has no place for. An image can be read without it.
 *
 *   4 bytes    VOL1, in EBCDIC
 *   4 bytes    the checksum of all that follows
 *   2 bytes    how many files there are, and then for each:
 *     2 bytes    its number
 *     4 bytes    the checksum of its layout
 *     4 bytes    the checksum of its records' IDs and data, added ones aside
 *     8 bytes    the last `auto` number given to a header, or 0
 *     8 bytes    the same for a detail
 */
import { checksum } from '../../storage/blocks/checksum.js';
import { arrayFromBytes, type Bytes } from '../../values/bytes.js';
import { toEbcdic } from './ebcdic.js';
import { bigEndian, damaged, idBytes, numberIn, type LogicalRecord } from './logical-record.js';

export interface LabelEntry {
  readonly file: number;
  readonly layout: number;
  readonly records: number;
  readonly lastNumbers: readonly [header: number, detail: number];
}

export const labelBytes = 2048;
export const labelMark = toEbcdic('VOL1');
const bodyStart = 8;
const entriesStart = 10;
const entryBytes = 26;
export const mostFiles = Math.floor((labelBytes - entriesStart) / entryBytes);

export function recordsChecksum(records: readonly LogicalRecord[]): number {
  return records.reduce((sum, { id, data }) => checksum(arrayFromBytes(idBytes(id) + data), sum), 0);
}

export function writeLabel(entries: readonly LabelEntry[]): Bytes {
  const written = entries.map(({ file, layout, records, lastNumbers: [header, detail] }) =>
    [bigEndian(file, 2), bigEndian(layout, 4), bigEndian(records, 4), bigEndian(header, 8), bigEndian(detail, 8)].join(
      '',
    ),
  );
  const body = (bigEndian(entries.length, 2) + written.join('')).padEnd(labelBytes - bodyStart, '\0');
  return labelMark + bigEndian(checksum(arrayFromBytes(body), 0), 4) + body;
}

export function readLabel(label: Bytes, place: string): LabelEntry[] {
  const count = numberIn(label, bodyStart, 2);
  const isSound =
    label.length === labelBytes &&
    label.startsWith(labelMark) &&
    numberIn(label, labelMark.length, 4) === checksum(arrayFromBytes(label.slice(bodyStart)), 0) &&
    count <= mostFiles;
  if (!isSound) throw damaged(place, 0, 'the label fails its check');
  return Array.from({ length: count }, (_, index) => {
    const entry = label.slice(entriesStart + index * entryBytes);
    return {
      file: numberIn(entry, 0, 2),
      layout: numberIn(entry, 2, 4),
      records: numberIn(entry, 6, 4),
      lastNumbers: [numberIn(entry, 10, 8), numberIn(entry, 18, 8)],
    };
  });
}
