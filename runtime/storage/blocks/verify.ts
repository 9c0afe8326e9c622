/** Checks a store as it is on the disk, trusting nothing that is in memory. */
import { CarrelError } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import { type Disk, placeOf } from '../disk.js';
import { Cache } from './cache.js';
import { readContents, releaseRuns } from './contents.js';
import { logName, type LogPosition, manifestName } from './manifest.js';
import type { Run, Track } from './run.js';

const mostFaultsListed = 1000;

/** `known` is how far the log is known to go, which may be further than it is sealed. */
export function verifyStore(disk: Disk, known: LogPosition | undefined): string[] {
  const faults = new FaultList();
  faults.collect(() => {
    const { log, runs } = readContents(disk, new Cache(0)).contents;
    try {
      if (known && !log) faults.add(`${placeOf(disk, manifestName)} is missing`);
      if (known && log?.number === known.number && log.bytes < known.bytes) {
        faults.add(`${placeOf(disk, logName(log.number))}, frame ${log.frames} (from byte ${log.bytes}), is damaged`);
      }
      for (const run of runs) faults.collect(() => verifyRun(run, faults));
    } finally {
      releaseRuns(runs);
    }
  });
  return faults.messages();
}

class FaultList {
  count = 0;
  private readonly listed: string[] = [];

  add(message: string): void {
    if (this.count++ < mostFaultsListed) this.listed.push(message);
  }

  /** Runs one check, so that its failure does not stop the others. */
  collect(check: () => void): void {
    try {
      check();
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      this.add(error.message);
    }
  }

  messages(): string[] {
    const more = this.count - this.listed.length;
    return more > 0 ? [...this.listed, `There are ${more} more faults`] : this.listed;
  }
}

function verifyRun(run: Run, faults: FaultList): void {
  const faultsBefore = faults.count;
  const { bases } = run.trackTable();
  let entries = 0;
  for (let number = 0; number + 1 < bases.length; number++) {
    faults.collect(() => {
      const track = run.track(number, false);
      for (let span = 0; span < track.bases.length; span++) {
        faults.collect(() => (entries += verifySpan(run, track, span, track.bases[span + 1] ?? bases[number + 1])));
      }
    });
  }
  if (faults.count === faultsBefore && entries !== run.facts.entries) {
    faults.add(`${run.blocks.place} is damaged: it has ${entries} entries, and should have ${run.facts.entries}`);
  }
}

/** Checks that a span's keys ascend from its base and stop short of `limit`. Gives how many there are. */
function verifySpan(run: Run, track: Track, span: number, limit: Bytes): number {
  const reader = run.span(track, span, false).reader();
  let entries = 0;
  let isInOrder = true;
  for (let previous = track.bases[span]; reader.next(); previous = reader.key, entries++) {
    isInOrder &&= entries === 0 ? reader.key >= previous : reader.key > previous;
  }
  if (!isInOrder || reader.key >= limit) throw run.blocks.damaged(track.starts[span], 'its keys are out of order');
  return entries;
}
