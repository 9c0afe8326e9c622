/** Notices that the definition has been saved, and has the library take it up if it can. */
import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import type { CarriedFile } from '../../runtime/storage/backups/note.js';
import type { Tables } from '../../runtime/tables/tables.js';
import type { DefinitionState } from '../../runtime/views/managing.js';
import type { Account } from '../../runtime/views/session.js';
import { managesAccounts, roleWarning } from '../accounts/roles.js';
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

function calendarsIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => /\.ics$/i.test(name));
  } catch {
    return [];
  }
}

export class DefinitionWatch {
  state: DefinitionState = { state: 'running' };
  private waiting: LoadedDefinition | undefined;
  /** How the files looked when they were last loaded, and at the last look. */
  private loaded: string;
  private seen: string;
  private timer: NodeJS.Timeout | undefined;
  private isAskingAfterMigration = false;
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
      await this.checkAccountsKept(waiting.tables);
      const backup = await this.server.thread.opened.migrate(waiting.tables, allowLoss, who);
      await this.takeUp(waiting);
      return backup;
    });
  }

  /** The records that stood in the way of a migration may have been put right. */
  planAgain(): Promise<void> {
    return this.inTurn(() => this.reload({ afresh: true }));
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private appearance(): string {
    const { path } = this.source;
    const calendars = (this.waiting ?? this.running).files.filter(({ role }) => role === 'calendar');
    const folder = dirname(path);
    // A definition that cannot be read does not say which calendar files it lacks.
    const others = this.state.state === 'unusable' ? calendarsIn(folder) : [];
    const names = [...calendars.map(({ name }) => name), ...others];
    const looks = [path, ...names.map((name) => resolve(folder, name))].map((each) => {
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
    if (!isSettled) return;
    if (appearance === this.loaded) return this.askAfterMigration();
    this.loaded = appearance;
    this.inTurn(() => this.reload()).catch((error: unknown) => this.server.log.failure(error));
  }

  /** Another server on the same database may run the migration that this one is waiting for. */
  private askAfterMigration(): void {
    if (!this.waiting || this.isAskingAfterMigration) return;
    this.isAskingAfterMigration = true;
    const ask = async (): Promise<void> => {
      const { waiting } = this;
      if (waiting && (await this.server.thread.opened.followMigration(waiting.tables))) await this.takeUp(waiting);
    };
    // Requests and /health tell of a store that has failed.
    void this.inTurn(ask)
      .catch(() => undefined)
      .then(() => (this.isAskingAfterMigration = false));
  }

  private async reload({ afresh = false } = {}): Promise<void> {
    const { thread, operator } = this.server;
    const { path } = this.source;
    try {
      const found = await this.source.load();
      if (this.waiting && editionOf(found) === editionOf(this.waiting) && !afresh) return;
      if (editionOf(found) === editionOf(this.running)) return this.settle({ state: 'running' });
      if (found.tables.system !== this.running.tables.system)
        throw new CarrelError('definition', 'The system has another name. Stop the server to rename it.');
      await this.checkAccountsKept(found.tables);
      const outlook = await thread.opened.redefine(found.tables);
      if (!outlook) return await this.takeUp(found);
      this.settle({ state: 'needs migration', edition: editionOf(found), ...outlook }, found);
      operator.warn(
        `${path} has changed, and the data must be migrated to it. The page shows the plan. The old definition is still running`,
      );
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      const { message } = error;
      if (this.state.state === 'unusable' && this.state.message === message) return;
      this.settle({ state: 'unusable', message });
      operator.warn(`${path} has changed, and cannot be used. The old definition is still running.\n${message}`);
    }
  }

  private settle(state: DefinitionState, waiting?: LoadedDefinition): void {
    this.state = state;
    this.waiting = waiting;
  }

  /** Accounts hold roles by name, so renaming one role could shut out everyone who is able to put that right. */
  private async checkAccountsKept(tables: Tables): Promise<void> {
    const accounts = await this.accounts();
    const managers = accounts.filter((account) => managesAccounts(this.running.tables, account));
    if (managers.length === 0 || accounts.some((account) => managesAccounts(tables, account))) return;
    const advice =
      this.running.tables.roles && tables.roles
        ? 'Keep their role until they have been given the new one.'
        : 'Stop the server, and set their roles with `carrel user`.';
    const names = managers.map(({ name }) => name).join(', ');
    throw new CarrelError('definition', `Nobody could manage accounts any more, as ${names} can now. ${advice}`);
  }

  /** None can be read once another server has migrated the data. That server has made the same checks. */
  private accounts(): Promise<Account[]> {
    return this.server.thread.accounts.listAccounts().catch((error: unknown) => {
      if (error instanceof CarrelError && error.code === 'mismatch') return [];
      throw error;
    });
  }

  private async takeUp(definition: LoadedDefinition): Promise<void> {
    const { operator } = this.server;
    this.running = definition;
    this.settle({ state: 'running' });
    this.server.onChange(definition.tables);
    operator.say(`Now running ${this.source.path} as it has been changed.`);
    const accounts = await this.accounts().catch(() => []);
    for (const warning of accounts.flatMap((each) => roleWarning(definition.tables, each) ?? []))
      operator.warn(warning);
  }
}
