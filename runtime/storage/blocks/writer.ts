/**
 * Makes every change to a store, one at a time. A commit adds a frame to the log. Anything else is a checkpoint: new
 * files, and then a new manifest.
 *
 * What is in memory changes only after the disk has. So whatever a failure leaves on the disk, a checkpoint of what is
 * in memory puts it right, and the writer carries on once the disk does.
 */
import { CarrelError } from '../../errors.js';
import type { WritableFile } from '../disk.js';
import { Conflict, type LoadOptions, type Write } from '../store.js';
import { Additions } from './additions.js';
import { LoadedWrites, markOf, type StoreChange } from './changes.js';
import { type Contents, droppedFrameWarning, holdsStore, nothingFound, readContents, releaseRuns } from './contents.js';
import { Custody } from './custody.js';
import { NewFiles, type NewFilesSettings } from './new-files.js';
import { Folder } from './folder.js';
import { nextFrame } from './log.js';
import { logName, type LogPosition } from './manifest.js';
import type { Run } from './run.js';
import { flattened, Upkeep, type UpkeepHost, type UpkeepSettings } from './upkeep.js';

export interface WriterSettings extends NewFilesSettings, UpkeepSettings {
  readonly tables: string;
  readonly isSameDefinition: (storedTables: string) => boolean;
  readonly closedLogBytes: number;
  readonly onChange: ((change: StoreChange) => void) | undefined;
}

/**
 * A `torn` log ends in part of a frame. A `doubtful` one failed to sync, and may or may not hold a whole frame that is
 * not in the additions. A `retired` one has had that frame cut off, but is not trusted with another.
 */
type LogHealth = 'sound' | 'torn' | 'doubtful' | 'retired';

export class Writer implements UpkeepHost {
  contents: Contents = nothingFound.contents;
  /** Replaced whenever a record changes. A commit based on an earlier edition is a conflict. */
  edition = Symbol();
  /** Set once the lock is held. */
  private folder: Folder | undefined;
  private custody: Custody | undefined;
  private logFile: WritableFile | undefined;
  private logHealth: LogHealth = 'sound';
  private lastTurn: Promise<unknown> = Promise.resolve();
  private readonly upkeep: Upkeep;

  constructor(private readonly settings: WriterSettings) {
    this.upkeep = new Upkeep(settings, this);
  }

  /** Takes the lock and recovers. Where there is no store, that waits for the first write, unless `lockAtOnce`. */
  async open(lockAtOnce: boolean): Promise<void> {
    const { disk } = this.settings;
    if (!holdsStore(disk)) {
      if (!lockAtOnce) return;
      await disk.make();
    }
    await this.takeOver();
  }

  /** True after a failure that may have stored a change which `contents` lacks. */
  get isInDoubt(): boolean {
    // Without the folder nothing can be settled, and what is in memory may be the last copy of the records.
    if (this.custody?.isLost) return false;
    return this.logHealth === 'doubtful' || this.folder?.isInDoubt === true;
  }

  /** Ends any doubt, by making sure that the failed change is not stored. */
  settle(): Promise<void> {
    return this.inTurn(async () => {
      try {
        if (this.isInDoubt) await this.replaceLog();
      } catch (error) {
        if (this.isInDoubt) throw error;
      }
    });
  }

  /** Throws what a commit would, if one could not be stored just now. */
  checkWritable(): Promise<void> {
    return this.change(undefined, async () => {
      if (this.contents.log) await this.logWithRoom();
      this.folder?.confirm();
      await this.folder?.tryWriting();
    });
  }

  commit(basis: symbol, writes: readonly Write[]): Promise<void> {
    return this.change(basis, async () => {
      if (writes.length === 0) return;
      const log = await this.logWithRoom();
      await this.append(log, writes);
      this.settings.onChange?.({ from: markOf(log), to: markOf(this.contents.log), writes });
      this.upkeep.afterCommit(writes);
    });
  }

  load(basis: symbol, batches: AsyncIterable<readonly Write[]>, { replace, tables }: LoadOptions): Promise<void> {
    return this.change(basis, () =>
      this.withNewFiles(async (newFiles) => {
        const { runs, additions } = this.contents;
        const hasRecordsBelow = !replace && (runs.length > 0 || additions.size > 0);
        const told = this.settings.onChange && !replace ? new LoadedWrites() : undefined;
        const loaded = await newFiles.runFromBatches(told?.passing(batches) ?? batches, hasRecordsBelow);
        if (loaded.length === 0 && !replace && tables === undefined) return;
        const below = hasRecordsBelow ? await this.runsWithAdditions(newFiles) : [];
        await this.checkpoint(newFiles, [...loaded, ...below], Additions.none, { tables, writes: told?.writes });
      }),
    );
  }

  reorganize(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.contents.log) return;
      await this.withNewFiles(async (newFiles) => {
        await this.checkpoint(newFiles, await newFiles.runFromCursor(flattened(this.contents, true)));
      });
    });
  }

  /** Every answered commit is durable already, so a failure to tidy up is only a warning. */
  async close(): Promise<void> {
    try {
      await this.lastTurn;
      await this.upkeep.finishSpill();
      await this.inTurn(() => this.seal());
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      this.settings.warn(`The store's log could not be sealed, and will be when it is next opened. ${error.message}`);
    } finally {
      await this.upkeep.finish();
      this.letGo();
    }
  }

  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.lastTurn.then(work);
    this.lastTurn = result.catch(() => undefined);
    return result;
  }

  async withNewFiles<Result>(work: (newFiles: NewFiles) => Promise<Result>): Promise<Result> {
    const newFiles = new NewFiles(this.settings, () => this.claim());
    try {
      return await work(newFiles);
    } finally {
      newFiles.end();
      await this.folder?.sweep();
    }
  }

  async replaceRuns(runs: Run[]): Promise<void> {
    await this.publish(await this.claim(), { ...this.contents, runs });
  }

  async replaceContents(newFiles: NewFiles, runs: Run[], additions: Additions): Promise<void> {
    this.confirmLog(this.contents.log);
    await this.checkpoint(newFiles, runs, additions);
  }

  private get needsNewLog(): boolean {
    return this.logHealth !== 'sound' || this.isInDoubt;
  }

  private async change(basis: symbol | undefined, work: () => Promise<void>): Promise<void> {
    await this.inTurn(async () => {
      if (basis !== undefined && basis !== this.edition) throw new Conflict();
      this.confirmLog(this.contents.log);
      const { runs } = this.contents;
      await work();
      if (this.contents.runs !== runs) this.upkeep.startMerge();
    });
    await this.upkeep.keepPace();
  }

  private async takeOver(): Promise<Folder> {
    const { disk, cache, warn } = this.settings;
    const custody = (this.custody = new Custody(disk, await disk.lock()));
    try {
      const { manifest, manifestHead, contents, droppedBytes } = readContents(disk, cache);
      this.contents = contents;
      // The last writer may have died between renaming the manifest and syncing the folder.
      if (manifest) await disk.sync();
      const folder = (this.folder = new Folder(disk, custody, manifest, manifestHead));
      await folder.sweep();
      if (contents.log && droppedBytes > 0) warn(droppedFrameWarning(disk, contents.log, droppedBytes));
      // Unsealed frames may be readable and yet not durable, and syncing again would not prove it. So copy them.
      if (droppedBytes > 0 || contents.log?.bytes !== manifest?.log?.bytes) await this.spill();
      return folder;
    } catch (error) {
      this.letGo();
      throw error;
    }
  }

  /** Gives the locked folder, making it if this is the first write. Another process may have got there first. */
  private async claim(): Promise<Folder> {
    if (this.folder) return this.folder;
    const { disk, isSameDefinition } = this.settings;
    await disk.make();
    const folder = await this.takeOver();
    if (this.contents.tables === undefined) return folder;
    if (isSameDefinition(this.contents.tables)) {
      this.edition = Symbol();
      throw new Conflict();
    }
    this.letGo();
    throw new CarrelError('mismatch', `Another process has just made ${disk.place} from another definition`);
  }

  private letGo(): void {
    this.logFile?.close();
    releaseRuns(this.contents.runs);
    this.custody?.release();
    this.contents = nothingFound.contents;
    this.logFile = this.folder = this.custody = undefined;
  }

  /** Throws unless the lock is still held, and the log on the disk ends where this writer left it. */
  private confirmLog(log: LogPosition | undefined): void {
    const { custody, logHealth } = this;
    custody?.confirmLock();
    if (log) custody?.confirmSize(logName(log.number), log.bytes, logHealth === 'sound' ? log.bytes : Infinity);
  }

  private async logWithRoom(): Promise<LogPosition> {
    const { log } = this.contents;
    if (!log || this.upkeep.isSpillOverdue) return this.spill();
    return this.needsNewLog ? this.replaceLog() : log;
  }

  /**
   * Leaves a failed log behind. That needs room for all the additions. On a disk too full for them, the failed frame is
   * cut off instead, so that reading can go on and, unless it was a sync that failed, small commits too.
   */
  private async replaceLog(): Promise<LogPosition> {
    try {
      return await this.spill();
    } catch (error) {
      const { log } = this.contents;
      const hasFailedFrame = this.logHealth === 'torn' || this.logHealth === 'doubtful';
      if (!(error instanceof CarrelError) || !log || !hasFailedFrame || this.folder?.isInDoubt) throw error;
      this.confirmLog(log);
      await this.settings.disk.truncate(logName(log.number), log.bytes);
      this.logHealth = this.logHealth === 'torn' ? 'sound' : 'retired';
      if (this.logHealth === 'retired') throw error;
      return log;
    }
  }

  private async append(log: LogPosition, writes: readonly Write[]): Promise<void> {
    const frame = nextFrame(log, writes);
    const file = (this.logFile ??= await this.settings.disk.extend(logName(log.number)));
    let ifFailed: LogHealth = 'torn';
    try {
      await file.append(frame.bytes);
      ifFailed = 'doubtful';
      const synced = file.sync();
      // Done while the disk works, and seen by nobody until it has finished.
      const additions = this.contents.additions.with(writes);
      await synced;
      this.confirmLog(frame.end);
      this.folder?.confirm();
      // Spelt out, since a spread can give each copy a shape of its own, and every read looks at this one.
      this.contents = { additions, runs: this.contents.runs, log: frame.end, tables: this.contents.tables };
      this.edition = Symbol();
    } catch (error) {
      this.logHealth = ifFailed;
      throw error;
    }
  }

  private async seal(): Promise<void> {
    const { folder, contents } = this;
    if (!folder?.manifest || folder.custody.isLost) return;
    this.confirmLog(contents.log);
    if (this.needsNewLog || (contents.log?.bytes ?? 0) > this.settings.closedLogBytes) await this.spill();
    else if (contents.log?.bytes !== folder.manifest.log?.bytes) await this.publish(folder, contents);
    this.upkeep.startMerge();
  }

  /** Moves the additions to a run. Gives the new, empty log. */
  private spill(): Promise<LogPosition> {
    return this.withNewFiles(async (newFiles) => this.checkpoint(newFiles, await this.runsWithAdditions(newFiles)));
  }

  private async runsWithAdditions(newFiles: NewFiles): Promise<Run[]> {
    const { additions, runs } = this.contents;
    const spilled = await newFiles.runFromCursor(flattened({ additions, runs: [] }, runs.length === 0));
    return [...spilled, ...runs];
  }

  /** Makes `runs` and `additions` the whole of the store, with a new log. `load` is given if that changes any record. */
  private async checkpoint(
    newFiles: NewFiles,
    runs: Run[],
    additions = Additions.none,
    load?: Pick<StoreChange, 'tables' | 'writes'>,
  ): Promise<LogPosition> {
    const log = await newFiles.logOf(additions);
    const before = this.contents;
    const tables = load?.tables ?? this.contents.tables ?? this.settings.tables;
    await this.publish(await this.claim(), { additions, runs, log, tables }, load !== undefined);
    this.logFile?.close();
    this.logFile = undefined;
    this.logHealth = 'sound';
    this.settings.onChange?.({
      from: markOf(before.log),
      to: markOf(log),
      writes: load ? load.writes : [],
      tables: tables === before.tables ? undefined : tables,
    });
    return log;
  }

  private async publish(folder: Folder, contents: Contents, isNewEdition = false): Promise<void> {
    const { runs, log, tables } = contents;
    await folder.swap({ runs: runs.map((run) => run.facts), log, tables });
    for (const run of runs) run.hold();
    releaseRuns(this.contents.runs);
    this.contents = contents;
    if (isNewEdition) this.edition = Symbol();
  }
}
