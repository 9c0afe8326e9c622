/** Which files make up a damaged store: by its manifest if that can be read or mended, or else by the files themselves. */
import { CarrelError } from '../../errors.js';
import { largestBlockBytes, smallestBlockBytes } from '../blocks/blocks.js';
import { checksum, numbersIn } from '../blocks/checksum.js';
import { headerBytes } from '../blocks/log.js';
import { decodeManifest, fileNumber, formatVersion, manifestName, runName } from '../blocks/manifest.js';
import type { LogPosition, Manifest } from '../blocks/manifest.js';
import { checkOrMend, seedOf } from '../blocks/mending.js';
import { namesIn, placeOf, readWhole, type Disk } from '../disk.js';
import type { Findings } from './findings.js';
import type { FoundRun } from './runs.js';

export interface FoundFiles {
  /** Newest first. */
  readonly runs: readonly (FoundRun & { readonly number: number })[];
  readonly log?: Pick<LogPosition, 'number' | 'salt' | 'bytes'>;
  readonly tables?: string;
}

/** A manifest that is wrongly mended is not likely to parse as well, so more faults are tried than in a block. */
const mostFaultsTried = 2 ** 28;

function decoded(bytes: Uint8Array, place: string): Manifest | undefined {
  try {
    return decodeManifest(bytes, place);
  } catch (error) {
    if (error instanceof CarrelError && error.code === 'damaged') return undefined;
    throw error;
  }
}

function headFor(body: Uint8Array): Uint8Array {
  const sum = checksum(body, formatVersion).toString(16).padStart(8, '0');
  return new TextEncoder().encode(`carrel store ${formatVersion} ${sum}\n`);
}

function mended(bytes: Uint8Array, place: string): Manifest | undefined {
  const headBytes = headFor(new Uint8Array()).length;
  const found = bytes.subarray(headBytes);
  const isOnlyHeadWrong = headFor(found).filter((byte, at) => byte !== bytes[at]).length === 1;
  const sum = parseInt(String.fromCharCode(...bytes.subarray(headBytes - 9, headBytes - 1)), 16);
  const body = isOnlyHeadWrong ? found : checkOrMend(found, formatVersion, sum, mostFaultsTried)?.bytes;
  if (!body) return undefined;
  const whole = new Uint8Array(headBytes + body.length);
  whole.set(headFor(body));
  whole.set(body, headBytes);
  return decoded(whole, place);
}

/** Any block gives some salt. The block size is the one at which two blocks give the same. */
function runIn(disk: Disk, number: number): FoundRun | undefined {
  const file = disk.open(runName(number));
  try {
    for (let blockBytes = smallestBlockBytes; file && blockBytes <= largestBlockBytes; blockBytes *= 2) {
      const blocks = Math.floor(file.size() / blockBytes);
      const salts = Array.from({ length: Math.min(blocks, 16) }, (_, block) => {
        const bytes = file.read(block * blockBytes, blockBytes);
        return (seedOf(bytes.subarray(4), numbersIn(bytes).getUint32(0)) ^ block) >>> 0;
      });
      const salt = salts.find((each, at) => salts.indexOf(each) < at);
      if (salt !== undefined) return { blockBytes, salt, blocks };
    }
    return undefined;
  } finally {
    file?.close();
  }
}

function filesIn(disk: Disk, findings: Findings): FoundFiles {
  const names = namesIn(disk)
    .filter((name) => fileNumber(name) !== undefined)
    .reverse();
  const runs = names
    .filter((name) => name.endsWith('.run'))
    .flatMap((name) => {
      const number = fileNumber(name) as number;
      const run = runIn(disk, number);
      if (!run) findings.losses.push({ place: placeOf(disk, name) });
      return run ? [{ ...run, number }] : [];
    });
  const order = runs.length > 1 ? ' Their order is a guess, so a record that was changed may be out of date' : '';
  findings.remarks.push(
    `${placeOf(disk, manifestName)} cannot be read, so the other files were read without it.${order}`,
  );

  const logName = names.find((name) => name.endsWith('.log'));
  const first = logName === undefined ? undefined : readWhole(disk, logName);
  if (logName === undefined || !first || first.length < headerBytes) return { runs };
  // The empty first frame has the salt for its checksum.
  return { runs, log: { number: fileNumber(logName) as number, salt: numbersIn(first).getUint32(8), bytes: 0 } };
}

export function salvageManifest(disk: Disk, findings: Findings): FoundFiles {
  const place = placeOf(disk, manifestName);
  const bytes = readWhole(disk, manifestName);
  const sound = bytes && decoded(bytes, place);
  if (sound) return sound;
  const manifest = bytes && mended(bytes, place);
  if (manifest) findings.mended.add(place);
  return manifest ?? filesIn(disk, findings);
}
