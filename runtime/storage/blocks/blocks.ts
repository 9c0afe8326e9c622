/**
 * The fixed-size blocks of a run. Numbers are big-endian.
 *
 *     4 bytes  CRC-32 of the rest of the block, seeded with the run's salt XOR the block's number
 *     2 bytes  how many bytes of entries follow
 *     entries  the first has its key in full: the base
 *     zeros
 *
 * A span is one block or, where entries run over a block's end, several in a row. It is always read whole.
 */
import { CarrelError } from '../../errors.js';
import { type Bytes, bytesFromArray } from '../../values/bytes.js';
import type { ReadableFile } from '../disk.js';
import { checksum, numbersIn } from './checksum.js';

export const controlBytes = 6;
export const smallestBlockBytes = 256;
export const largestBlockBytes = 65_536;

export interface BlockFormat {
  readonly blockBytes: number;
  readonly salt: number;
}

export function blocksFor(entryBytes: number, blockBytes: number): number {
  return Math.ceil(entryBytes / (blockBytes - controlBytes));
}

/** Lays out the entries of each span as blocks, numbered from `firstBlock`. */
export function packSpans(spans: Uint8Array[], firstBlock: number, { blockBytes, salt }: BlockFormat): Uint8Array {
  const blocks = spans.reduce((sum, span) => sum + blocksFor(span.length, blockBytes), 0);
  const bytes = new Uint8Array(blocks * blockBytes);
  const numbers = numbersIn(bytes);
  const room = blockBytes - controlBytes;
  let block = firstBlock;
  let at = 0;
  for (const span of spans) {
    for (let from = 0; from < span.length; from += room, at += blockBytes, block++) {
      const part = span.subarray(from, from + room);
      numbers.setUint16(at + 4, part.length);
      bytes.set(part, at + controlBytes);
      numbers.setUint32(at, checksum(bytes.subarray(at + 4, at + blockBytes), salt ^ block));
    }
  }
  return bytes;
}

/** Reads the checked entries of spans from a run's file. */
export class BlockReader {
  constructor(
    private readonly file: ReadableFile,
    readonly place: string,
    private readonly format: BlockFormat,
  ) {}

  /** Costs one read, however many blocks. */
  readSpan(firstBlock: number, blocks: number): Bytes {
    const { blockBytes, salt } = this.format;
    const bytes = this.file.read(firstBlock * blockBytes, blocks * blockBytes);
    const numbers = numbersIn(bytes);
    const parts: Bytes[] = [];
    for (let block = firstBlock, at = 0; block < firstBlock + blocks; block++, at += blockBytes) {
      if (at + blockBytes > bytes.length) throw this.damaged(block, 'the file ends before it does');
      if (numbers.getUint32(at) !== checksum(bytes.subarray(at + 4, at + blockBytes), salt ^ block)) {
        throw this.damaged(block, 'its checksum is wrong');
      }
      const used = numbers.getUint16(at + 4);
      if (used === 0 || used > blockBytes - controlBytes) throw this.damaged(block, 'its length is impossible');
      parts.push(bytesFromArray(bytes, at + controlBytes, at + controlBytes + used));
    }
    return parts.join('');
  }

  placeOf(block: number): string {
    return `${this.place}, block ${block} (from byte ${block * this.format.blockBytes}),`;
  }

  damaged(block: number, cause: string): CarrelError {
    return new CarrelError('damaged', `${this.placeOf(block)} is damaged: ${cause}`);
  }
}
