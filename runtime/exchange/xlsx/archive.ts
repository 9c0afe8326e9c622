/**
 * The zip archive that a workbook is. Its directory is at its end, and a part is unpacked as it streams past, so that
 * neither the archive nor a sheet is ever in memory whole. read-excel-file holds both, and has no limit on their size.
 */
import crc32 from 'crc-32';
import { Inflate } from 'fflate';
import { limits } from '../../limits.js';
import { inputError } from '../format.js';
import { bytesBetween, chunksBetween, type Input } from '../input.js';

interface ArchiveMember {
  readonly deflated: boolean;
  readonly checksum: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number;
}

const endSignature = 0x06054b50;
const entrySignature = 0x02014b50;
const tooLargeFor32Bits = 0xffffffff;
/** Room for the directory of a workbook with thousands of parts, and the comment after it. */
const tailBytes = 1024 * 1024;
/** Deflate can grow a thousandfold, so it is fed in small slices. */
const sliceBytes = 4096;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function entryAt(view: DataView, at: number): ArchiveMember {
  const nameEnd = at + 46 + view.getUint16(at + 28, true);
  const extrasEnd = nameEnd + view.getUint16(at + 30, true);
  // Some writers put sizes in a Zip64 extra field, however small they are.
  let extra = nameEnd;
  while (extra < extrasEnd && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true);
  const [size, packedSize, offset] = [24, 20, 42].map((field) => {
    const value = view.getUint32(at + field, true);
    return value === tooLargeFor32Bits ? Number(view.getBigUint64((extra += 8) - 4, true)) : value;
  });
  return {
    deflated: view.getUint16(at + 10, true) !== 0,
    checksum: view.getInt32(at + 16, true),
    packedSize,
    size,
    offset,
  };
}

/** Parts by their names in lower case. Throws a RangeError where the directory is damaged. */
function directoryIn(tail: Uint8Array, tailStart: number): Map<string, ArchiveMember> {
  const view = viewOf(tail);
  let end = tail.length - 22;
  while (view.getUint32(end, true) !== endSignature) end--;
  let start = view.getUint32(end + 16, true);
  if (start === tooLargeFor32Bits) {
    start = Number(view.getBigUint64(Number(view.getBigUint64(end - 12, true)) - tailStart + 48, true));
  }
  const entries = new Map<string, ArchiveMember>();
  for (let at = start - tailStart; view.getUint32(at, true) === entrySignature;) {
    const [name, extras, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    const path = new TextDecoder().decode(tail.subarray(at + 46, at + 46 + name));
    entries.set(path.replaceAll('\\', '/').toLowerCase(), entryAt(view, at));
    at += 46 + name + extras + comment;
  }
  return entries;
}

export class Archive {
  private constructor(
    readonly input: Input,
    private readonly entries: ReadonlyMap<string, ArchiveMember>,
  ) {}

  static async open(input: Input): Promise<Archive> {
    let size = input.size ?? 0;
    if (input.size === undefined) for await (const chunk of input.chunks()) size += chunk.length;
    const tailStart = Math.max(0, size - tailBytes);
    let entries: Map<string, ArchiveMember>;
    try {
      entries = directoryIn(await bytesBetween(input, tailStart, size), tailStart);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw inputError(input, undefined, 'this is not a whole .xlsx workbook. It is cut short, or in another format');
    }
    const unpacked = [...entries.values()].reduce((sum, entry) => sum + entry.size, 0);
    if (unpacked > limits.workbookBytes) {
      const [actual, most] = [unpacked, limits.workbookBytes].map((bytes) => Math.ceil(bytes / 1024 / 1024));
      const cause = `it unpacks to ${actual} MB, and the limit for a workbook is ${most} MB. Save the sheet as CSV`;
      throw inputError(input, undefined, cause);
    }
    return new Archive(input, entries);
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  damaged(path: string, cause: string): Error {
    return inputError(this.input, undefined, `the workbook is damaged: ${path} ${cause}`);
  }

  /** A part's bytes. It may not outgrow the size that the directory gave, which the limit was checked against. */
  async *part(path: string): AsyncIterable<Uint8Array> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw this.damaged(path, 'is missing');
    const header = await bytesBetween(this.input, entry.offset, entry.offset + 30);
    if (header.length < 30) throw this.damaged(path, 'is missing');
    const start = entry.offset + 30 + viewOf(header).getUint16(26, true) + viewOf(header).getUint16(28, true);

    const ready: Uint8Array[] = [];
    const inflater = new Inflate((bytes) => ready.push(bytes));
    let size = 0;
    let checksum = 0;
    let fed = 0;
    for await (const chunk of chunksBetween(this.input, start, start + entry.packedSize)) {
      for (let at = 0; at < chunk.length; at += sliceBytes) {
        const slice = chunk.subarray(at, at + sliceBytes);
        try {
          if (entry.deflated) inflater.push(slice, (fed += slice.length) === entry.packedSize);
          else ready.push(slice);
        } catch {
          throw this.damaged(path, 'cannot be unpacked');
        }
        for (const bytes of ready.splice(0)) {
          if ((size += bytes.length) > entry.size) throw this.damaged(path, 'is larger than it claims');
          checksum = crc32.buf(bytes, checksum);
          yield bytes;
        }
      }
    }
    if (checksum !== entry.checksum) throw this.damaged(path, 'fails its checksum');
  }
}
