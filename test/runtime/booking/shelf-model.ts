/** A slow and simple account of what fits on a shelf. Time is in whole steps, and a booking includes both of its ends. */

export interface Hire {
  ref: number;
  unit: number;
  first: number;
  last: number;
  away: boolean;
  named: boolean;
}

export interface Wish {
  first: number;
  last: number;
  /** Only this unit will do. */
  unit?: number;
}

export function meet(a: Wish, b: Wish): boolean {
  return a.first <= b.last && b.first <= a.last;
}

export class Shelf {
  constructor(
    readonly hires: Hire[],
    readonly units: number,
    readonly now: number,
  ) {}

  without(ref: number): Shelf {
    return new Shelf(
      this.hires.filter((hire) => hire.ref !== ref),
      this.units,
      this.now,
    );
  }

  /** How long it really has its unit. */
  real(hire: Hire): Hire {
    if (!hire.away) return hire;
    return { ...hire, first: Math.min(hire.first, this.now), last: hire.last < this.now ? Infinity : hire.last };
  }

  isShutOut(hire: Hire): boolean {
    return (
      !hire.away && this.hires.some((other) => other.away && other.unit === hire.unit && meet(this.real(other), hire))
    );
  }

  get atRisk(): Hire[] {
    return this.hires.filter((hire) => hire.last >= this.now && this.isShutOut(hire));
  }

  /** Whether a unit is left at each of these times, once those at risk have been counted. */
  leavesClaims(times: number[]): boolean {
    const claims = this.atRisk.filter((hire) => !hire.named);
    const needing = [...this.hires.filter((hire) => !this.isShutOut(hire)).map((hire) => this.real(hire)), ...claims];
    const at = (hires: Hire[], time: number) => hires.filter(({ first, last }) => first <= time && time <= last).length;
    return times.every((time) => time < this.now || at(claims, time) === 0 || at(needing, time) < this.units);
  }

  /** Tries every arrangement. `alsoMovable` are bookings that are over, and may move all the same. */
  fits(wishes: Wish[], alsoMovable: Hire[] = []): boolean {
    const seated = this.hires.filter((hire) => !this.isShutOut(hire));
    const mayMove = (hire: Hire) => !hire.away && !hire.named && (hire.last >= this.now || alsoMovable.includes(hire));
    const all: Wish[] = [
      ...seated.map((hire) => (mayMove(hire) ? { ...hire, unit: undefined } : this.real(hire))),
      ...wishes,
    ];
    const placed = all.filter(({ unit }) => unit !== undefined);
    const clashes = (wish: Wish) =>
      placed.some((other) => other !== wish && other.unit === wish.unit && meet(other, wish));
    if (placed.some((wish) => clashes(wish) || (wish.unit! > this.units && wish.last >= this.now))) return false;
    const loose = all.filter(({ unit }) => unit === undefined).sort((a, b) => a.first - b.first);
    const place = (at: number): boolean => {
      for (let unit = 1; at < loose.length && unit <= this.units; unit++) {
        const tried = { ...loose[at], unit };
        if (clashes(tried)) continue;
        placed.push(tried);
        if (place(at + 1)) return true;
        placed.pop();
      }
      return at === loose.length;
    };
    return place(0);
  }

  lowestFree(wish: Wish): number | undefined {
    const isFree = (unit: number) => !this.hires.some((hire) => hire.unit === unit && meet(this.real(hire), wish));
    return Array.from({ length: this.units }, (_, at) => at + 1).find(isFree);
  }
}
