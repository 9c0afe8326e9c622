import type { Aggregate } from '../tables/expressions.js';
import { divideRounding } from '../values/decimals.js';
import { valuesOf, type Value } from '../values/value.js';
import { exact } from './operators.js';

/** Gathers a count, sum, least, greatest or average. Absent values are passed over, and each value of a list counts. */
export class Tally {
  private entries = 0;
  private values = 0;
  private figure: number | undefined;

  constructor(private readonly aggregate: Aggregate) {}

  add(value: Value): void {
    this.entries++;
    if (this.aggregate === 'count') return;
    for (const one of valuesOf(value) as readonly number[]) {
      this.values++;
      if (this.figure === undefined) this.figure = one;
      else if (this.aggregate === 'min') this.figure = one < this.figure ? one : this.figure;
      else if (this.aggregate === 'max') this.figure = one > this.figure ? one : this.figure;
      else this.figure = exact(this.figure + one);
    }
  }

  /** The count and sum of nothing are 0; the others are absent. */
  result(): number | undefined {
    if (this.aggregate === 'count') return this.entries;
    if (this.aggregate === 'sum') return this.figure ?? 0;
    return this.aggregate === 'average' && this.figure !== undefined
      ? divideRounding(this.figure, this.values)
      : this.figure;
  }
}
