/** Quotients, held exactly. Like any decimal, a fraction counts in units of its type's last place. */

/** Not always in its lowest terms. The denominator is above zero. */
export class Fraction {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}
}

/** A safe integer, or a fraction. */
export type Rational = number | Fraction;

export function fractionOf(value: Rational): Fraction {
  return typeof value === 'number' ? new Fraction(BigInt(value), 1n) : value;
}

/** Enough for any two numbers of 64 bits, and for long ones that differ only by such factors. */
const mostEuclidSteps = 100;

/** The greatest common divisor or, where that would take long to find, 1. */
function commonFactor(a: bigint, b: bigint): bigint {
  for (let step = 0; step < mostEuclidSteps; step++) {
    if (b === 0n) return a;
    [a, b] = [b, a % b];
  }
  return 1n;
}

export function add(a: Fraction, b: Fraction): Fraction {
  if (a.denominator === b.denominator) return new Fraction(a.numerator + b.numerator, a.denominator);
  const common = commonFactor(a.denominator, b.denominator);
  const forA = b.denominator / common;
  const forB = a.denominator / common;
  return new Fraction(a.numerator * forA + b.numerator * forB, a.denominator * forA);
}

export function subtract(a: Fraction, b: Fraction): Fraction {
  return add(a, new Fraction(-b.numerator, b.denominator));
}

export function multiply(a: Fraction, b: Fraction): Fraction {
  return new Fraction(a.numerator * b.numerator, a.denominator * b.denominator);
}

/** Undefined where `b` is zero. */
export function divide(a: Fraction, b: Fraction): Fraction | undefined {
  if (b.numerator === 0n) return undefined;
  const sign = b.numerator < 0n ? -1n : 1n;
  return new Fraction(sign * a.numerator * b.denominator, sign * b.numerator * a.denominator);
}

/** -1, 0 or 1, as `a` is less than `b`, equal to it, or greater. */
export function compare(a: Fraction, b: Fraction): number {
  const difference = a.numerator * b.denominator - b.numerator * a.denominator;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

export function isWhole({ numerator, denominator }: Fraction): boolean {
  return numerator % denominator === 0n;
}

/** The nearest whole number. A half goes away from zero. */
export function nearestWhole({ numerator, denominator }: Fraction): bigint {
  const half = numerator < 0n ? -denominator : denominator;
  return (2n * numerator + half) / (2n * denominator);
}

/**
 * A sum of many fractions. Added one by one, thousands of different denominators would make every addition a long one.
 * So those with one denominator are added as they come, and the results are added in pairs at the end.
 */
export class FractionSum {
  private readonly numerators = new Map<bigint, bigint>();

  add({ numerator, denominator }: Fraction): void {
    this.numerators.set(denominator, (this.numerators.get(denominator) ?? 0n) + numerator);
  }

  total(): Fraction {
    const terms = [...this.numerators].map(([denominator, numerator]) => new Fraction(numerator, denominator));
    // Each pair's sum joins the end of the queue.
    for (let at = 0; at + 1 < terms.length; at += 2) terms.push(add(terms[at], terms[at + 1]));
    return terms.at(-1) ?? fractionOf(0);
  }
}
