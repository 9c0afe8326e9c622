/** Arithmetic and comparison on values that are present. */
import { limits } from '../limits.js';
import { filingKey, searchKey } from '../sorting/filing/filing.js';
import type { Filing } from '../tables/descriptors.js';
import type { Scalar } from '../values/constraints.js';
import type { Arithmetic, Comparison, FractionOperator } from '../tables/expressions.js';
import { divideRounding } from '../values/decimals.js';
import {
  add,
  compare,
  divide,
  type Fraction,
  fractionOf,
  isWhole,
  multiply,
  nearestWhole,
  subtract,
  type Rational,
} from '../values/fractions.js';
import { Refused } from './frame.js';

/** Nothing is ever rounded unasked, so a result that a number cannot hold exactly stops the run. */
export function exact(result: number): number {
  if (!Number.isSafeInteger(result)) throw new Refused('A calculation gave a number too large to hold exactly');
  return result + 0;
}

const modulo = (a: number, b: number): number => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : (a % b) + 0);

/** Every step stays within the size of `a`, and so is exact. */
function divideDown(a: number, b: number): number {
  const remainder = a % b;
  const towardsZero = (a - remainder) / b;
  return remainder === modulo(a, b) ? towardsZero + 0 : towardsZero - 1;
}

export const arithmetic: Record<Arithmetic, (a: number, b: number) => number | undefined> = {
  '+': (a, b) => exact(a + b),
  '-': (a, b) => exact(a - b),
  '*': (a, b) => exact(a * b),
  '/': (a, b) => (b === 0 ? undefined : divideRounding(a, b)),
  div: (a, b) => (b === 0 ? undefined : divideDown(a, b)),
  mod: (a, b) => (b === 0 ? undefined : modulo(a, b)),
};

const onFractions = { '+': add, '-': subtract, '*': multiply, '/': divide };

export function fractionArithmetic(operator: FractionOperator): (a: Rational, b: Rational) => Fraction | undefined {
  const operate = onFractions[operator];
  const isTooLong = (part: bigint): boolean => BigInt.asIntN(limits.fractionBits, part) !== part;
  return (a, b) => {
    const result = operate(fractionOf(a), fractionOf(b));
    if (result && (isTooLong(result.numerator) || isTooLong(result.denominator))) {
      throw new Refused('A calculation gave a fraction too long to hold exactly. Use round on the way');
    }
    return result;
  };
}

export const toWhole: Record<'round' | 'whole', (value: Fraction) => number | undefined> = {
  round: (value) => exact(Number(nearestWhole(value))),
  whole: (value) => (isWhole(value) ? toWhole.round(value) : undefined),
};

export function rescale(by: number, mustBeExact = false): (value: number) => number {
  const factor = 10 ** Math.abs(by);
  if (by >= 0) return (value) => exact(value * factor);
  return (value) => {
    if (mustBeExact && value % factor !== 0) throw new Refused('A value has more decimal places than its field holds');
    return divideRounding(value, factor);
  };
}

type Test = (left: Scalar, right: Scalar) => boolean;

const orderings: Record<'<' | '<=' | '>' | '>=', Test> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** The right side is mostly the same for every record, so its key is worked out once. */
function remembering(keyOf: (text: string) => string): (text: Scalar) => string {
  let last: Scalar | undefined;
  let key = '';
  return (text) => (text === last ? key : (key = keyOf((last = text) as string)));
}

export function fractionComparison(operator: Exclude<Comparison, '!='>): Test {
  const test = comparison(operator, undefined);
  return (a, b) => test(compare(fractionOf(a as Rational), fractionOf(b as Rational)), 0);
}

export function comparison(operator: Exclude<Comparison, '!='>, filing: Filing | undefined): Test {
  if (operator === '=') return (a, b) => a === b;
  if (operator === 'contains') {
    if (!filing) return (a, b) => (typeof a === 'string' ? a.includes(b as string) : a === b);
    // Articles, class numbers and numbers by value are rules for the start of a text, not for its middle.
    const plain =
      filing.rule === 'bytes' || filing.rule === 'ebcdic'
        ? filing
        : { rule: 'words' as const, alphabet: filing.alphabet };
    const keyOf = filingKey(plain);
    const sought = remembering(searchKey(plain));
    // Punctuation alone files as nothing, which every text would contain.
    return (a, b) => (sought(b) === '' ? (a as string).includes(b as string) : keyOf(a as string).includes(sought(b)));
  }
  if (!filing) return operator === 'startsWith' ? (a, b) => String(a).startsWith(String(b)) : orderings[operator];
  const keyOf = filingKey(filing);
  if (operator === 'startsWith') {
    const sought = remembering(searchKey(filing));
    return (a, b) => keyOf(a as string).startsWith(sought(b));
  }
  const test = orderings[operator];
  const bound = remembering(keyOf);
  return (a, b) => test(keyOf(a as string), bound(b));
}
