/**
 * Fractions as parts of a sort key, whose byte order is their exact order. These are never stored.
 *
 * A part is a byte for the sign, and then the terms of the continued fraction a + 1/(b + 1/(c + …)), which are the same
 * however the fraction is written. A greater `a` or `c` makes a greater value and a greater `b` a lesser, so every second
 * term is complemented. The last term is an infinite one.
 */
import { complement, numberPart } from '../records/key-parts.js';
import type { Bytes } from '../values/bytes.js';
import { fractionOf, type Rational } from '../values/fractions.js';

const absent = '\x00';
const negative = '\x01';
const notNegative = '\x02';
const infinite = '\xff';

export function fractionPart(value: Rational | undefined): Bytes {
  if (value === undefined) return absent;
  const { numerator, denominator } = fractionOf(value);
  return numerator < 0n
    ? negative + complement(termsOf(-numerator, denominator))
    : notNegative + termsOf(numerator, denominator);
}

function termsOf(dividend: bigint, divisor: bigint): Bytes {
  let part = '';
  for (let isReversed = false; ; isReversed = !isReversed) {
    const term = divisor === 0n ? infinite : wholePart(dividend / divisor);
    part += isReversed ? complement(term) : term;
    if (divisor === 0n) return part;
    [dividend, divisor] = [divisor, dividend % divisor];
  }
}

function wholePart(value: bigint): Bytes {
  const digits = value.toString(16);
  return numberPart(digits.length) + digits;
}
