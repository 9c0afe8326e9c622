/** Requests that arrive together are run one after another, share one commit, and are answered once it is durable. */
import { CarrelError } from '../errors.js';
import { Overlay } from '../storage/overlay.js';
import { Conflict, fetching, NotFetched, type Snapshot, type Store } from '../storage/store.js';
import type { Executor, Moment, Result } from './executor.js';
import type { Request } from './procedure.js';
import { forgetOldAnswers } from './receipts.js';

/** Enough to make the sync cheap, and few enough that the first request doesn't wait long for the last. */
export const largestGroup = 1000;
/** After a miss on a remote store, this many later requests are tried too, so that their misses go in the same trip. */
const lookAhead = 100;
const commitTries = 100;

interface Waiting {
  readonly requests: readonly Request[];
  resolve(results: Result[]): void;
  reject(error: unknown): void;
}

export class GroupCommit {
  /** Settles when all the writing that has been asked for so far is over. */
  private lastTurn: Promise<unknown> = Promise.resolve();
  /** The group that later requests may still join. */
  private open: Waiting[] | undefined;
  private forgottenUpTo = 0;

  constructor(
    private readonly executor: Executor,
    private readonly store: Store,
    private readonly now: () => Moment,
  ) {}

  /** The requests are in one commit. If the store fails, none of them is answered. */
  submit(requests: readonly Request[]): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      const size = this.open?.reduce((sum, each) => sum + each.requests.length, requests.length) ?? Infinity;
      if (size > largestGroup) {
        const group: Waiting[] = [];
        void this.inTurn(() => this.answer(group));
        this.open = group;
      }
      this.open?.push({ requests, resolve, reject });
    });
  }

  /** Runs other writing, such as an import, after all that was asked for before it and before all that comes after. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.open = undefined;
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private async answer(group: Waiting[]): Promise<void> {
    if (this.open === group) this.open = undefined;
    try {
      const results = await this.commit(group.flatMap(({ requests }) => requests));
      let at = 0;
      for (const { requests, resolve } of group) resolve(results.slice(at, (at += requests.length)));
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  private async commit(requests: readonly Request[]): Promise<Result[]> {
    for (let tries = 1; ; tries++) {
      const snapshot = await this.store.snapshot('commit');
      try {
        const { results, overlay } = await this.run(requests, snapshot);
        const writes = overlay.writes();
        if (writes.length > 0) await this.store.commit(snapshot, writes);
        return results;
      } catch (error) {
        if (!(error instanceof Conflict)) throw error;
        if (tries === commitTries)
          throw new CarrelError('storage', 'Other writers keep changing the same records. Nothing was stored');
      } finally {
        await snapshot.release();
      }
      await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** tries, 50)));
    }
  }

  private async run(
    requests: readonly Request[],
    snapshot: Snapshot,
  ): Promise<{ results: Result[]; overlay: Overlay }> {
    const overlay = new Overlay(snapshot);
    const moment = this.now();
    if (moment.minute > this.forgottenUpTo && requests.some(({ requestId }) => requestId !== undefined)) {
      if (await fetching(() => forgetOldAnswers(overlay, moment.minute))) this.forgottenUpTo = moment.minute;
      overlay.settle();
    }
    const results: Result[] = [];
    while (results.length < requests.length) {
      try {
        results.push(this.executor.execute(requests[results.length], overlay, moment));
        overlay.settle();
      } catch (error) {
        if (!(error instanceof NotFetched)) throw error;
        const later = requests.slice(results.length + 1, results.length + lookAhead);
        const misses = [error, ...later.flatMap((request) => this.missOf(request, overlay, moment))];
        await Promise.all(misses.map((miss) => miss.fetch()));
      }
    }
    return { results, overlay };
  }

  private missOf(request: Request, overlay: Overlay, moment: Moment): NotFetched[] {
    try {
      this.executor.execute(request, overlay, moment);
      overlay.undo();
      return [];
    } catch (error) {
      if (error instanceof NotFetched) return [error];
      throw error;
    }
  }
}
