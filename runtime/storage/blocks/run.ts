/** Finds keys in a run, whose layout run-writer.ts gives. */
import { CarrelError } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import { type Disk, placeOf, type ReadableFile } from '../disk.js';
import { BlockReader } from './blocks.js';
import type { Cache, Cached } from './cache.js';
import { EntryReader } from './entries.js';
import { missingFile, type RunFacts, runName } from './manifest.js';
import { lastUpTo, Span } from './span.js';

/** `bases` and `starts` have one more item than there are tracks, which marks the end of the run. */
interface TrackTable {
  readonly bases: Bytes[];
  readonly starts: number[];
  readonly indexBlocks: number[];
  readonly cached: (Track | undefined)[];
}

/** A track index. `starts` has one more item than there are spans, which marks the end of the track. */
export interface Track extends Cached {
  readonly bases: Bytes[];
  readonly starts: number[];
  readonly cached: (Span | undefined)[];
}

export class Run {
  readonly blocks: BlockReader;
  private table: TrackTable | undefined = undefined;
  private holders = 1;

  /** Reads nothing yet. The caller holds the run, and must release it. */
  static open(disk: Disk, facts: RunFacts, cache: Cache): Run {
    const name = runName(facts.number);
    const place = placeOf(disk, name);
    const file = disk.open(name);
    if (!file) throw missingFile(place);
    try {
      const size = file.size();
      const expected = facts.blocks * facts.blockBytes;
      if (size === expected) return new Run(file, place, facts, cache);
      throw new CarrelError('damaged', `${place} is damaged: it has ${size} bytes, and should have ${expected}`);
    } catch (error) {
      file.close();
      throw error;
    }
  }

  private constructor(
    private readonly file: ReadableFile,
    place: string,
    readonly facts: RunFacts,
    private readonly cache: Cache,
  ) {
    this.blocks = new BlockReader(file, place, facts);
  }

  get sizeBytes(): number {
    return this.facts.blocks * this.facts.blockBytes;
  }

  /** Keeps the file open, and so readable, even after a reorganization has removed it. */
  hold(): void {
    this.holders++;
  }

  release(): void {
    if (--this.holders === 0) this.file.close();
  }

  /** The record; null if the run deletes it; undefined if the run says nothing of it. */
  get(key: Bytes): Bytes | null | undefined {
    const { bases } = this.trackTable();
    const trackNumber = lastUpTo(bases, key);
    if (trackNumber < 0 || trackNumber === bases.length - 1) return undefined;
    const track = this.track(trackNumber, true);
    const reader = this.span(track, lastUpTo(track.bases, key), true).readerBefore(key);
    const isThere = reader.stepTo(key) === key.length && reader.keyLength === key.length;
    return isThere ? (reader.madeRecord() ?? null) : undefined;
  }

  trackTable(): TrackTable {
    return (this.table ??= this.readTrackTable());
  }

  /** Whoever reads a whole run passes false for `keep`, and so leaves the cache to look-ups. */
  track(number: number, keep: boolean): Track {
    const table = this.trackTable();
    let track = table.cached[number];
    if (track) track.used = true;
    else {
      track = this.readTrack(table, number);
      if (keep) this.cache.keep(table.cached, number, track);
    }
    return track;
  }

  span(track: Track, number: number, keep: boolean): Span {
    let span = track.cached[number];
    if (span) span.used = true;
    else {
      const start = track.starts[number];
      span = new Span(this.blocks.readSpan(start, track.starts[number + 1] - start), this.blocks.placeOf(start));
      if (keep) this.cache.keep(track.cached, number, span);
    }
    return span;
  }

  private readTrackTable(): TrackTable {
    const { tableBlock, blocks } = this.facts;
    const bases: Bytes[] = [];
    const starts = [0];
    const indexBlocks: number[] = [];
    for (const reader = this.entriesAt(tableBlock, blocks - tableBlock); reader.next();) {
      bases.push(reader.key);
      if (!reader.record) continue;
      const [index, records] = reader.record.split(' ');
      indexBlocks.push(this.blockCount(index, tableBlock));
      starts.push(starts[starts.length - 1] + Number(index) + this.blockCount(records, tableBlock));
    }
    if (starts.length !== bases.length || starts[starts.length - 1] !== tableBlock) {
      throw this.blocks.damaged(tableBlock, 'the track table does not fit the run');
    }
    return { bases, starts, indexBlocks, cached: new Array<Track | undefined>(indexBlocks.length).fill(undefined) };
  }

  private readTrack(table: TrackTable, number: number): Track {
    const start = table.starts[number];
    const bases: Bytes[] = [];
    const starts = [start + table.indexBlocks[number]];
    let memoryBytes = 300;
    for (const reader = this.entriesAt(start, table.indexBlocks[number]); reader.next();) {
      bases.push(reader.key);
      starts.push(starts[starts.length - 1] + this.blockCount(reader.record, start));
      memoryBytes += reader.key.length + 48;
    }
    if (bases[0] !== table.bases[number] || starts[starts.length - 1] !== table.starts[number + 1]) {
      throw this.blocks.damaged(start, 'the track index does not fit the track table');
    }
    const cached = new Array<Span | undefined>(bases.length).fill(undefined);
    return { bases, starts, cached, memoryBytes, used: false };
  }

  private entriesAt(firstBlock: number, blocks: number): EntryReader {
    return new EntryReader(this.blocks.readSpan(firstBlock, blocks), this.blocks.placeOf(firstBlock));
  }

  private blockCount(digits: Bytes | undefined, inBlock: number): number {
    const count = Number(digits);
    if (Number.isInteger(count) && count > 0) return count;
    throw this.blocks.damaged(inBlock, 'a count of blocks is malformed');
  }
}
