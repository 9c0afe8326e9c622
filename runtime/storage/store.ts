/** The contract between the runtime and whatever keeps its records. One conformance suite runs on every store. */
import type { Bytes } from '../values/bytes.js';

/** A packed record, or an index entry, under its key. Keys are never empty; records may be. */
export interface Entry {
  readonly key: Bytes;
  readonly record: Bytes;
}

/** A record to store or, where `record` is undefined, to delete. */
export interface Write {
  readonly key: Bytes;
  readonly record: Bytes | undefined;
}

/** The keys from `low`, included, to `high`, left out. With no `high` the range runs to the end. */
export interface KeyRange {
  readonly low: Bytes;
  readonly high?: Bytes;
}

/** Steps through a range. `key` and `record` hold the current entry once `next` has returned true. */
export interface Cursor extends Entry {
  next(): boolean;
}

/** Synchronous reading. A remote store throws {@link NotFetched} for what it does not have at hand. */
export interface View {
  get(key: Bytes): Bytes | undefined;
  scan(range: KeyRange, backwards?: boolean): Cursor;
}

/** The store as it stood at one moment, whatever is committed or reorganized later. */
export interface Snapshot extends View {
  /** Two snapshots of one store that have the same edition, by `===`, hold the same records. */
  readonly edition?: unknown;
  /** Reads a range of any size in key order, in batches, in bounded memory. */
  stream(range: KeyRange): AsyncIterable<readonly Entry[]>;
  /** Brings keys, each with whatever is stored under it as a prefix, to hand in one trip. Only ever a hint. */
  prefetch(keys: readonly Bytes[]): Promise<void>;
  /** Must be called once, after any commit or load based on this snapshot. It cannot be read once that has been stored. */
  release(): Promise<void>;
}

export interface LoadOptions {
  /** The entries take the place of everything that is stored. Otherwise they are laid over it. */
  readonly replace?: boolean;
  /** New tables to record, in the same atomic step. */
  readonly tables?: string;
}

/** What a snapshot will be the basis of. A store with several writers may then keep the others out until it is released. */
export type Purpose = 'commit' | 'load';

export interface Store {
  /** The JSON tables that the data was written with. Undefined for a store that has never been written. */
  readonly storedTables: string | undefined;

  /** Names the records as they are now, in a store that a journal can follow. */
  readonly mark?: string;

  snapshot(purpose?: Purpose): Promise<Snapshot>;

  /**
   * Stores all of `writes`, which are in key order with no key twice, or none of them. Resolves once they are durable.
   * Throws {@link Conflict} if anything read through `basis` has changed since, and may if anything else has.
   */
  commit(basis: Snapshot, writes: readonly Write[]): Promise<void>;

  /**
   * Like `commit` for more than fits in memory. Keys ascend across all batches. If `batches` throws, nothing is stored
   * and the error passes through. `basis` stays readable meanwhile.
   */
  load(basis: Snapshot, batches: AsyncIterable<readonly Write[]>, options?: LoadOptions): Promise<void>;

  /** Throws what a commit would, if one could not be stored just now. It changes no record. */
  checkWritable?(): Promise<void>;

  /** Rewrites the store in its most compact form. No record changes. */
  reorganize(): Promise<void>;

  /** Checks the store's own structures. Gives one message, naming the place, for each fault. */
  verify(): Promise<string[]>;

  close(): Promise<void>;
}

/**
 * Stops a run that needs something a remote store has not fetched. The caller awaits `fetch` and starts the run again,
 * which is safe because a run has no effect until it commits. Not an Error: it needs no stack trace.
 */
export class NotFetched {
  constructor(readonly fetch: () => Promise<void>) {}
}

/** Another writer got there first. Nothing was stored, and the work may be tried again on a new snapshot. */
export class Conflict extends Error {
  constructor() {
    super('Another writer changed the store meanwhile');
  }
}

/** Runs `read` until it no longer misses anything. `read` must have no effects before it returns. */
export async function fetching<T>(read: () => T): Promise<T> {
  for (;;) {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      await error.fetch();
    }
  }
}
