/**
 * The Additions File, which serves every direct-access file. Its entries are in the order of their first word.
 *
 *   1 byte    the file's number
 *   3 bytes   where the flagged record is in that file
 *   4 bytes   TTRD of the first record added after it: the track from 0, the block in it from 1, the byte in that
 */
import { arrayFromBytes, bytesFromArray } from '../../values/bytes.js';
import { blockBytes, trackBlocks, trackBytes } from './blocks.js';
import { bigEndian, damaged, numberIn } from './logical-record.js';

/** An entry can name only a record before this byte. */
export const displacementLimit = 2 ** 24;
const entryBytes = 8;

export function ttrdOf(at: number): number {
  const block = Math.floor((at % trackBytes) / blockBytes);
  return Math.floor(at / trackBytes) * 0x10000 + (block + 1) * 0x100 + (at % blockBytes);
}

/** Undefined for a block that no track has. */
export function byteAt(ttrd: number): number | undefined {
  const block = ((ttrd >>> 8) & 0xff) - 1;
  return block >= 0 && block < trackBlocks
    ? (ttrd >>> 16) * trackBytes + block * blockBytes + (ttrd & 0xff)
    : undefined;
}

export class AdditionsFile {
  private readonly pointers = new Map<number, number>();

  constructor(
    contents: Uint8Array = new Uint8Array(),
    readonly place = 'The Additions File',
  ) {
    const bytes = bytesFromArray(contents);
    if (bytes.length % entryBytes !== 0) throw damaged(place, bytes.length, 'it ends in the middle of an entry');
    for (let at = 0, previous = -1; at < bytes.length; at += entryBytes) {
      const id = numberIn(bytes, at, 4);
      if (id <= previous) throw damaged(place, at, 'the entries are out of order');
      this.pointers.set((previous = id), numberIn(bytes, at + 4, 4));
    }
  }

  get(file: number, displacement: number): number | undefined {
    return displacement < displacementLimit ? this.pointers.get(file * displacementLimit + displacement) : undefined;
  }

  set(file: number, displacement: number, ttrd: number): void {
    this.pointers.set(file * displacementLimit + displacement, ttrd);
  }

  /** The records of a file that have entries. */
  displacements(file: number): number[] {
    return [...this.pointers.keys()].filter((id) => id >>> 24 === file).map((id) => id % displacementLimit);
  }

  get bytes(): Uint8Array {
    const entries = [...this.pointers].sort(([one], [other]) => one - other);
    return arrayFromBytes(entries.map(([id, ttrd]) => bigEndian(id, 4) + bigEndian(ttrd, 4)).join(''));
  }
}
