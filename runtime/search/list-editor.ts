/** Changes one word's postings, and rewrites only the chunks that the changes fall in. */
import type { Entry, Write } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { chunkBytes, packChunk, unpackChunk, type Posting } from './postings.js';

/** In place of an occurrence: the record no longer has the word. */
export const removal = '';

export class ListEditor {
  /** How many chunks there are, once `finish` has been called. */
  chunkCount: number;
  /** The first of `stored` that the changes have not reached. */
  private nextStored = 0;
  /** The stored chunk that is being changed, and its postings that are still to be copied, last first. */
  private open: { readonly wasStored: boolean; readonly rest: Posting[]; key: Bytes | undefined } | undefined;
  private gathered: Posting[] = [];
  private gatheredBytes = 0;

  /** `stored` are the word's chunks, or at least those that the changes fall in. Writes come in key order. */
  constructor(
    readonly listKey: Bytes,
    private readonly stored: readonly Entry[],
    private readonly write: (write: Write) => void,
  ) {
    this.chunkCount = stored.length;
  }

  /** Changes must come in the order of their keys, and no key twice. */
  change(posting: Posting): void {
    const { stored } = this;
    const reached = this.nextStored;
    while (this.nextStored < stored.length && stored[this.nextStored].key <= this.listKey + posting.keys) {
      this.nextStored++;
    }
    if (this.nextStored > reached) {
      this.finish();
      const { key, record } = stored[this.nextStored - 1];
      this.open = { key, wasStored: true, rest: unpackChunk(record).reverse() };
      this.chunkCount--;
    }
    // What comes before every stored chunk goes in one with an empty bound.
    this.open ??= { key: this.listKey, wasStored: false, rest: [] };
    const { rest } = this.open;
    while (rest.length > 0 && rest[rest.length - 1].keys <= posting.keys) {
      const earlier = rest.pop() as Posting;
      if (earlier.keys !== posting.keys) this.gather(earlier);
    }
    if (posting.occurrence !== removal) this.gather(posting);
  }

  finish(): void {
    const { open } = this;
    if (!open) return;
    // A chunk with a few postings too many is halved. Otherwise each later change to it would split off another few.
    if (open.rest.length > 0) this.gatherRest(open.rest.reverse());
    if (this.gathered.length > 0) this.writeChunk();
    else if (open.wasStored && open.key !== undefined) this.write({ key: open.key, record: undefined });
    this.open = undefined;
  }

  private gatherRest(rest: readonly Posting[]): void {
    const all = [...this.gathered, ...rest];
    const isTooLong = all.reduce((bytes, posting) => bytes + sizeOf(posting), 0) - sizeOf(all[0]) > chunkBytes;
    this.gathered = all;
    if (!isTooLong) return;
    const secondHalf = all.splice(Math.ceil(all.length / 2));
    this.writeChunk();
    this.gathered = secondHalf;
  }

  private gather(posting: Posting): void {
    if (this.gatheredBytes > chunkBytes) this.writeChunk();
    this.gathered.push(posting);
    this.gatheredBytes += sizeOf(posting);
  }

  /** The first chunk that is made from a stored one takes its key. */
  private writeChunk(): void {
    const key = this.open?.key ?? this.listKey + this.gathered[0].keys;
    if (this.open) this.open.key = undefined;
    this.write({ key, record: packChunk(this.gathered) });
    this.chunkCount++;
    this.gathered = [];
    this.gatheredBytes = 0;
  }
}

function sizeOf({ keys, occurrence }: Posting): number {
  return 1 + keys.length + occurrence.length;
}
