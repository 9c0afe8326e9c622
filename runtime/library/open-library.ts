/** A definition at work on a store. Every front end goes through this, in Node and in a browser alike. */
import { CarrelError } from '../errors.js';
import { Evaluator } from '../evaluation/expressions.js';
import { Refused } from '../evaluation/frame.js';
import type { SortBudget } from '../evaluation/stream.js';
import { readHistory, type HistoryQuery } from '../history/pages.js';
import { noHistoryMessage } from '../history/recorder.js';
import type { HistoryPage } from '../history/shown.js';
import { Schema } from '../records/schema.js';
import { committing } from '../storage/committing.js';
import { Overlay } from '../storage/overlay.js';
import { Conflict, fetching, type Purpose, type Snapshot, type Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { Executor, type Result } from '../transactions/executor.js';
import { GroupCommit, type SubmitOptions, type Supervisor } from '../transactions/group-commit.js';
import type { Request, UndoRequest } from '../transactions/procedure.js';
import { undoRequest } from '../transactions/undo.js';
import type { Bytes } from '../values/bytes.js';
import { closedBookings } from './closed-bookings.js';
import { readClock, timeOn, type Clock } from './clock.js';

export interface LibrarySettings extends SortBudget, Clock {
  readonly readOnly?: boolean;
  /** Where the store is, for messages. */
  readonly place?: string;
  /** Who does whatever names nobody else: at the command line, the operating system's user. */
  readonly who?: string;
  readonly warn?: (message: string) => void;
}

type UndoOptions = Pick<UndoRequest, 'files'> & Pick<Request, 'requestId' | 'caller'>;

export class OpenLibrary {
  readonly schema: Schema;
  readonly evaluator: Evaluator;
  readonly executor: Executor;
  private readonly commits: GroupCommit;

  constructor(
    readonly tables: Tables,
    readonly store: Store,
    readonly settings: LibrarySettings,
  ) {
    this.schema = new Schema(tables);
    this.evaluator = new Evaluator(this.schema);
    this.executor = new Executor(this.evaluator);
    this.commits = new GroupCommit(this.executor, store, () => ({
      ...readClock(settings),
      minute: Math.floor(Date.now() / 60_000),
      time: tables.historyDays === undefined ? '' : timeOn(settings),
      who: settings.who,
    }));
  }

  /** Runs the requests in order, and resolves once all that they wrote is durable. */
  submit(requests: readonly Request[], options?: SubmitOptions): Promise<Result[]> {
    const submitted = this.commits.submit(requests, options);
    if (!this.tables.calendars.some(({ closures }) => closures)) return submitted;
    return submitted.then((results) =>
      results.some(({ closures }) => closures) ? this.withClosedBookings(results) : results,
    );
  }

  /** A page of entries, newest first. The system must keep a history: see `tables.historyDays`. */
  async history(query: HistoryQuery = {}): Promise<HistoryPage> {
    if (this.tables.historyDays === undefined) throw new CarrelError('input', noHistoryMessage(this.schema));
    return this.reading((snapshot) => readHistory(this.schema, snapshot, this.settings.today(), query));
  }

  /** Puts back the records of an entry, as a new transaction. */
  async undo(number: number, who?: string, { files, ...resending }: UndoOptions = {}): Promise<Result> {
    const [result] = await this.submit([{ ...undoRequest({ number, files }), ...resending, who }]);
    return result;
  }

  /** Adds to the answers the bookings that their closures affect. That reads them all, so it is done after the commit. */
  private async withClosedBookings(results: readonly Result[]): Promise<Result[]> {
    const listed: Result[] = [];
    for (const result of results) {
      const { answer, closures } = result;
      const text = closures && (await this.closedBookings(closures));
      if (!text || !answer.ok) listed.push(result);
      else {
        const printed = [...(answer.printed ?? []), { report: 'Bookings on closed days', text: `${text}\n` }];
        listed.push({ ...result, answer: { ...answer, printed } });
      }
    }
    return listed;
  }

  /** Of the closures with these keys, or of all. They are stored by now, so a failure here must not seem to undo them. */
  async closedBookings(keys?: readonly Bytes[]): Promise<string | undefined> {
    try {
      return await this.reading((snapshot) => closedBookings(this.evaluator, snapshot, this.settings.today(), keys));
    } catch (error) {
      return `The bookings on closed days could not be listed: ${error instanceof Error ? error.message : String(error)}`;
    }
  }

  /** Puts every later request under a watch. Without one, a request runs for as long as it takes. */
  supervise(supervisor: Supervisor): void {
    this.commits.supervisor = supervisor;
  }

  /** Reads from one snapshot, beside any writing. */
  async reading<T>(read: (snapshot: Snapshot) => Promise<T>, purpose?: Purpose): Promise<T> {
    const snapshot = await this.store.snapshot(purpose);
    try {
      return await read(snapshot);
    } catch (error) {
      throw forUsers(error);
    } finally {
      await snapshot.release();
    }
  }

  /** The same, for output that is made as it is taken. */
  async *streaming<T>(read: (snapshot: Snapshot) => AsyncIterable<T>): AsyncGenerator<T> {
    const snapshot = await this.store.snapshot();
    try {
      yield* read(snapshot);
    } catch (error) {
      throw forUsers(error);
    } finally {
      await snapshot.release();
    }
  }

  /** Has the store to itself: requests wait until it is done. */
  writing<T>(write: (basis: Snapshot) => Promise<T>): Promise<T> {
    return this.commits.inTurn(() => this.reading(write, 'load'));
  }

  /** Runs work that takes its own snapshot of the store, while requests wait. */
  alone<T>(work: (store: Store) => Promise<T>): Promise<T> {
    return this.commits.inTurn(() => work(this.store));
  }

  /** Makes one commit of what is not a request, such as a change to an account. `edit` may be run more than once. */
  amend<T>(edit: (overlay: Overlay) => T): Promise<T> {
    return this.alone((store) =>
      committing(store, async (basis) => {
        const { result, overlay } = await fetching(() => {
          const overlay = new Overlay(basis);
          return { result: edit(overlay), overlay };
        });
        return { result, writes: overlay.writes() };
      }),
    );
  }

  reorganize(): Promise<void> {
    return this.alone((store) => store.reorganize());
  }

  /** Waits for the requests that have been submitted. */
  close(): Promise<void> {
    return this.commits.inTurn(() => this.store.close());
  }
}

function forUsers(error: unknown): unknown {
  if (error instanceof Conflict)
    return new CarrelError('storage', `${error.message}, so nothing was stored. Try again`);
  return error instanceof Refused ? new CarrelError('input', error.message) : error;
}
