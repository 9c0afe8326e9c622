/** The server's limits on time and memory, as they fall on the work of the library's thread. */
import { setImmediate } from 'node:timers/promises';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { WatchedView } from '../../runtime/evaluation/frame.js';
import type { Snapshot } from '../../runtime/storage/store.js';
import type { Supervisor } from '../../runtime/transactions/group-commit.js';
import type { Request } from '../../runtime/transactions/procedure.js';
import { Interrupted, Watch } from '../../runtime/watch.js';
import { Parcel } from '../channel.js';
import { serverLimits } from '../limits.js';
import type { SharedState } from '../shared-state.js';

/** How long a report or a search goes on before it lets other work in. */
const sliceMs = 10;
const encoder = new TextEncoder();

export class Supervision implements Supervisor {
  /** `sendAnswers` passes what is ready to the main thread. */
  constructor(
    readonly timeLimitMs: number,
    private readonly shared: SharedState,
    private readonly sendAnswers: () => void,
  ) {}

  watch({ name }: Request): Watch {
    return new TransactionWatch(this, name, this.timeLimitMs);
  }

  /** Daily work goes through whole files, and nobody is waiting for it. */
  dailyWatch(name: string): Watch {
    return new TransactionWatch(this, name, this.timeLimitMs * serverLimits.dailyTimeLimits);
  }

  async giveWay(): Promise<void> {
    await setImmediate();
    // What comes next may keep the thread for seconds.
    this.sendAnswers();
  }

  /** Text for a caller. If it is long, it counts as unsent until the main thread releases it. */
  parcel<Label>(text: string, label: Label): Parcel<Label> {
    if (text.length <= serverLimits.shortAnswerCharacters) return new Parcel(text, label);
    const bytes = encoder.encode(text) as Uint8Array<ArrayBuffer>;
    this.shared.addUnsent(bytes.length);
    return new Parcel(bytes, label);
  }

  /** Throws unless there is memory for an answer of this size. There always is for a short one. */
  checkRoom(subject: string, characters: number): void {
    if (characters <= serverLimits.shortAnswerCharacters || this.shared.unsentBytes < serverLimits.unsentBytes) return;
    const problem = `${subject} has a long answer, and too many others are still being sent`;
    throw new Interrupted('unavailable', `${problem}. Nothing was stored. Try again shortly`);
  }

  /** The same for a transaction's answer, which also has a limit of its own. */
  checkAnswer(subject: string, characters: number): void {
    this.checkRoom(subject, characters);
    if (characters <= serverLimits.answerCharacters) return;
    const problem = `The answer to ${subject} would be over ${serverLimits.answerCharacters / 2 ** 20} MB`;
    throw new Interrupted('oversized', `${problem}, which is the limit. Nothing was stored. Use a report or an export`);
  }

  checkNotStopping(subject: string): void {
    if (!this.shared.endsLongWork) return;
    throw new Interrupted('unavailable', `The server is stopping, so ${subject} was not finished. Nothing was stored`);
  }

  /** `what` says what has gone on for too long. */
  timeout(what: string, limitMs = this.timeLimitMs): Interrupted {
    const advice = 'An index may make it quick, and `carrel serve --time-limit` allows more time';
    return new Interrupted('timeout', `${what} the time limit of ${limitMs / 1000} s. ${advice}`);
  }
}

class TransactionWatch extends Watch {
  private readonly deadline: number;

  constructor(
    private readonly supervision: Supervision,
    private readonly name: string,
    private readonly limitMs: number,
  ) {
    super();
    this.deadline = performance.now() + limitMs;
  }

  override grow(characters: number): void {
    super.grow(characters);
    this.supervision.checkAnswer(this.name, this.answerSize);
  }

  protected override check(): void {
    this.supervision.checkNotStopping(this.name);
    if (performance.now() > this.deadline)
      throw this.supervision.timeout(`${this.name} was undone, as it reached`, this.limitMs);
  }
}

/** For a report or a search. That may take any time in all, since it gives way between records, but not on one. */
export class ReadingWatch extends Watch {
  /** Nobody is waiting for the answer any more. */
  isAbandoned = false;
  private busySince: number | undefined;

  constructor(
    private readonly supervision: Supervision,
    private readonly subject: string,
  ) {
    super();
  }

  /** The library, with all its reading under this watch. */
  over(library: OpenLibrary): OpenLibrary {
    const store = { snapshot: async () => watchedSnapshot(await library.store.snapshot(), this) };
    return Object.create(library, { store: { value: store } }) as OpenLibrary;
  }

  /** The catalogue's enquiries are transactions. */
  override grow(characters: number): void {
    super.grow(characters);
    this.supervision.checkAnswer('an enquiry', this.answerSize);
  }

  override shouldGiveWay(): boolean {
    return this.busyMs() > sliceMs;
  }

  override async giveWay(): Promise<void> {
    await this.supervision.giveWay();
    this.check();
  }

  protected override check(): void {
    const { supervision, subject } = this;
    if (this.isAbandoned) throw new Interrupted('unavailable', `${subject} is no longer wanted`);
    supervision.checkNotStopping(subject);
    if (this.busyMs() > supervision.timeLimitMs) {
      throw supervision.timeout(`${subject} was ended, as the work for one record or heading reached`);
    }
  }

  /** How long this work has kept the thread. Awaiting what is already there does not free it. */
  private busyMs(): number {
    const now = performance.now();
    if (this.busySince === undefined) {
      this.busySince = now;
      // From within a promise's callback, the next tick comes only once no other such callback is ready.
      queueMicrotask(() => process.nextTick(() => (this.busySince = undefined)));
    }
    return now - this.busySince;
  }
}

function watchedSnapshot(snapshot: Snapshot, watch: Watch): Snapshot & WatchedView {
  return {
    watch,
    edition: snapshot.edition,
    get: (key) => snapshot.get(key),
    scan: (range, backwards) => snapshot.scan(range, backwards),
    prefetch: (keys) => snapshot.prefetch(keys),
    release: () => snapshot.release(),
    async *stream(range) {
      for await (const batch of snapshot.stream(range)) {
        await watch.giveWay();
        yield batch;
      }
    },
  };
}
