/**
 * Gives bookings copies round others that cannot move. With fixed bookings in the future no quick method is exact, so
 * this searches, and gives up after a set amount of work.
 */
import { overlap, type Mark } from './allocation.js';

const mostSetbacks = 5000;

interface Choice {
  readonly copy: number;
  /** When that copy was busy until, before this choice. */
  readonly wasBusyUntil: number;
  readonly untried: Iterator<number>;
}

/** A copy for each of `movable`, which are in order of their starts. Each keeps its own copy where it can. */
export function reseat(fixed: readonly Mark[], movable: readonly Mark[], copies: number): number[] | undefined {
  return new Search(fixed, movable, copies).run();
}

class Search {
  /** The copies worth trying: those in use, and a spare one for each booking. */
  private readonly copies: number;
  /** These two are by copy. */
  private readonly fixedOn: Mark[][];
  private readonly busyUntil: number[];
  /** One for each booking that has been seated. */
  private readonly choices: Choice[] = [];
  private readonly deadEnds = new Set<string>();

  constructor(
    fixed: readonly Mark[],
    private readonly movable: readonly Mark[],
    copies: number,
  ) {
    const highest = [...fixed, ...movable].reduce((most, { copy }) => Math.max(most, copy), 0);
    this.copies = Math.min(copies, highest + movable.length);
    this.fixedOn = Array.from({ length: this.copies + 1 }, () => []);
    this.busyUntil = new Array<number>(this.copies + 1).fill(-Infinity);
    for (const mark of fixed) this.fixedOn[mark.copy]?.push(mark);
  }

  run(): number[] | undefined {
    const { movable, choices, busyUntil } = this;
    let untried: Iterator<number> = this.copiesForNext();
    for (let setbacks = 0; choices.length < movable.length;) {
      const { done, value: copy } = untried.next();
      if (!done) {
        choices.push({ copy, wasBusyUntil: busyUntil[copy], untried });
        busyUntil[copy] = movable[choices.length - 1].until;
        untried = this.copiesForNext();
        continue;
      }
      this.deadEnds.add(this.position());
      const last = choices.pop();
      if (!last || ++setbacks > mostSetbacks) return undefined;
      busyUntil[last.copy] = last.wasBusyUntil;
      untried = last.untried;
    }
    return choices.map(({ copy }) => copy);
  }

  /** The copies that the next booking could have: its own, and then those that would turn out fewest others. */
  private *copiesForNext(): Generator<number> {
    if (this.deadEnds.size > 0 && this.deadEnds.has(this.position())) return;
    const next = this.choices.length;
    const booking = this.movable[next];
    const isFree = (copy: number): boolean =>
      copy >= 1 && this.busyUntil[copy] < booking.from && !this.fixedOn[copy].some((mark) => overlap(mark, booking));
    const keepsOwn = isFree(booking.copy);
    if (keepsOwn) yield booking.copy;

    const turnedOut = new Array<number>(this.copies + 1).fill(0);
    for (let later = next + 1; this.movable[later]?.from <= booking.until; later++)
      turnedOut[this.movable[later].copy]++;
    const others = [...turnedOut.keys()].filter((copy) => copy !== booking.copy && isFree(copy));
    // Copies with nothing fixed ahead are all alike: if one leads nowhere, so do the rest.
    let hasTriedClear = keepsOwn && this.isClearFrom(booking.copy, booking.from);
    for (const copy of others.sort((a, b) => turnedOut[a] - turnedOut[b])) {
      const isClear = this.isClearFrom(copy, booking.from);
      if (!isClear || !hasTriedClear) yield copy;
      hasTriedClear ||= isClear;
    }
  }

  private isClearFrom(copy: number, start: number): boolean {
    return this.fixedOn[copy].every(({ until }) => until < start);
  }

  /** All that decides whether the remaining bookings can be seated. */
  private position(): string {
    const { from } = this.movable[this.choices.length];
    const busy = this.busyUntil.flatMap((until, copy) =>
      until < from ? [] : [`${this.isClearFrom(copy, from) ? '' : copy}:${until}`],
    );
    return `${this.choices.length} ${busy.sort().join()}`;
  }
}
