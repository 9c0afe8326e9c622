/** An external merge sort: runs that fit the budget are sorted in memory, kept in one scratch file, and merged. */
import { assert } from '../errors.js';
import type { Entry } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { SortBlockReader, lengthsBytes, packBlock } from './blocks.js';
import { MergeHeap } from './heap.js';
import { RunBuffer } from './run-buffer.js';
import { memoryScratch, type Scratch, type ScratchFile } from './scratch.js';

export interface SortOptions {
  /** How much of the entries to hold at once. */
  readonly memoryBytes?: number;
  /** Where the rest go. Without it, everything stays in memory. */
  readonly scratch?: Scratch;
}

/** Larger runs are no quicker, as they fall out of the processor's cache. Four gigabytes still take only one merge. */
const defaultMemoryBytes = 16 * 1024 * 1024;
const leastMemoryBytes = 1024;
/** Positions in a run are 32-bit numbers. */
const mostMemoryBytes = 1024 * 1024 * 1024;
/** Small enough that a block, as a string, dies young. */
const largestBlockBytes = 32 * 1024;
const mostRunsAtOnce = 256;

type SpilledRun = readonly { readonly position: number; readonly length: number }[];

/** Puts entries in the byte order of their keys. Equal keys stay in the order in which they were added. */
export class Sorter {
  private readonly scratch: Scratch;
  private readonly blockBytes: number;
  private readonly runsAtOnce: number;
  /** Undefined once the output has been asked for. */
  private buffer: RunBuffer | undefined;
  private file: ScratchFile | undefined;
  private runs: SpilledRun[] = [];

  constructor({ memoryBytes = defaultMemoryBytes, scratch = memoryScratch }: SortOptions = {}) {
    const budget = Math.min(Math.max(Math.floor(memoryBytes), leastMemoryBytes), mostMemoryBytes);
    this.scratch = scratch;
    this.blockBytes = Math.min(largestBlockBytes, budget >> 4);
    // A run being merged holds its block twice, as bytes and as a string.
    this.runsAtOnce = Math.min(mostRunsAtOnce, Math.floor(budget / (2 * this.blockBytes)));
    this.buffer = new RunBuffer(budget, this.blockBytes);
  }

  add(key: Bytes, record: Bytes): void {
    const { buffer } = this;
    assert(buffer, 'a sorter that is still taking entries');
    buffer.add(key, record);
    if (buffer.full) this.keep(buffer.blocks());
  }

  /** The entries, in batches. It can be read once, and frees the scratch file when the reading ends. */
  *sorted(): Generator<Entry[]> {
    try {
      yield* this.merge(this.lastRuns());
    } finally {
      this.dispose();
    }
  }

  /** Frees the memory and the scratch file of a sort that is given up. It may be called more than once. */
  dispose(): void {
    const { file } = this;
    this.buffer = this.file = undefined;
    file?.close();
  }

  private keep(blocks: Iterable<Uint8Array>): void {
    const file = (this.file ??= this.scratch.create());
    this.runs.push(Array.from(blocks, (block) => ({ position: file.append(block), length: block.length })));
  }

  /** Few enough runs to merge at once. */
  private lastRuns(): Iterator<Uint8Array>[] {
    const { buffer } = this;
    assert(buffer, 'a sorter to be read only once');
    this.buffer = undefined;
    if (!this.file) return [buffer.blocks()];
    if (!buffer.empty) this.keep(buffer.blocks());
    while (this.runs.length > this.runsAtOnce) this.mergePass(this.file);
    return this.runs.map((run) => blocksOf(this.file!, run));
  }

  /** Merges neighbouring runs, which keeps the sort stable, into a new file. */
  private mergePass(from: ScratchFile): void {
    const { runs } = this;
    this.runs = [];
    this.file = undefined;
    try {
      for (let first = 0; first < runs.length; first += this.runsAtOnce) {
        this.keep(packed(this.merge(runs.slice(first, first + this.runsAtOnce).map((run) => blocksOf(from, run)))));
      }
    } finally {
      from.close();
    }
  }

  private *merge(runs: readonly Iterator<Uint8Array>[]): Generator<Entry[]> {
    const heap = new MergeHeap(
      runs.map((run, rank) => new SortBlockReader(run, rank)).filter((reader) => reader.next()),
    );
    while (heap.top) yield nextBatch(heap, this.blockBytes);
  }
}

function nextBatch(heap: MergeHeap<SortBlockReader>, bytes: number): Entry[] {
  const batch: Entry[] = [];
  for (let reader = heap.top, size = 0; reader && size < bytes; reader = heap.top) {
    const entry = reader.entry();
    batch.push(entry);
    size += lengthsBytes + entry.key.length + entry.record.length;
    heap.advanced(reader.next());
  }
  return batch;
}

function* blocksOf(file: ScratchFile, run: SpilledRun): Generator<Uint8Array> {
  let buffer = new Uint8Array(0);
  for (const { position, length } of run) {
    if (length > buffer.length) buffer = new Uint8Array(length + (length >> 3));
    const block = buffer.subarray(0, length);
    file.read(position, block);
    yield block;
  }
}

function* packed(batches: Iterable<Entry[]>): Generator<Uint8Array> {
  for (const batch of batches) yield packBlock(batch);
}
