import { assert } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import { mergeRecords, type WriteCursor } from '../merge.js';
import type { Cursor, Entry, KeyRange, Snapshot } from '../store.js';
import { type Contents, releaseRuns } from './contents.js';
import { BackwardCursor, ForwardCursor } from './run-cursors.js';

const batchEntries = 2048;
const batchBytes = 256 * 1024;

export const everything: KeyRange = { low: '' };

/** A cursor for the additions and for each run, newest first, that reads past the cache. */
export function layersOf({ additions, runs }: Pick<Contents, 'additions' | 'runs'>, range: KeyRange): WriteCursor[] {
  const added = additions.scan(range, false);
  const stored = runs.map((run) => new ForwardCursor(run, range, false));
  return added ? [added, ...stored] : stored;
}

export class BlockSnapshot implements Snapshot {
  private released = false;

  /** `edition` stands for the records as they are now: the store takes a new one whenever they change. */
  constructor(
    private readonly contents: Contents,
    readonly edition: symbol,
  ) {
    for (const run of contents.runs) run.hold();
  }

  get(key: Bytes): Bytes | undefined {
    const { additions, runs } = this.held();
    let record = additions.get(key);
    for (let at = 0; record === undefined && at < runs.length; at++) record = runs[at].get(key);
    return record ?? undefined;
  }

  scan(range: KeyRange, backwards = false): Cursor {
    const { additions, runs } = this.held();
    const added = additions.scan(range, backwards, runs.length > 0);
    if (runs.length === 0) return (added as Cursor | undefined) ?? mergeRecords([]);
    const layers = added ? [added] : [];
    for (const run of runs)
      layers.push(backwards ? new BackwardCursor(run, range) : new ForwardCursor(run, range, true));
    return mergeRecords(layers, backwards);
  }

  async *stream(range: KeyRange): AsyncGenerator<readonly Entry[]> {
    const cursor = mergeRecords(layersOf(this.held(), range));
    for (;;) {
      const batch: Entry[] = [];
      for (let bytes = 0; bytes < batchBytes && batch.length < batchEntries && cursor.next();) {
        const { key, record } = cursor;
        batch.push({ key, record });
        bytes += key.length + record.length;
      }
      if (batch.length === 0) return;
      yield batch;
    }
  }

  /** Everything is at hand already. */
  async prefetch(): Promise<void> {}

  async release(): Promise<void> {
    if (!this.released) releaseRuns(this.contents.runs);
    this.released = true;
  }

  private held(): Contents {
    assert(!this.released, 'a snapshot that has not been released');
    return this.contents;
  }
}
