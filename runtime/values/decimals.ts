/** Money and decimals are whole numbers of their last place, so that no binary fraction ever rounds them. */

/**
 * Reads `-12.50` as a whole number of `places`. Extra places must be zeros, so `2008.0` is the number 2008.
 * Gives `'fraction'` where they are not, and undefined for what is no plain number.
 */
export function parseDecimal(text: string, places: number): number | 'fraction' | undefined {
  const found = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!found) return undefined;
  const [, sign, whole, fraction = ''] = found;
  if (whole === '' && fraction === '') return undefined;
  if (/[1-9]/.test(fraction.slice(places))) return 'fraction';
  const size = Number(whole + fraction.slice(0, places).padEnd(places, '0'));
  return sign === '-' && size !== 0 ? -size : size;
}

const threeDigits = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, '0'));

/** `String` keeps each result in a cache, so a file of different numbers would fill the heap with them. */
function wholeText(value: number): string {
  if (value < 1000 || !Number.isSafeInteger(value)) return String(value);
  return wholeText(Math.floor(value / 1000)) + threeDigits[value % 1000];
}

export function decimalText(value: number, places: number): string {
  if (places === 0) return wholeText(value);
  const digits = String(Math.abs(value)).padStart(places + 1, '0');
  return `${value < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Rounds half away from zero. Exact for safe integers, where `Math.round(a / b)` is not. */
export function divideRounding(dividend: number, divisor: number): number {
  const remainder = dividend % divisor;
  const whole = (dividend - remainder) / divisor;
  const away = dividend < 0 === divisor < 0 ? 1 : -1;
  // Adding zero turns -0 into 0.
  return (2 * Math.abs(remainder) >= Math.abs(divisor) ? whole + away : whole) + 0;
}

/** NaN unless they are all digits. */
export function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
  }
  return value;
}
