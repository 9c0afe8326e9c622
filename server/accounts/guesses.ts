/** Slows the guessing of passwords. The counts are kept in memory, by each server for itself. */

/** Wrong guesses that cost no wait, of each kind. */
const freeGuesses = {
  /** At one name from one address. */
  nameAndAddress: 5,
  address: 20,
  /** More than one address can run up, so that it cannot keep the name's owner out. */
  name: 30,
  /** From a browser in which the account has signed in before. Nobody else's guesses count against it. */
  browser: 5,
} as const;

const firstWaitMs = 1000;
/** The wait doubles up to this. One wrong guess is also forgiven each time that it passes. */
const longestWaitMs = 15 * 60_000;
const mostCounts = 50_000;

export interface Guesser {
  /** Stands for the name that is tried, whether or not an account has it. */
  readonly name: string;
  readonly address: string;
  /** Only a browser that has proved that it knew the password has one. */
  readonly browser?: string;
}

interface Count {
  readonly wrong: number;
  readonly lastAt: number;
}

function countersOf({ name, address, browser }: Guesser): { key: string; free: number; isOwn: boolean }[] {
  if (browser !== undefined) return [{ key: `browser ${browser}`, free: freeGuesses.browser, isOwn: true }];
  return [
    { key: `both ${address} ${name}`, free: freeGuesses.nameAndAddress, isOwn: true },
    { key: `address ${address}`, free: freeGuesses.address, isOwn: false },
    { key: `name ${name}`, free: freeGuesses.name, isOwn: false },
  ];
}

export class Guesses {
  /** The least lately counted come first. */
  private readonly counts = new Map<string, Count>();

  /** How long until they may try again. */
  waitMs(guesser: Guesser, now: number): number {
    const waits = countersOf(guesser).map(({ key, free }) => {
      const count = this.counts.get(key);
      if (!count || Math.ceil(count.wrong) < free) return 0;
      return count.lastAt + Math.min(firstWaitMs * 2 ** (Math.ceil(count.wrong) - free), longestWaitMs) - now;
    });
    return Math.max(0, ...waits);
  }

  /** A guess counts as wrong from the start, so that many cannot be sent at once before the first is judged. */
  begin(guesser: Guesser, now: number): void {
    for (const { key } of countersOf(guesser)) {
      const { wrong = 0, lastAt = now } = this.counts.get(key) ?? {};
      this.counts.delete(key);
      this.counts.set(key, { wrong: Math.max(0, wrong - (now - lastAt) / longestWaitMs) + 1, lastAt: now });
    }
    for (const oldest of this.counts.keys()) {
      if (this.counts.size <= mostCounts) break;
      this.counts.delete(oldest);
    }
  }

  /** Knowing one password does not wipe out guesses at other names, or from other places. */
  provedRight(guesser: Guesser): void {
    for (const { key, isOwn } of countersOf(guesser)) {
      const count = this.counts.get(key);
      if (isOwn || !count || count.wrong <= 1) this.counts.delete(key);
      else this.counts.set(key, { ...count, wrong: count.wrong - 1 });
    }
  }
}
