/** Reads what a store holds from its folder, changing nothing, even while another process writes to it. */
import { CarrelError } from '../../errors.js';
import { deckFolder, type Disk, namesIn, placeOf, readWhole } from '../disk.js';
import { Additions } from './additions.js';
import type { Cache } from './cache.js';
import { LogReader } from './log.js';
import {
  decodeManifest,
  fileNumber,
  headOfManifest,
  logName,
  type LogPosition,
  type Manifest,
  manifestName,
  missingFile,
  nextManifestName,
} from './manifest.js';
import { Run } from './run.js';

/** The store at one moment. A key's record is the first found: in the additions, then in each run in turn. */
export interface Contents {
  readonly additions: Additions;
  readonly runs: readonly Run[];
  /** The end of the last frame that is in the additions. */
  readonly log: LogPosition | undefined;
  readonly tables: string | undefined;
}

export interface FoundStore {
  /** Undefined where no store has been made yet. */
  readonly manifest: Manifest | undefined;
  readonly manifestHead?: Uint8Array;
  /** The caller must release its runs. */
  readonly contents: Contents;
  /** The length of the last frame, if it was unsealed and failed its check. */
  readonly droppedBytes: number;
}

export const nothingFound: FoundStore = {
  manifest: undefined,
  contents: { additions: Additions.none, runs: [], log: undefined, tables: undefined },
  droppedBytes: 0,
};

/** Where a restore builds a store before moving it in, and where it sets the files of a damaged one aside. */
export const restoringName = 'restoring';
export const setAsidePrefix = 'damaged-';

const readAttempts = 100;

export function readContents(disk: Disk, cache: Cache): FoundStore {
  for (let attempt = 1; ; attempt++) {
    if (!holdsStore(disk)) return nothingFound;
    const bytes = readWhole(disk, manifestName);
    try {
      if (!bytes) throw lostManifest(disk);
      const found = readFiles(disk, decodeManifest(bytes, placeOf(disk, manifestName)), cache);
      return { ...found, manifestHead: headOfManifest(bytes) };
    } catch (error) {
      // A writer may have swapped the manifest, and removed the files that the old one listed.
      if (attempt === readAttempts || areSame(bytes, readWhole(disk, manifestName))) throw error;
    }
  }
}

/** Says whether there is a store here, sound or not. Throws if the folder is in use for something else. */
export function holdsStore(disk: Disk): boolean {
  const names = namesIn(disk).filter((name) => name !== nextManifestName);
  if (names.length === 0) return false;
  if (names.some((name) => isStoreFile(name) || name === restoringName || name.startsWith(setAsidePrefix))) return true;
  if (names.includes(deckFolder)) return false;
  throw new CarrelError('input', `${disk.place} is not a Carrel store: it has no manifest, and holds ${names[0]}`);
}

/** The stored tables, from the manifest alone. Undefined where there are none, or the manifest is damaged. */
export function tablesIn(disk: Disk): string | undefined {
  try {
    const manifest = readWhole(disk, manifestName);
    return manifest && decodeManifest(manifest, placeOf(disk, manifestName)).tables;
  } catch (error) {
    if (error instanceof CarrelError && error.code === 'damaged') return undefined;
    throw error;
  }
}

export function isStoreFile(name: string): boolean {
  return name === manifestName || name === nextManifestName || fileNumber(name) !== undefined;
}

export function releaseRuns(runs: readonly Run[]): void {
  for (const run of runs) run.release();
}

export function droppedFrameWarning(disk: Disk, log: LogPosition, droppedBytes: number): string {
  return (
    `${placeOf(disk, logName(log.number))} was not sealed, and its last frame (number ${log.frames}, ${droppedBytes} ` +
    `bytes from byte ${log.bytes}) is unfinished or damaged, so it is left out. After a crash, that is a commit that ` +
    'was never answered'
  );
}

function readFiles(disk: Disk, manifest: Manifest, cache: Cache): FoundStore {
  const runs: Run[] = [];
  try {
    for (const facts of manifest.runs) runs.push(Run.open(disk, facts, cache));
    const { log, tables } = manifest;
    if (!log) return { manifest, contents: { additions: Additions.none, runs, log, tables }, droppedBytes: 0 };

    const place = placeOf(disk, logName(log.number));
    const bytes = readWhole(disk, logName(log.number));
    if (!bytes) throw missingFile(place);
    const reader = new LogReader(bytes, log, place);
    const additions = Additions.none.with(reader.writes());
    const contents = { additions, runs, log: reader.end, tables };
    return { manifest, contents, droppedBytes: bytes.length - reader.end.bytes };
  } catch (error) {
    releaseRuns(runs);
    throw error;
  }
}

function lostManifest(disk: Disk): CarrelError {
  return new CarrelError(
    'damaged',
    `${placeOf(disk, manifestName)} is missing, though other files of the store are there. Restore it from a backup`,
  );
}

function areSame(one: Uint8Array | undefined, other: Uint8Array | undefined): boolean {
  if (!one || !other) return one === other;
  return one.length === other.length && one.every((byte, at) => byte === other[at]);
}
