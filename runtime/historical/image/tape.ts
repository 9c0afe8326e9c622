/**
 * The backup tape: physical records of 2,048 bytes. After the label, if there is one, each file has
 *
 *   2 bytes    -1
 *   2 bytes    its number
 *   4 bytes    the length of its headers; -1 where they vary
 *   4 bytes    the same for its details; 0 where it has none
 *   records    in ID order, running on from one physical record to the next, and then zeros to fill the last:
 *     2 bytes    the distance from here to the next record
 *     8 bytes    the record ID
 *     its data
 *   a physical record of -1 and zeros
 */
import type { Bytes } from '../../values/bytes.js';
import { labelBytes, labelMark, readLabel, type LabelEntry } from './label.js';
import {
  bigEndian,
  compareIds,
  damaged,
  firstDummy,
  idBytes,
  idIn,
  idText,
  lastDummy,
  numberIn,
  statedLength,
  variableLength,
  type Lengths,
  type LogicalRecord,
} from './logical-record.js';

interface TapeFile extends Lengths {
  readonly number: number;
  readonly records: readonly LogicalRecord[];
}

const physicalBytes = 2048;
const fileMark = bigEndian(-1, 2);
const headingBytes = 12;
const prefixBytes = 10;
const endOfFile = fileMark.padEnd(physicalBytes, '\0');

const roundedUp = (bytes: number): number => Math.ceil(bytes / physicalBytes) * physicalBytes;

export function isTape(start: Bytes): boolean {
  return start.startsWith(labelMark) || start.startsWith(fileMark);
}

export function writeTapeFile({ number, headerBytes, detailBytes, records }: TapeFile): Bytes {
  const heading = fileMark + bigEndian(number, 2) + bigEndian(headerBytes, 4) + bigEndian(detailBytes, 4);
  const body = records.map(({ id, data }) => bigEndian(prefixBytes + data.length, 2) + idBytes(id) + data).join('');
  return (heading + body).padEnd(roundedUp(heading.length + body.length), '\0') + endOfFile;
}

export function readTape(tape: Bytes, place: string): { label?: LabelEntry[]; files: TapeFile[] } {
  if (tape.length % physicalBytes !== 0) throw damaged(place, tape.length, 'the tape ends within a physical record');
  const label = tape.startsWith(labelMark) ? readLabel(tape.slice(0, labelBytes), place) : undefined;
  const files: TapeFile[] = [];
  for (let at = label ? labelBytes : 0; at < tape.length;) {
    const { file, end } = readFile(tape, at, place);
    if (files.some(({ number }) => number === file.number)) throw damaged(place, at, `file ${file.number} comes twice`);
    files.push(file);
    at = end;
  }
  return { label, files };
}

function readFile(tape: Bytes, start: number, place: string): { file: TapeFile; end: number } {
  if (!tape.startsWith(fileMark, start)) throw damaged(place, start, 'a file should start here');
  const lengths = { headerBytes: numberIn(tape, start + 4, 4) | 0, detailBytes: numberIn(tape, start + 8, 4) | 0 };
  const records: LogicalRecord[] = [];
  let at = start + headingBytes;
  // The filling may be a single zero, with the end of the file straight after it.
  const isEnd = (): boolean => /^\0*$/.test(tape.slice(at, roundedUp(at))) && tape.startsWith(endOfFile, roundedUp(at));
  while (!isEnd()) {
    const distance = numberIn(tape, at, 2);
    const id = idIn(tape, at + 2);
    if (!(distance > prefixBytes && at + distance < tape.length))
      throw damaged(place, at, 'neither a whole record nor the end of the file is here');
    const data = tape.slice(at + prefixBytes, at + distance);
    const stated = statedLength(lengths, id);
    if (data.length !== (stated === variableLength ? numberIn(data, 0, 2) : stated))
      throw damaged(place, at, `record ${idText(id)} is of the wrong length`);
    if (compareIds(id, records.at(-1)?.id ?? firstDummy) <= 0 || compareIds(id, lastDummy) >= 0)
      throw damaged(place, at, `record ${idText(id)} is out of order`);
    records.push({ id, data });
    at += distance;
  }
  return { file: { number: numberIn(tape, start + 2, 2), ...lengths, records }, end: roundedUp(at) + physicalBytes };
}
