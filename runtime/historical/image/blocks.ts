/**
 * The blocks of a direct-access file. Each has 256 bytes, and twenty make a track.
 *
 *   control   1 byte    where the first record that starts in the block does; 0 if none
 *             1 byte    the last byte of the last record that ends in it; 0 if none
 *             8 bytes   the base: the ID of that first record; all ones if none
 *   index     160 bytes in a track's first block only: the base of each block of the track
 *   a record  1 bit     set for a detail
 *             1 bit     set where a record has been added after this one
 *             14 bits   its ID less the base. After a header, the details' base is 0
 *             its data, which may run on after the next block's control section
 */
import type { Bytes } from '../../values/bytes.js';
import {
  bigEndian,
  damaged,
  firstDummy,
  idBytes,
  idIn,
  idText,
  isDummy,
  lastDummy,
  longestRecordBytes,
  numberIn,
  statedLength,
  variableLength,
  type Lengths,
  type LogicalRecord,
  type RecordId,
} from './logical-record.js';

export const blockBytes = 256;
export const trackBlocks = 20;
export const trackBytes = blockBytes * trackBlocks;
const detailFlag = 0x8000;
export const additionFlag = 0x4000;

const controlBytes = 10;
const baseBytes = 8;
const prefixBytes = 2;
const slackBytes = 4;
const greatestIncrement = 0x3fff;
const noBase = '\xff'.repeat(baseBytes);

/** Where a block's records begin, within it. */
function firstFreeByte(block: number): number {
  return controlBytes + (block % trackBlocks === 0 ? trackBlocks * baseBytes : 0);
}

class ImageBlock {
  first = 0;
  last = 0;
  base = noBase;
  body = '';

  constructor(private readonly number: number) {}

  get used(): number {
    return firstFreeByte(this.number) + this.body.length;
  }
}

/** Lays out records, which are in ID order, between the two dummies. Gives a track at a time. */
export function* tracksOf(records: readonly LogicalRecord[]): Generator<Bytes> {
  // Whole tracks are taken from the front, so a block's place here is its place in a track.
  const blocks = [new ImageBlock(0)];
  let block = blocks[0];
  const startBlock = (): void => void blocks.push((block = new ImageBlock(blocks.length)));
  let base = firstDummy;
  let header = firstDummy.header;

  for (const { id, data } of [{ id: firstDummy, data: '' }, ...records, { id: lastDummy, data: '' }]) {
    const increment = (): number => (id.detail === 0 ? id.header - base.header : id.detail - base.detail);
    const tooFar = block.first > 0 && (increment() > greatestIncrement || (id.detail > 0 && id.header !== header));
    // The last dummy has a block to itself, so that the track index shows where the file ends.
    if (tooFar || id === lastDummy || blockBytes - block.used <= slackBytes) startBlock();
    if (block.first === 0) [block.first, block.base, base] = [block.used, idBytes(id), id];
    let rest = bigEndian((id.detail === 0 ? 0 : detailFlag) | increment(), prefixBytes) + data;
    if (id.detail === 0) base = { header: base.header, detail: 0 };
    header = id.header;
    while (rest.length > blockBytes - block.used) {
      const room = blockBytes - block.used;
      block.body += rest.slice(0, room);
      rest = rest.slice(room);
      startBlock();
    }
    block.body += rest;
    block.last = block.used - 1;
    while (blocks.length > trackBlocks) yield trackOf(blocks.splice(0, trackBlocks));
  }
  yield trackOf(blocks);
}

function trackOf(written: readonly ImageBlock[]): Bytes {
  const blocks = Array.from({ length: trackBlocks }, (_, at) => written[at] ?? new ImageBlock(at));
  const index = blocks.map(({ base }) => base).join('');
  return blocks
    .map(({ first, last, base, body }, at) =>
      (String.fromCharCode(first, last) + base + (at === 0 ? index : '') + body).padEnd(blockBytes, '\0'),
    )
    .join('');
}

export interface PlacedRecord extends LogicalRecord {
  /** Where its prefix is, from the start of the file. */
  readonly at: number;
  readonly flagged: boolean;
}

/** Reads blocks. Whatever they hold, it ends in records or in an error that names the byte. */
export class ImageBlockReader {
  constructor(
    private readonly read: (at: number, length: number) => Bytes,
    private readonly lengths: Lengths,
    private readonly place: string,
  ) {}

  /** The base of each block of a track; undefined where no record starts. */
  trackIndex(track: number): (RecordId | undefined)[] {
    const index = this.read(track * trackBytes + controlBytes, trackBlocks * baseBytes);
    return Array.from({ length: trackBlocks }, (_, at) =>
      index.startsWith(noBase, at * baseBytes) ? undefined : idIn(index, at * baseBytes),
    );
  }

  /** The records that start in a block. */
  *records(block: number): Generator<PlacedRecord> {
    const start = block * blockBytes;
    const control = this.read(start, controlBytes);
    const first = start + control.charCodeAt(0);
    if (first === start) return;
    const base = idIn(control, 2);
    let header = base.header;
    let detailBase = base.detail;
    for (let at = first; start + blockBytes - at > slackBytes;) {
      const prefix = numberIn(this.read(at, prefixBytes));
      // Only a block's first record can be a header with no increment, so these are the zeros that fill it.
      if (prefix === 0 && at > first) return;
      const increment = prefix & greatestIncrement;
      if (!(prefix & detailFlag)) [header, detailBase] = [base.header + increment, 0];
      const id = { header, detail: prefix & detailFlag ? detailBase + increment : 0 };
      const { data, end } = this.data(at + prefixBytes, this.lengthOf(id, at + prefixBytes));
      yield { id, data, at, flagged: (prefix & additionFlag) !== 0 };
      at = end;
    }
  }

  /** How long the data of this record, at this byte, is. */
  lengthOf(id: RecordId, at: number): number {
    if (isDummy(id)) return 0;
    const stated = statedLength(this.lengths, id);
    if (stated === 0) throw damaged(this.place, at, `record ${idText(id)} is a detail, and the file has none`);
    if (stated !== variableLength) return stated;
    const length = numberIn(this.read(at, 2));
    if (length >= 2 && length <= longestRecordBytes) return length;
    throw damaged(this.place, at, `record ${idText(id)} cannot be ${length} bytes long`);
  }

  private data(start: number, length: number): { data: Bytes; end: number } {
    let data = '';
    let at = start;
    while (data.length < length) {
      if (at % blockBytes === 0) at += firstFreeByte(at / blockBytes);
      const taken = Math.min(length - data.length, blockBytes - (at % blockBytes));
      data += this.read(at, taken);
      at += taken;
    }
    return { data, end: at };
  }
}
