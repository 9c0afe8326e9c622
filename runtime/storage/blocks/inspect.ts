/** A picture of a store's insides, as plain JSON of bounded size. Keys are byte strings, cut to 256 bytes. */
import type { Bytes } from '../../values/bytes.js';
import { controlBytes } from './blocks.js';
import type { Contents } from './contents.js';
import { formatVersion, runName } from './manifest.js';
import type { Run, Track } from './run.js';
import { everything } from './snapshot.js';

const mostBlocksOfRun = 512;
const mostAdditions = 500;
const mostKeyBytes = 256;

export interface StorePicture {
  readonly formatVersion: number;
  /** Newest first. */
  readonly runs: readonly RunPicture[];
  /** `entries` holds the first of `count`. */
  readonly additions: { readonly count: number; readonly entries: readonly EntryPicture[] };
  readonly log: { readonly commits: number; readonly bytes: number };
}

export interface RunPicture {
  readonly name: string;
  readonly bytes: number;
  readonly blockBytes: number;
  readonly blockCount: number;
  readonly entryCount: number;
  readonly trackCount: number;
  /** The first of `trackCount`. */
  readonly tracks: readonly TrackPicture[];
}

export interface TrackPicture {
  /** As shortened for the track table. */
  readonly base: Bytes;
  readonly firstBlock: number;
  readonly indexBlocks: number;
  readonly blocks: readonly BlockPicture[];
}

/** A block of records, together with any that its entries run over into. */
export interface BlockPicture {
  readonly number: number;
  /** How many blocks that is. */
  readonly span: number;
  readonly base: Bytes;
  /** The share of their bytes in use, from 0 to 1. */
  readonly fill: number;
  readonly headers: number;
  readonly details: number;
  readonly deletions: number;
}

export interface EntryPicture {
  readonly key: Bytes;
  readonly isDetail: boolean;
  /** Null for a deletion. */
  readonly recordBytes: number | null;
}

export function pictureStore({ runs, additions, log }: Contents, isDetail: (key: Bytes) => boolean): StorePicture {
  const entries: EntryPicture[] = [];
  for (const cursor = additions.scan(everything, false); entries.length < mostAdditions && cursor?.next();) {
    entries.push(pictureEntry(cursor.key, cursor.record, isDetail(cursor.key)));
  }
  return {
    formatVersion,
    runs: runs.map(pictureRun),
    additions: { count: additions.size, entries },
    log: { commits: log ? log.frames - 1 : 0, bytes: log?.bytes ?? 0 },
  };
}

/** The entries that start in one block of a run. None if the store has no such block of records. */
export function pictureEntries({ runs }: Contents, name: string, block: number): EntryPicture[] {
  const run = runs.find(({ facts }) => runName(facts.number) === name);
  if (!run) return [];
  const { starts, indexBlocks } = run.trackTable();
  const trackNumber = indexBlocks.findLastIndex((_, number) => starts[number] <= block);
  const track = trackNumber < 0 ? undefined : run.track(trackNumber, false);
  const spanNumber = track?.bases.findIndex((_, number) => track.starts[number] === block) ?? -1;
  if (!track || spanNumber < 0) return [];
  const entries: EntryPicture[] = [];
  for (const reader = run.span(track, spanNumber, false).reader(); reader.next();) {
    entries.push(pictureEntry(reader.key, reader.record, reader.isDetail));
  }
  return entries;
}

function pictureEntry(key: Bytes, record: Bytes | undefined, isDetail: boolean): EntryPicture {
  return { key: key.slice(0, mostKeyBytes), isDetail, recordBytes: record?.length ?? null };
}

function pictureRun(run: Run): RunPicture {
  const { bases, starts, indexBlocks } = run.trackTable();
  const trackCount = indexBlocks.length;
  const tracks: TrackPicture[] = [];
  for (let number = 0; number < trackCount && starts[number] < mostBlocksOfRun; number++) {
    const track = run.track(number, false);
    tracks.push({
      base: bases[number].slice(0, mostKeyBytes),
      firstBlock: starts[number],
      indexBlocks: indexBlocks[number],
      blocks: track.bases.map((_, span) => pictureBlock(run, track, span)),
    });
  }
  const { number, blockBytes, blocks: blockCount, entries: entryCount } = run.facts;
  return { name: runName(number), bytes: run.sizeBytes, blockBytes, blockCount, entryCount, trackCount, tracks };
}

function pictureBlock(run: Run, track: Track, spanNumber: number): BlockPicture {
  const number = track.starts[spanNumber];
  const span = track.starts[spanNumber + 1] - number;
  const reader = run.span(track, spanNumber, false).reader();
  const counts = { headers: 0, details: 0, deletions: 0 };
  let base = '';
  while (reader.next()) {
    base ||= reader.key.slice(0, mostKeyBytes);
    counts[reader.record === undefined ? 'deletions' : reader.isDetail ? 'details' : 'headers']++;
  }
  return { number, span, base, fill: (reader.at / span + controlBytes) / run.facts.blockBytes, ...counts };
}
