/** A running server: the library on its thread, and the ports that it is reached by. */
import { CarrelError } from '../runtime/errors.js';
import { Evaluator } from '../runtime/evaluation/expressions.js';
import { isDatabaseUrl } from '../runtime/node/place-name.js';
import { Schema } from '../runtime/records/schema.js';
import type { CarriedFile } from '../runtime/storage/backups/note.js';
import type { Tables } from '../runtime/tables/tables.js';
import { Executor } from '../runtime/transactions/executor.js';
import { PasswordDesk } from './accounts/password-desk.js';
import { roleWarning } from './accounts/roles.js';
import { withPort } from './addresses.js';
import { Backups } from './backups/backups.js';
import { carriedTokens } from './backups/tokens.js';
import { Gate } from './gate.js';
import { Health } from './health.js';
import { serveHttp } from './http-server.js';
import { LibraryThread } from './library-thread.js';
import type { OpenedStore } from './library/work.js';
import { serverLimits } from './limits.js';
import { serveLines } from './line-server.js';
import { Log, type Operator } from './log.js';
import { DailyClock } from './managing/daily-clock.js';
import { DefinitionWatch, type DefinitionSource, type LoadedDefinition } from './managing/definition-watch.js';
import { Places } from './places.js';
import type { HttpSettings } from './routes.js';
import type { Listener, Service } from './service.js';

export interface ServerSettings extends HttpSettings {
  readonly definition: LoadedDefinition;
  readonly source: DefinitionSource;
  /** Where the backup before a migration goes. */
  readonly safetyBackups: string;
  /** A folder. */
  readonly backups?: string;
  readonly data: string;
  readonly today?: string;
  readonly now?: string;
  readonly port: number;
  readonly terminalPort?: number;
  readonly timeLimitMs: number;
  readonly tokensPath: string;
  /** Whether that file was there at the start. */
  readonly hasTokens: boolean;
}

function executorOf(tables: Tables): Executor {
  return new Executor(new Evaluator(new Schema(tables)));
}

/** Call `open`, then `listen`, and in the end `stop`, even if one of those failed. */
export class Server {
  private readonly service: Service;
  private readonly dailyClock: DailyClock;
  private readonly listeners: Listener[] = [];
  private guardsRecorded = 0;
  private guardWatch: NodeJS.Timeout | undefined;
  private accountWatch: NodeJS.Timeout | undefined;
  private isStopping = false;

  constructor(
    private readonly settings: ServerSettings,
    private readonly operator: Operator,
  ) {
    const { definition, source, data, today, now, timeLimitMs, safetyBackups } = settings;
    const { tables } = definition;
    const log = new Log(operator);
    const carried = (): CarriedFile[] => [
      ...this.service.definition.running.files,
      ...carriedTokens(settings.tokensPath),
    ];
    const backups =
      settings.backups === undefined
        ? undefined
        : new Backups({ data, folder: settings.backups, today }, carried, operator);
    const thread = new LibraryThread(
      { tables, data, today, now, timeLimitMs, safetyBackups, keepsJournal: backups !== undefined },
      {
        warn: operator.warn,
        noteLineRuns: (end, runs) => log.noteLineRuns(end, runs),
        addToJournal: (frame) => backups?.add(frame),
      },
    );
    const onChange = (changed: Tables): void => void (this.service.executor = executorOf(changed));
    this.service = {
      executor: executorOf(tables),
      definition: new DefinitionWatch(definition, source, { thread, operator, log, onChange }),
      thread,
      health: new Health(() => thread.work.checkHealth(), timeLimitMs + serverLimits.silentStoreMs),
      longInputs: new Places(serverLimits.longInputsAtOnce),
      gate: new Gate(() => this.service.executor, settings.tokensPath, settings.hasTokens, operator.warn),
      passwords: new PasswordDesk(),
      log,
      isOnDatabase: isDatabaseUrl(data),
      backups,
    };
    this.dailyClock = new DailyClock(this.service, operator);
  }

  /** Resolves, with the cause, if the server fails as a whole. */
  get failure(): Promise<Error> {
    return this.service.thread.ended;
  }

  async open(): Promise<OpenedStore & { hasAccounts: boolean }> {
    const { thread, gate } = this.service;
    const opened = await thread.work.open(this.settings.hasTokens);
    await this.service.backups?.start(opened);
    const accounts = await thread.accounts.listAccounts();
    for (const warning of accounts.flatMap((each) => roleWarning(this.settings.definition.tables, each) ?? []))
      this.operator.warn(warning);
    if (accounts.length > 0) gate.noteAccounts();
    else if (this.service.isOnDatabase) this.watchForAccounts();
    return { ...opened, hasAccounts: gate.hasAccounts };
  }

  /** Has the store forget that it was ever served with access tokens or accounts. Any that it has now still count. */
  async forgetGuards(): Promise<void> {
    await this.service.thread.work.recordGuards({ needsTokens: false, needsAccounts: false });
  }

  /** Gives the addresses, each with its port. */
  async listen(): Promise<{ http: string; lines?: string; needsTokens: boolean }> {
    const { service, settings, listeners } = this;
    const needsTokens = service.gate.needsTokens();
    await this.rememberGuards();
    // The days that were missed come before today's work.
    await this.dailyClock.catchUp();
    service.definition.start();
    listeners.push(await serveHttp(service, settings, settings.port));
    if (settings.terminalPort !== undefined)
      listeners.push(await serveLines(service, settings.host, settings.terminalPort));
    const [http, lines] = listeners.map(({ port }) => withPort(settings.host, port));
    return { http, lines, needsTokens };
  }

  /** Answers what has been begun, and closes the store. */
  async stop(): Promise<void> {
    const { thread } = this.service;
    this.isStopping = true;
    clearTimeout(this.accountWatch);
    setTimeout(() => thread.endLongWork(), serverLimits.longWorkMs).unref();
    this.dailyClock.stop();
    await Promise.all([...this.listeners, this.service.definition].map((each) => each.stop()));
    if (this.guardWatch) await this.rememberGuards();
    clearTimeout(this.guardWatch);
    await thread.close().finally(() => this.service.backups?.stop());
  }

  /** A folder has one writer, but the first account of a database may be made by a command or by another server. */
  private watchForAccounts(): void {
    const { gate, thread } = this.service;
    const look = async (): Promise<void> => {
      // Requests and /health tell of a store that has failed.
      const accounts = await thread.accounts.listAccounts().catch(() => []);
      if (accounts.length > 0) gate.noteAccounts();
      else if (!this.isStopping) this.watchForAccounts();
    };
    this.accountWatch = setTimeout(() => void look(), serverLimits.accessWatchMs).unref();
  }

  /** The first token or account may be added at any time, so this is done again and again. */
  private async rememberGuards(): Promise<void> {
    const { gate, thread, log } = this.service;
    clearTimeout(this.guardWatch);
    this.guardWatch = undefined;
    try {
      const guards = {
        ...(gate.needsTokens() && { needsTokens: true }),
        ...(gate.hasAccounts && { needsAccounts: true }),
      };
      const count = Object.keys(guards).length;
      if (count > this.guardsRecorded && (await thread.work.recordGuards(guards))) this.guardsRecorded = count;
    } catch (error) {
      if (!(error instanceof CarrelError)) log.failure(error);
    }
    this.guardWatch = setTimeout(() => void this.rememberGuards(), serverLimits.accessWatchMs).unref();
  }
}
