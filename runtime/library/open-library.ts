/** A definition at work on a store. Every front end goes through this, in Node and in a browser alike. */
import { CarrelError } from '../errors.js';
import { Evaluator } from '../evaluation/expressions.js';
import { Refused } from '../evaluation/frame.js';
import type { SortBudget } from '../evaluation/stream.js';
import { affectedBookings } from '../migration/calendars.js';
import { refuseOtherLayout } from '../migration/differences.js';
import { recordTables, storedForm, type StoredTables } from '../migration/stored-tables.js';
import { Schema } from '../records/schema.js';
import type { BlockStoreOptions } from '../storage/blocks/block-store.js';
import { Conflict, type Purpose, type Snapshot, type Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { Executor, type Result } from '../transactions/executor.js';
import { GroupCommit } from '../transactions/group-commit.js';
import type { Request } from '../transactions/procedure.js';

export interface Surroundings extends SortBudget {
  /** Asked anew for each group of requests, so that a desk left running sees the date change. */
  today(): number;
  readonly readOnly?: boolean;
  /** Where the store is, for messages. */
  readonly place?: string;
  readonly warn?: (message: string) => void;
}

/** What a store that is to hold these tables is opened with. */
export function storeOptions(tables: Tables): Pick<BlockStoreOptions, 'tables' | 'blockBytes' | 'isDetail'> {
  const schema = new Schema(tables);
  return {
    tables: storedForm(tables),
    blockBytes: tables.blockBytes,
    isDetail: (key) => schema.kindOfKey(key)?.header !== undefined,
  };
}

/** Refuses a store whose data has another layout. The library owns `store` from here on, and closes it on failure. */
export async function openLibrary(tables: Tables, store: Store, surroundings: Surroundings): Promise<OpenLibrary> {
  try {
    const library = new OpenLibrary(tables, store, surroundings);
    const wanted = storedForm(tables);
    if (store.storedTables === undefined || store.storedTables === wanted) return library;
    const stored = JSON.parse(store.storedTables) as StoredTables;
    const advice =
      'Nothing was changed. `carrel migrate` brings the data to this definition; try it with --dry-run first.';
    refuseOtherLayout(stored, tables, `The data in ${surroundings.place ?? 'the store'}`, advice);
    if (surroundings.readOnly) return library;
    await library.writing(async (basis) => {
      const affected = await affectedBookings(stored, tables, basis, surroundings.today());
      if (affected.length > 0) surroundings.warn?.(affected.join('\n'));
      // The store must know a new file, or a new name, before a later change to it can be judged.
      await recordTables(store, basis, tables);
    });
    return library;
  } catch (error) {
    await store.close();
    throw error;
  }
}

export class OpenLibrary {
  readonly schema: Schema;
  readonly evaluator: Evaluator;
  readonly executor: Executor;
  private readonly commits: GroupCommit;

  constructor(
    readonly tables: Tables,
    readonly store: Store,
    readonly surroundings: Surroundings,
  ) {
    this.schema = new Schema(tables);
    this.evaluator = new Evaluator(this.schema);
    this.executor = new Executor(this.evaluator);
    this.commits = new GroupCommit(this.executor, store, () => ({
      today: surroundings.today(),
      minute: Math.floor(Date.now() / 60_000),
    }));
  }

  /** Runs the requests in order, and resolves once all that they wrote is durable. */
  submit(requests: readonly Request[]): Promise<Result[]> {
    return this.commits.submit(requests);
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

  reorganize(): Promise<void> {
    return this.commits.inTurn(() => this.store.reorganize());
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
