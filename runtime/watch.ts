/**
 * The executor never waits, so nothing outside it can end a long run. Instead, every loop that data can make long tells
 * a watch of each round, and the watch may throw. The watch in this file never does. A server brings stricter ones.
 */

/** A watch has ended some work. A transaction that is ended so has stored nothing, and may be sent again. */
export class Interrupted extends Error {
  constructor(
    /** It ran too long; its answer grew too large; or it might well succeed at another moment. */
    readonly reason: 'timeout' | 'oversized' | 'unavailable',
    message: string,
  ) {
    super(message);
  }
}

/** Enough that reading a clock costs nothing, and few enough that even slow rounds are soon noticed. */
const roundsBetweenChecks = 128;

export class Watch {
  /** Roughly the characters in the answer so far. The executor sets it to 0 whenever it starts a run. */
  answerSize = 0;
  private roundsLeft = roundsBetweenChecks;

  /** Called for each round of a loop. */
  tick(): void {
    if (--this.roundsLeft > 0) return;
    this.roundsLeft = roundsBetweenChecks;
    this.check();
  }

  /** Called for each thing that is added to a transaction's answer. */
  grow(characters: number): void {
    this.answerSize += characters;
  }

  /** Whether work that is able to wait, such as a report, should now await `giveWay`. */
  shouldGiveWay(): boolean {
    return false;
  }

  /** Resolves once other work has had a turn. */
  async giveWay(): Promise<void> {}

  /** Throws {@link Interrupted} if the work is to end. */
  protected check(): void {}
}

export const unwatched = new Watch();
