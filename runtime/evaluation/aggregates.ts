import type { Aggregate } from '../tables/expressions.js';
import { divideRounding } from '../values/decimals.js';
import { add, compare, divide, Fraction, fractionOf, FractionSum, type Rational } from '../values/fractions.js';
import { valuesOf, type Value } from '../values/value.js';
import { exact } from './operators.js';

/** Gathers a count, sum, least, greatest or average. Absent values are passed over, and each value of a list counts. */
export class Tally {
  private entries = 0;
  private values = 0;
  /** The least or greatest value so far. */
  private extreme: Rational | undefined;
  private wholeSum = 0;
  private fractionSum: FractionSum | undefined;

  constructor(private readonly aggregate: Aggregate) {}

  add(value: Value | Fraction): void {
    this.entries++;
    if (this.aggregate === 'count') return;
    if (typeof value === 'number' || value instanceof Fraction) this.take(value);
    else for (const one of valuesOf(value)) this.take(one as number);
  }

  /** The count and sum of nothing are 0; the others are absent. */
  result(): Rational | undefined {
    switch (this.aggregate) {
      case 'count':
        return this.entries;
      case 'min':
      case 'max':
        return this.extreme;
      case 'sum':
        return this.sum();
      case 'average':
        return this.values === 0 ? undefined : divideRounding(this.wholeSum, this.values);
      case 'exactAverage':
        return divide(fractionOf(this.sum()), fractionOf(this.values));
    }
  }

  private take(value: Rational): void {
    this.values++;
    const { aggregate, extreme } = this;
    if (aggregate === 'min') {
      if (extreme === undefined || isLess(value, extreme)) this.extreme = value;
    } else if (aggregate === 'max') {
      if (extreme === undefined || isLess(extreme, value)) this.extreme = value;
    } else if (typeof value === 'number') this.wholeSum = exact(this.wholeSum + value);
    else (this.fractionSum ??= new FractionSum()).add(value);
  }

  private sum(): Rational {
    return this.fractionSum ? add(this.fractionSum.total(), fractionOf(this.wholeSum)) : this.wholeSum;
  }
}

function isLess(a: Rational, b: Rational): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a < b : compare(fractionOf(a), fractionOf(b)) < 0;
}
