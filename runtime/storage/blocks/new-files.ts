import type { Disk } from '../disk.js';
import type { WriteCursor } from '../merge.js';
import type { Write } from '../store.js';
import type { Additions } from './additions.js';
import type { Cache } from './cache.js';
import { releaseRuns } from './contents.js';
import type { Folder, NewFile } from './folder.js';
import { firstFrame, nextFrame } from './log.js';
import { logName, type LogPosition, runName } from './manifest.js';
import { Run } from './run.js';
import { type RunShape, RunWriter } from './run-writer.js';
import { everything } from './snapshot.js';

export interface NewFilesSettings extends RunShape {
  readonly disk: Disk;
  readonly cache: Cache;
}

/** The new files of one change. Each is synced when made, and is left to be swept unless the manifest lists it. */
export class NewFiles {
  private folder: Folder | undefined;
  private readonly files: NewFile[] = [];
  private readonly runs: Run[] = [];

  /** `claim` is called only when there is something to write, since it may have to make the store. */
  constructor(
    private readonly settings: NewFilesSettings,
    private readonly claim: () => Promise<Folder>,
  ) {}

  /** Gives one run, or none if the cursor is empty. */
  runFromCursor(cursor: WriteCursor): Promise<Run[]> {
    return this.writeRun(async (writer, flush) => {
      while (cursor.next()) {
        writer.add(cursor.key, cursor.record);
        if (writer.output.length > 0) await flush();
      }
    });
  }

  /** Gives one run, or none if there is nothing to put in it. */
  runFromBatches(batches: AsyncIterable<readonly Write[]>, keepDeletions: boolean): Promise<Run[]> {
    return this.writeRun(async (writer, flush) => {
      for await (const batch of batches) {
        for (let at = 0; at < batch.length;) {
          at = addUntilOutput(writer, batch, at, keepDeletions);
          if (writer.output.length > 0) await flush();
        }
      }
    });
  }

  /** A new log, which has the additions, if there are any, as one commit. */
  async logOf(additions: Additions): Promise<LogPosition> {
    const { number, file } = await this.create(logName);
    let frame = firstFrame(number);
    await file.append(frame.bytes);
    const cursor = additions.scan(everything, false);
    if (cursor) {
      const writes: Write[] = [];
      while (cursor.next()) writes.push({ key: cursor.key, record: cursor.record });
      frame = nextFrame(frame.end, writes);
      await file.append(frame.bytes);
    }
    await file.sync();
    return frame.end;
  }

  end(): void {
    releaseRuns(this.runs);
    for (const file of this.files) this.folder?.finish(file);
  }

  private async writeRun(fill: (writer: RunWriter, flush: () => Promise<NewFile>) => Promise<void>): Promise<Run[]> {
    const writer = new RunWriter(this.settings);
    let target: NewFile | undefined;
    const flush = async (): Promise<NewFile> => {
      target ??= await this.create(runName);
      for (const blocks of writer.output.splice(0)) await target.file.append(blocks);
      return target;
    };
    await fill(writer, flush);
    if (writer.isEmpty) return [];
    const facts = writer.finish();
    const { number, file } = await flush();
    await file.sync();
    const run = Run.open(this.settings.disk, { number, ...facts }, this.settings.cache);
    this.runs.push(run);
    return [run];
  }

  private async create(nameOf: (number: number) => string): Promise<NewFile> {
    this.folder ??= await this.claim();
    const file = await this.folder.create(nameOf);
    this.files.push(file);
    return file;
  }
}

/** Adds writes from `at` on, until the writer has a track ready. Gives where to go on. */
function addUntilOutput(writer: RunWriter, batch: readonly Write[], at: number, keepDeletions: boolean): number {
  while (at < batch.length && writer.output.length === 0) {
    const { key, record } = batch[at++];
    if (record !== undefined || keepDeletions) writer.add(key, record);
  }
  return at;
}
