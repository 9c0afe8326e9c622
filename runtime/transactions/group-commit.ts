/** Requests that arrive together are run one after another, share one commit, and are answered once it is durable. */
import { expireEntries } from '../history/expiry.js';
import { committing } from '../storage/committing.js';
import { Overlay } from '../storage/overlay.js';
import { fetching, NotFetched, type Snapshot, type Store } from '../storage/store.js';
import { Interrupted, Watch } from '../watch.js';
import type { Executor, Moment, Result } from './executor.js';
import type { Request } from './procedure.js';
import { forgetOldAnswers } from './receipts.js';

/** Enough to make the sync cheap, and few enough that the first request doesn't wait long for the last. */
export const largestGroup = 1000;
/** After a miss on a remote store, this many later requests are tried too, so that their misses go in the same trip. */
const lookAhead = 100;
/** Under a supervisor, a commit takes no more requests once it has run so long, or its answers are so large. */
const fullCommit = { milliseconds: 250, answerCharacters: 2 ** 20 };

/** Keeps one caller's requests from starving the rest, where a library is shared. */
export interface Supervisor {
  /** Called as the request is about to run. */
  watch(request: Request): Watch;
  /** Awaited before each commit, so that the answers to the one before can be sent. */
  giveWay(): Promise<void>;
}

export interface SubmitOptions {
  /** Under a supervisor, only the first few may be run, and at least one. There is a result for each that was. */
  readonly mayStopShort?: boolean;
}

interface Submission extends SubmitOptions {
  readonly requests: readonly Request[];
  resolve(results: Result[]): void;
  reject(error: unknown): void;
}

/** Gives up on a request that is only being tried for its misses, once it proves to be a long one. */
class LookAheadWatch extends Watch {
  private checksLeft = 8;

  protected override check(): void {
    if (--this.checksLeft <= 0) throw new Interrupted('unavailable', 'It is not yet the turn of this request');
  }
}

export class GroupCommit {
  supervisor: Supervisor | undefined;
  /** Settles when all the writing that has been asked for so far is over. */
  private lastTurn: Promise<unknown> = Promise.resolve();
  /** The group that later requests may still join. */
  private open: Submission[] | undefined;
  private forgottenUpTo = 0;
  /** The day on which no entry of the history was left to expire. */
  private expiredOn: number | undefined;

  constructor(
    private readonly executor: Executor,
    private readonly store: Store,
    private readonly now: () => Moment,
  ) {}

  /** The requests are in one commit. If the store fails, none of them is answered. */
  submit(requests: readonly Request[], { mayStopShort }: SubmitOptions = {}): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      const size = this.open?.reduce((sum, each) => sum + each.requests.length, requests.length) ?? Infinity;
      if (size > largestGroup) {
        const group: Submission[] = [];
        void this.inTurn(() => this.answerAll(group));
        this.open = group;
      }
      this.open?.push({ requests, mayStopShort, resolve, reject });
    });
  }

  /** Runs other writing, such as an import, after all that was asked for before it and before all that comes after. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.open = undefined;
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private async answerAll(group: Submission[]): Promise<void> {
    while (group.length > 0) {
      if (this.supervisor) await this.supervisor.giveWay();
      if (this.open === group) this.open = undefined;
      await this.answerSome(group);
    }
  }

  /** Makes one commit, and takes those that it answers out of `group`. */
  private async answerSome(group: Submission[]): Promise<void> {
    try {
      for (const results of await this.commit(group)) group.shift()?.resolve(results);
    } catch (error) {
      for (const { reject } of group.splice(0)) reject(error);
    }
  }

  /** Gives the results of each submission that was reached. */
  private async commit(group: readonly Submission[]): Promise<Result[][]> {
    const interrupted = new Map<Request, Result>();
    const { results, expiredOn } = await committing(this.store, async (snapshot) => {
      const moment = this.now();
      const { results, overlay } = await this.run(group, snapshot, moment, interrupted);
      const expiredOn = this.isExpiryDue(moment, results)
        ? await this.expire(overlay, moment, results)
        : this.expiredOn;
      return { result: { results, expiredOn }, writes: overlay.writes() };
    });
    this.expiredOn = expiredOn;
    return results;
  }

  /** Requests that only read stay free of writing. */
  private isExpiryDue({ today }: Moment, results: readonly Result[][]): boolean {
    if (!this.executor.recorder || this.expiredOn === today) return false;
    return results.some((some) => some.some(({ entry }) => entry !== undefined));
  }

  /** Gives today, once all that are due have gone. */
  private async expire(overlay: Overlay, { today }: Moment, results: readonly Result[][]): Promise<number | undefined> {
    const { schema } = this.executor.evaluator;
    return (await fetching(() =>
      expireEntries(
        schema,
        overlay,
        today,
        results.reduce((sum, some) => sum + some.length, 0),
      ),
    ))
      ? today
      : undefined;
  }

  /** `interrupted` outlasts a conflict, so that a request which has used up its time is not given it again. */
  private async run(
    group: readonly Submission[],
    snapshot: Snapshot,
    moment: Moment,
    interrupted: Map<Request, Result>,
  ): Promise<{ results: Result[][]; overlay: Overlay }> {
    const { supervisor } = this;
    const overlay = new Overlay(snapshot);
    const all = ([] as Request[]).concat(...group.map(({ requests }) => requests));
    if (moment.minute > this.forgottenUpTo && all.some(({ requestId }) => requestId !== undefined)) {
      if (await fetching(() => forgetOldAnswers(overlay, moment.minute))) this.forgottenUpTo = moment.minute;
      overlay.settle();
    }

    const fullAt = performance.now() + fullCommit.milliseconds;
    const results: Result[][] = [];
    let done = 0;
    let answerCharacters = 0;
    let isFull = false;
    for (const { requests, mayStopShort } of group) {
      const own: Result[] = [];
      results.push(own);
      for (const request of requests) {
        const watch = supervisor?.watch(request) ?? new Watch();
        let result = interrupted.get(request) ?? this.attempt(request, overlay, moment, watch);
        while (result instanceof NotFetched) {
          await this.fetchWithLater(result, all.slice(done + 1, done + lookAhead), overlay, moment);
          result = this.attempt(request, overlay, moment, watch);
        }
        overlay.settle();
        own.push(result);
        done++;
        if (!supervisor) continue;
        if (result.interrupted) interrupted.set(request, result);
        answerCharacters += watch.answerSize;
        isFull ||= interrupted.has(request) || answerCharacters > fullCommit.answerCharacters;
        isFull ||= performance.now() > fullAt;
        if (isFull && mayStopShort) break;
      }
      if (isFull) break;
    }
    return { results, overlay };
  }

  private attempt(request: Request, overlay: Overlay, moment: Moment, watch: Watch): Result | NotFetched {
    try {
      return this.executor.execute(request, overlay, moment, watch);
    } catch (error) {
      if (error instanceof NotFetched) return error;
      throw error;
    }
  }

  private async fetchWithLater(
    miss: NotFetched,
    later: readonly Request[],
    overlay: Overlay,
    moment: Moment,
  ): Promise<void> {
    const misses = [miss];
    for (const request of later) {
      const result = this.attempt(request, overlay, moment, new LookAheadWatch());
      if (result instanceof NotFetched) misses.push(result);
      overlay.undo();
    }
    await Promise.all(misses.map((each) => each.fetch()));
  }
}
