/**
 * A run is a file of blocks that holds entries in key order. It is written once and never changed.
 *
 *     track        track index   a span with an entry for each span of records: its base, and its blocks
 *                  records       spans of records and deletions
 *     track ...
 *     track table  a span with an entry for each track: its base, its index's blocks and its records' blocks;
 *                  then one for the first key past the run, with no record
 *
 * Bases in a track index or the track table are cut to what tells them from the key before. Their records are numbers
 * in decimal, with a space between two.
 */
import { assert } from '../../errors.js';
import { sharedLength, type Bytes } from '../../values/bytes.js';
import { type BlockFormat, blocksFor, controlBytes, packSpans } from './blocks.js';
import { newSalt } from './checksum.js';
import { EntryWriter } from './entries.js';
import type { RunFacts } from './manifest.js';

export interface RunShape {
  readonly blockBytes: number;
  /** A track ends with the span that brings its records to this many blocks. */
  readonly trackBlocks: number;
  readonly isDetail: (key: Bytes) => boolean;
}

/** An entry runs over into the next block only where leaving the slack would waste more than one part in this many. */
const slackParts = 16;

export class RunWriter {
  /** Finished blocks, which the caller takes away and appends to the file. */
  readonly output: Uint8Array[] = [];
  private readonly format: BlockFormat;
  private readonly records = new EntryWriter();
  private readonly index = new EntryWriter();
  private readonly table = new EntryWriter();
  private entries = 0;
  private blocks = 0;

  private trackBase: Bytes = '';
  private trackBlocks = 0;
  private spanBase: Bytes = '';
  /** Where each span of this track starts in `records`. */
  private spanStarts: number[] = [];
  /** Where the current span's last block ends in `records`. */
  private spanLimit = 0;

  constructor(private readonly shape: RunShape) {
    this.format = { blockBytes: shape.blockBytes, salt: newSalt() };
  }

  add(key: Bytes, record: Bytes | undefined): void {
    const { records } = this;
    const { length, previous } = records;
    const isDetail = this.shape.isDetail(key);
    if (this.entries++ === 0) this.startSpan(key);
    records.add(key, record, isDetail);
    if (records.length <= this.spanLimit) return;

    const slack = this.spanLimit - length;
    if (length > 0 && slack * slackParts <= records.length - this.spanStart) {
      records.restart(length);
      this.endSpan();
      if (this.trackBlocks >= this.shape.trackBlocks) this.endTrack();
      this.startSpan(key.slice(0, sharedLength(previous, key) + 1));
      records.add(key, record, isDetail);
    }
    this.spanLimit = this.spanStart + this.spanBlocks * (this.shape.blockBytes - controlBytes);
  }

  get isEmpty(): boolean {
    return this.entries === 0;
  }

  finish(): Omit<RunFacts, 'number'> {
    assert(!this.isEmpty, 'a run to hold something');
    const lastKey = this.records.previous;
    this.endSpan();
    this.endTrack();
    this.table.add(`${lastKey}\0`, '');
    const tableBlock = this.blocks;
    this.emit([this.table.written()]);
    return { ...this.format, blocks: this.blocks, tableBlock, entries: this.entries };
  }

  private get spanStart(): number {
    return this.spanStarts[this.spanStarts.length - 1];
  }

  private get spanBlocks(): number {
    return blocksFor(this.records.length - this.spanStart, this.shape.blockBytes);
  }

  private startSpan(base: Bytes): void {
    if (this.spanStarts.length === 0) this.trackBase = base;
    this.spanBase = base;
    this.spanStarts.push(this.records.length);
  }

  private endSpan(): void {
    this.index.add(this.spanBase, `${this.spanBlocks}`);
    this.trackBlocks += this.spanBlocks;
  }

  private endTrack(): void {
    const records = this.records.written();
    const spans = this.spanStarts.map((start, span) => records.subarray(start, this.spanStarts[span + 1]));
    this.table.add(this.trackBase, `${blocksFor(this.index.length, this.shape.blockBytes)} ${this.trackBlocks}`);
    this.emit([this.index.written(), ...spans]);
    this.records.restart();
    this.index.restart();
    this.spanStarts = [];
    this.trackBlocks = 0;
  }

  private emit(spans: Uint8Array[]): void {
    const bytes = packSpans(spans, this.blocks, this.format);
    this.output.push(bytes);
    this.blocks += bytes.length / this.shape.blockBytes;
  }
}
