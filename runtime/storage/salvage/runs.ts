/** Reads what it can of a run, whose layout ../blocks/run-writer.ts gives. */
import { CarrelError } from '../../errors.js';
import { bytesFromArray, type Bytes } from '../../values/bytes.js';
import { controlBytes, type BlockFormat } from '../blocks/blocks.js';
import { numbersIn } from '../blocks/checksum.js';
import { EntryReader } from '../blocks/entries.js';
import { checkOrMend } from '../blocks/mending.js';
import type { ReadableFile } from '../disk.js';
import type { Write } from '../store.js';
import type { Findings } from './findings.js';

/** A run as the manifest has it or, failing that, as its file shows it. */
export interface FoundRun extends BlockFormat {
  readonly blocks: number;
  readonly tableBlock?: number;
}

/** The blocks of records in one track. */
interface Extent {
  readonly start: number;
  readonly end: number;
  /** The blocks at which a span is known to start. Without them, nothing says that these blocks hold records at all. */
  readonly spanStarts?: ReadonlySet<number>;
}

/** The whole entries at the start of `text`. */
function* wholeEntriesIn(text: Bytes): Generator<Write> {
  const reader = new EntryReader(text, '');
  for (;;) {
    try {
      if (!reader.next()) return;
    } catch (error) {
      if (error instanceof CarrelError) return;
      throw error;
    }
    yield { key: reader.key, record: reader.record };
  }
}

export class RunSalvager {
  private readonly room: number;

  constructor(
    private readonly file: ReadableFile,
    private readonly place: string,
    private readonly run: FoundRun,
    private readonly findings: Findings,
  ) {
    this.room = run.blockBytes - controlBytes;
  }

  /** In key order. */
  *writes(): Generator<Write> {
    let after: Bytes | undefined;
    let lost: { from: number; to: number } | undefined;
    const noteLoss = (before?: Bytes): void => {
      if (!lost) return;
      const blocks = lost.from === lost.to ? `block ${lost.from}` : `blocks ${lost.from} to ${lost.to}`;
      this.findings.losses.push({ place: `${this.place}, ${blocks}`, after, before });
      lost = undefined;
    };
    for (const extent of this.extents()) {
      for (const piece of this.piecesOf(extent)) {
        if (typeof piece === 'number') lost = { from: lost?.from ?? piece, to: piece };
        else {
          for (const write of wholeEntriesIn(piece)) {
            // Only a block that was wrongly taken for the start of a span could give keys out of order.
            if (after !== undefined && write.key <= after) continue;
            noteLoss(write.key);
            yield write;
            after = write.key;
          }
        }
      }
    }
    noteLoss();
  }

  /** The entries of each span, as far as it can be read, and the number of each block that cannot. */
  private *piecesOf({ start, end, spanStarts }: Extent): Generator<Bytes | number> {
    let span: Bytes | undefined;
    let isAtStart = false;
    for (let block = start; block < end; block++) {
      const text = spanStarts && this.entriesOf(block);
      if (isAtStart || spanStarts?.has(block) || text === undefined) {
        if (span) yield span;
        span = text === undefined ? undefined : '';
      }
      if (span === undefined) yield block;
      else span += text;
      // Only the last block of a span has room left.
      isAtStart = text !== undefined && text.length < this.room;
    }
    if (span) yield span;
  }

  /** The track table says where each track is, and so does the index of the track before. Either will do. */
  private *extents(): Generator<Extent> {
    const { blocks, tableBlock } = this.run;
    const table = tableBlock === undefined ? undefined : this.spanAt(tableBlock, blocks - tableBlock);
    const tracks = table?.flatMap(({ record }) => (record ? [record.split(' ').map(Number)] : []));
    if (tableBlock !== undefined && !table)
      this.findings.remarks.push(`${this.place} has lost its track table, which holds no records`);
    for (let track = 0, start = 0; start < (tableBlock ?? blocks); track++) {
      const [indexBlocks = this.indexBlocksAt(start), recordBlocks] = tracks?.[track] ?? [];
      const index = this.spanAt(start, indexBlocks);
      const isTrackTable = index?.some(({ record }) => !record || record.includes(' '));
      if (isTrackTable) return;
      let end = start + indexBlocks;
      const spanStarts = new Set([end]);
      for (const { record } of index ?? []) spanStarts.add((end += Number(record)));
      if (!index && recordBlocks === undefined) return yield { start, end: tableBlock ?? blocks };
      if (!index) {
        end += recordBlocks;
        this.findings.remarks.push(`${this.place} has lost the track index at block ${start}, which holds no records`);
      }
      yield { start: start + indexBlocks, end, spanStarts };
      start = end;
    }
  }

  /** An index ends with a block that has room left, or where the keys start again from its first. */
  private indexBlocksAt(start: number): number {
    let text = '';
    for (let blocks = 0; ; blocks++) {
      const more = this.entriesOf(start + blocks);
      if (more === undefined) return blocks + 1;
      text += more;
      const keys = [...wholeEntriesIn(text)].map(({ key }) => key);
      if (keys.some((key, at) => at > 0 && key <= keys[at - 1])) return Math.max(1, blocks);
      if (more.length < this.room) return blocks + 1;
    }
  }

  private spanAt(start: number, blocks: number): Write[] | undefined {
    const parts = Array.from({ length: blocks }, (_, at) => this.entriesOf(start + at));
    return parts.includes(undefined) ? undefined : [...wholeEntriesIn(parts.join(''))];
  }

  private entriesOf(block: number): Bytes | undefined {
    const { blockBytes, salt } = this.run;
    const bytes = this.read(block);
    if (bytes?.length !== blockBytes) return undefined;
    const checked = checkOrMend(bytes.subarray(4), salt ^ block, numbersIn(bytes).getUint32(0));
    const used = checked ? numbersIn(checked.bytes).getUint16(0) : 0;
    if (!checked || used === 0 || used > this.room) return undefined;
    if (checked.isMended) this.findings.mended.add(`${this.place}, block ${block}`);
    return bytesFromArray(checked.bytes, 2, 2 + used);
  }

  /** A failing disk refuses to read a bad sector at all. */
  private read(block: number): Uint8Array | undefined {
    try {
      return this.file.read(block * this.run.blockBytes, this.run.blockBytes);
    } catch (error) {
      if (error instanceof CarrelError) return undefined;
      throw error;
    }
  }
}
