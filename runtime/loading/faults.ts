/** The bad rows of a load. Every one is counted, and the first thousand keep their reasons. */

export interface RowFault {
  /** Which of the load's sources. */
  readonly source: number;
  /** The line, row, record or card in it. */
  readonly place: number;
  readonly field?: string;
  readonly reason: string;
}

export const faultsKept = 1000;

/** The faults in one field of one source. */
interface FaultTally {
  count: number;
  readonly samples: RowFault[];
}

const samplesKept = 5;

/** A row's origin is its source and place in one number, which travels through the sorter with it. */
export class Faults {
  private readonly origins = new Set<number>();
  private readonly kept: RowFault[] = [];
  readonly tallies = new Map<string, FaultTally>();
  /** Some row was found bad only after it had been passed on, so what was passed on cannot be stored. */
  spoilt = false;

  constructor(private readonly sources: number) {}

  origin(source: number, place: number): number {
    return place * this.sources + source;
  }

  locate(origin: number): { source: number; place: number } {
    return { source: origin % this.sources, place: Math.floor(origin / this.sources) };
  }

  has(origin: number): boolean {
    return this.origins.size > 0 && this.origins.has(origin);
  }

  add(origin: number, field: string | undefined, reason: string): void {
    this.origins.add(origin);
    const fault = { ...this.locate(origin), field, reason };
    if (this.kept.length < faultsKept) this.kept.push(fault);
    const name = `${fault.source} ${field}`;
    const tally = this.tallies.get(name) ?? { count: 0, samples: [] };
    this.tallies.set(name, tally);
    if (tally.count++ < samplesKept) tally.samples.push(fault);
  }

  get rows(): number {
    return this.origins.size;
  }

  placesIn(source: number): Set<number> {
    const found = [...this.origins].map((origin) => this.locate(origin));
    return new Set(found.filter((each) => each.source === source).map(({ place }) => place));
  }

  list(): RowFault[] {
    return this.kept.toSorted((a, b) => a.source - b.source || a.place - b.place);
  }
}
