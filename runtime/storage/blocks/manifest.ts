/**
 * The manifest says which files make up the store. It is text, and is replaced whole by a rename.
 *
 *     carrel store 1 89abcdef     the format version; the CRC-32 of all later lines, seeded with the version
 *     {"runs":[...],"log":{...}}  the runs, newest first, and the sealed part of the log
 *     {...}                       the tables as they were given, after a newline; absent until the first write
 */
import { CarrelError } from '../../errors.js';
import { type BlockFormat, largestBlockBytes, smallestBlockBytes } from './blocks.js';
import { checksum } from './checksum.js';

export const formatVersion = 1;
export const manifestName = 'manifest';
export const nextManifestName = 'manifest.new';

export interface RunFacts extends BlockFormat {
  readonly number: number;
  readonly blocks: number;
  /** The block at which the track table starts. */
  readonly tableBlock: number;
  readonly entries: number;
}

/** A log up to the end of one of its frames. */
export interface LogPosition {
  readonly number: number;
  readonly salt: number;
  readonly frames: number;
  readonly bytes: number;
  /** The last frame's checksum, which depends on every frame before it. */
  readonly checksum: number;
}

export interface Manifest {
  readonly runs: readonly RunFacts[];
  /** Absent only until the first write. */
  readonly log?: LogPosition;
  readonly tables?: string;
}

const numbered = (number: number): string => String(number).padStart(6, '0');
export const runName = (number: number): string => `${numbered(number)}.run`;
export const logName = (number: number): string => `${numbered(number)}.log`;

/** The number of a run or a log; undefined for any other name. */
export function fileNumber(name: string): number | undefined {
  return /^\d{6,15}\.(run|log)$/.test(name) ? parseInt(name, 10) : undefined;
}

export function filesOf({ runs, log }: Manifest): string[] {
  return [...runs.map((run) => runName(run.number)), ...(log ? [logName(log.number)] : [])];
}

export function missingFile(place: string): CarrelError {
  return new CarrelError(
    'damaged',
    `${place} is missing, though the store's manifest lists it. Put the file back, or restore a backup`,
  );
}

export function encodeManifest({ runs, log, tables }: Manifest): Uint8Array {
  const encoder = new TextEncoder();
  const body = encoder.encode(JSON.stringify({ runs, log }) + (tables === undefined ? '' : `\n${tables}`));
  const sum = checksum(body, formatVersion).toString(16).padStart(8, '0');
  const head = encoder.encode(`carrel store ${formatVersion} ${sum}\n`);
  const bytes = new Uint8Array(head.length + body.length);
  bytes.set(head);
  bytes.set(body, head.length);
  return bytes;
}

/** Enough of a manifest to include its checksum, and so to tell it from any other. */
export function headOfManifest(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from(bytes.subarray(0, 24));
}

export function decodeManifest(bytes: Uint8Array, place: string): Manifest {
  const damaged = (cause: string): CarrelError => new CarrelError('damaged', `${place} is damaged: ${cause}`);
  const head = /^carrel store (\d+)\b(?: ([0-9a-f]{8})\n)?/.exec(String.fromCharCode(...bytes.subarray(0, 40)));
  if (!head) throw damaged('it does not start as the manifest of a Carrel store does');
  const version = Number(head[1]);
  const body = bytes.subarray(head[0].length);
  const isIntact = parseInt(head[2], 16) === checksum(body, formatVersion);
  // A checksum that is right for this version, under another version's number, means that the number is damaged.
  if (version > formatVersion && !isIntact) {
    throw new CarrelError(
      'mismatch',
      `${place} is in store format ${version}, and this Carrel reads only format ${formatVersion}. Use a later Carrel`,
    );
  }
  if (version !== formatVersion || !isIntact) throw damaged('its checksum is wrong');

  const text = new TextDecoder().decode(body);
  const lineEnd = text.indexOf('\n');
  const files = parseFiles(lineEnd < 0 ? text : text.slice(0, lineEnd));
  if (!files) throw damaged('its list of files is malformed');
  return { runs: files.runs, log: files.log, tables: lineEnd < 0 ? undefined : text.slice(lineEnd + 1) };
}

function parseFiles(json: string): Manifest | undefined {
  let files: Manifest | null;
  try {
    files = JSON.parse(json) as Manifest | null;
  } catch {
    return undefined;
  }
  if (!files || !Array.isArray(files.runs) || !files.runs.every(isRun)) return undefined;
  const { log } = files;
  return log === undefined || hasCounts(log, 'number', 'salt', 'frames', 'bytes', 'checksum') ? files : undefined;
}

function isRun(run: RunFacts): boolean {
  return (
    hasCounts(run, 'number', 'salt', 'blockBytes', 'blocks', 'tableBlock', 'entries') &&
    run.blockBytes >= smallestBlockBytes &&
    run.blockBytes <= largestBlockBytes &&
    run.tableBlock < run.blocks
  );
}

function hasCounts<Facts>(facts: Facts, ...names: (keyof Facts)[]): boolean {
  return names.every((name) => Number.isSafeInteger(facts?.[name]) && Number(facts[name]) >= 0);
}
