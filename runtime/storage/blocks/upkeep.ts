/**
 * What a writer does while commits go on: spilling full additions, and merging runs. Each makes its new run outside the
 * writer's turns, and takes a turn only to put it in place. A failure loses nothing.
 */
import { mergeRecords, mergeWrites, type WriteCursor } from '../merge.js';
import type { Write } from '../store.js';
import { Additions } from './additions.js';
import { type Contents, releaseRuns } from './contents.js';
import { chooseMerge, mostRuns } from './merge-policy.js';
import type { NewFiles } from './new-files.js';
import type { Run } from './run.js';
import { everything, layersOf } from './snapshot.js';

/** What upkeep asks of the writer. */
export interface UpkeepHost {
  readonly contents: Contents;
  inTurn(work: () => Promise<void>): Promise<void>;
  withNewFiles(work: (newFiles: NewFiles) => Promise<void>): Promise<void>;
  /** The new runs hold the same records as the old. */
  replaceRuns(runs: Run[]): Promise<void>;
  /** The new runs, with `additions` laid over them, hold the same records as the store does. */
  replaceContents(newFiles: NewFiles, runs: Run[], additions: Additions): Promise<void>;
}

export interface UpkeepSettings {
  /** Additions of this weight are full. */
  readonly additionsBytes: number;
  readonly warn: (message: string) => void;
}

/** Commits may take full additions to this many times their limit. Then they wait for the spill. */
const overfill = 1.25;

/** The layers of `contents` as one. A deletion is kept only while there is an older run in which it may hide something. */
export function flattened(contents: Pick<Contents, 'additions' | 'runs'>, areOldest: boolean): WriteCursor {
  const layers = layersOf(contents, everything);
  return areOldest ? mergeRecords(layers) : mergeWrites(layers);
}

export class Upkeep {
  private merging: Promise<void> | undefined;
  private spilling: Promise<void> | undefined;
  /** The commits that have come since the spill under way froze the additions. */
  private later: Additions = Additions.none;
  /** Each log gets one try, since on a full disk every try would take the room that commits need. */
  private logTried: number | undefined;

  constructor(
    private readonly settings: UpkeepSettings,
    private readonly host: UpkeepHost,
  ) {}

  /** Whether the next commit must first spill the additions itself, because they were not spilt in the background. */
  get isSpillOverdue(): boolean {
    return this.isOverfull && !this.spilling;
  }

  /** Called in the commit's turn, once it is in the contents. */
  afterCommit(writes: readonly Write[]): void {
    const { additions, log } = this.host.contents;
    if (this.spilling) this.later = this.later.with(writes);
    else if (additions.weightBytes >= this.settings.additionsBytes && log?.number !== this.logTried) this.startSpill();
  }

  /** Called when there is a new run. That also brings another try after a failure. */
  startMerge(): void {
    const { runs } = this.host.contents;
    const choice = this.merging ? undefined : chooseMerge(runs.map((run) => run.sizeBytes));
    if (!choice) return;
    this.merging = this.merge(runs.slice(choice.from, choice.to), choice.to === runs.length).then(
      () => {
        this.merging = undefined;
        this.startMerge();
      },
      (error: Error) => {
        this.merging = undefined;
        this.warnOf(error);
      },
    );
  }

  /** Holds back a writer that is making changes faster than they can be spilt or merged. It must not be in a turn. */
  async keepPace(): Promise<void> {
    if (this.isOverfull) await this.spilling;
    if (this.host.contents.runs.length > mostRuns) await this.merging;
  }

  async finishSpill(): Promise<void> {
    await this.spilling;
  }

  async finish(): Promise<void> {
    while (this.spilling ?? this.merging) await (this.spilling ?? this.merging);
  }

  private get isOverfull(): boolean {
    return this.host.contents.additions.weightBytes >= overfill * this.settings.additionsBytes;
  }

  private startSpill(): void {
    this.logTried = this.host.contents.log?.number;
    this.spilling = this.spill()
      .catch((error: Error) => this.warnOf(error))
      .finally(() => {
        this.spilling = undefined;
        this.later = Additions.none;
      });
  }

  /** Additions never change, so those of this moment are frozen already. The log stays in use until the run is ready. */
  private spill(): Promise<void> {
    const { host } = this;
    const { additions, runs, log } = host.contents;
    return host.withNewFiles(async (newFiles) => {
      const spilt = await newFiles.runFromCursor(flattened({ additions, runs: [] }, runs.length === 0));
      await host.inTurn(async () => {
        // A load, a reorganization or a failed commit may have left that log behind meanwhile.
        if (host.contents.log?.number !== log?.number) return;
        await host.replaceContents(newFiles, [...spilt, ...host.contents.runs], this.later);
        // Those are now the store's own additions, and only the writer may build on them.
        this.later = Additions.none;
        this.startMerge();
      });
    });
  }

  private async merge(sources: Run[], areOldest: boolean): Promise<void> {
    const { host } = this;
    for (const run of sources) run.hold();
    try {
      await host.withNewFiles(async (newFiles) => {
        const result = await newFiles.runFromCursor(flattened({ additions: Additions.none, runs: sources }, areOldest));
        await host.inTurn(async () => {
          const runs = [...host.contents.runs];
          const at = runs.indexOf(sources[0]);
          // A load or a reorganization may have replaced the sources meanwhile.
          if (at < 0) return;
          runs.splice(at, sources.length, ...result);
          await host.replaceRuns(runs);
        });
      });
    } finally {
      releaseRuns(sources);
    }
  }

  private warnOf(error: Error): void {
    this.settings.warn(`The store could not be reorganized. ${error.message}`);
  }
}
