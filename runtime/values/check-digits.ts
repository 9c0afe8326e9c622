import type { CheckDigit } from './constraints.js';

function weighted(digits: string, weights: readonly number[], modulus: number): number {
  let sum = 0;
  for (let fromRight = 0; fromRight < digits.length; fromRight++) {
    const weight = weights[weights.length - 1 - (fromRight % weights.length)];
    sum += weight * Number(digits[digits.length - 1 - fromRight]);
  }
  return ((sum % modulus) + modulus) % modulus;
}

function luhn(digits: string): number {
  let sum = 0;
  for (let fromRight = 0; fromRight < digits.length; fromRight++) {
    const digit = Number(digits[digits.length - 1 - fromRight]);
    sum += fromRight % 2 === 1 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  }
  return (10 - (sum % 10)) % 10;
}

const elevens = [-10, -9, -8, -7, -6, -5, -4, -3, -2];

/** The check digit that belongs after `digits`. It can be 10, which text writes as X and a number cannot hold. */
export function checkDigitFor(check: CheckDigit, digits: string): number {
  switch (check.scheme) {
    case 'isbn':
      return digits.length > 9 ? weighted(digits, [-1, -3], 10) : weighted(digits, elevens, 11);
    case 'issn':
      return weighted(digits, elevens, 11);
    case 'luhn':
      return luhn(digits);
    case 'weights':
      return weighted(digits, check.weights ?? [1], check.modulus ?? 10);
  }
}

const lengths: Partial<Record<CheckDigit['scheme'], number[]>> = { isbn: [10, 13], issn: [8] };

/** What is wrong with a value that should end in its own check digit. Hyphens and spaces in text don't count. */
export function checkDigitFault(check: CheckDigit, value: string | number): string | undefined {
  const wanted = lengths[check.scheme];
  const digits =
    typeof value === 'number'
      ? String(value).padStart(wanted?.[0] ?? 1, '0')
      : value.replace(/[- ]/g, '').toUpperCase();
  if (!/^\d*[\dX]$/.test(digits) || (wanted && !wanted.includes(digits.length))) {
    return wanted
      ? `is not an ${check.scheme.toUpperCase()}, which has ${wanted.join(' or ')} digits`
      : 'is not all digits';
  }
  const last = digits.endsWith('X') ? 10 : Number(digits.at(-1));
  return last === checkDigitFor(check, digits.slice(0, -1)) ? undefined : 'has a wrong check digit';
}
