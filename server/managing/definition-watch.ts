/** Notices that the definition has been saved, and has the library take it up if it can. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import type { CarriedFile } from '../../runtime/storage/backups/note.js';
import type { Tables } from '../../runtime/tables/tables.js';
import type { DefinitionState } from '../../runtime/views/managing.js';
import type { LibraryThread } from '../library-thread.js';
import { serverLimits } from '../limits.js';
import type { Log, Operator } from '../log.js';
import { Rejection } from '../replies.js';

export interface LoadedDefinition {
  readonly tables: Tables;
  /** The definition and its calendar files. */
  readonly files: readonly CarriedFile[];
}

export interface DefinitionSource {
  readonly path: string;
  /** Throws a CarrelError that lists its mistakes. */
  load(): Promise<LoadedDefinition>;
}

function editionOf({ files }: LoadedDefinition): string {
  return createHash('sha256').update(JSON.stringify(files)).digest('hex').slice(0, 16);
}

export class DefinitionWatch {
  state: DefinitionState = { state: 'running' };
  private waiting: LoadedDefinition | undefined;
  /** How the files looked when they were last loaded, and at the last look. */
  private loaded: string;
  private seen: string;
  private timer: NodeJS.Timeout | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    public running: LoadedDefinition,
    private readonly source: DefinitionSource,
    private readonly server: { thread: LibraryThread; operator: Operator; log: Log; onChange(tables: Tables): void },
  ) {
    this.loaded = this.seen = this.appearance();
  }

  start(): void {
    this.timer = setInterval(() => this.look(), serverLimits.definitionWatchMs).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.lastTurn;
  }

  /** `edition` is that of the plan that was shown. Gives the folder of the backup that was taken first. */
  migrate(edition: unknown, allowLoss: boolean, who: string | undefined): Promise<string | undefined> {
    return this.inTurn(async () => {
      const { waiting } = this;
      if (!waiting || edition !== editionOf(waiting) || this.appearance() !== this.loaded)
        throw new Rejection('refused', 'The definition has changed since that plan was made. Look at the plan again');
      const backup = await this.server.thread.opened.migrate(waiting.tables, allowLoss, who).catch((error: unknown) => {
        throw error instanceof CarrelError ? new Rejection('refused', error.message) : error;
      });
      this.takeUp(waiting);
      return backup;
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private appearance(): string {
    const { path } = this.source;
    const calendars = (this.waiting ?? this.running).files.filter(({ role }) => role === 'calendar');
    const looks = [path, ...calendars.map(({ name }) => resolve(dirname(path), name))].map((each) => {
      try {
        const { ino, mtimeMs, size } = statSync(each);
        return `${ino} ${mtimeMs} ${size}`;
      } catch {
        return 'missing';
      }
    });
    return looks.join();
  }

  /** An editor may save in several steps, so the files must look the same twice. */
  private look(): void {
    const appearance = this.appearance();
    const isSettled = appearance === this.seen;
    this.seen = appearance;
    if (!isSettled || appearance === this.loaded) return;
    this.loaded = appearance;
    this.inTurn(() => this.reload()).catch((error: unknown) => this.server.log.failure(error));
  }

  private async reload(): Promise<void> {
    const { thread, operator } = this.server;
    const { path } = this.source;
    try {
      const found = await this.source.load();
      if (this.waiting && editionOf(found) === editionOf(this.waiting)) return;
      this.waiting = undefined;
      this.state = { state: 'running' };
      if (editionOf(found) === editionOf(this.running)) return;
      if (found.tables.system !== this.running.tables.system)
        throw new CarrelError('definition', 'The system has another name. Stop the server to rename it.');
      const outlook = await thread.opened.redefine(found.tables);
      if (!outlook) return this.takeUp(found);
      this.waiting = found;
      this.state = { state: 'needs migration', edition: editionOf(found), ...outlook };
      operator.warn(
        `${path} has changed, and the data must be migrated to it. The page shows the plan. The old definition is still running`,
      );
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      this.waiting = undefined;
      this.state = { state: 'unusable', message: error.message };
      operator.warn(`${path} has changed, and cannot be used. The old definition is still running.\n${error.message}`);
    }
  }

  private takeUp(definition: LoadedDefinition): void {
    this.running = definition;
    this.waiting = undefined;
    this.state = { state: 'running' };
    this.server.onChange(definition.tables);
    this.server.operator.say(`Now running ${this.source.path} as it has been changed.`);
  }
}
