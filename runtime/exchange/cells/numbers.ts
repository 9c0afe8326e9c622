/** Numbers as people and spreadsheets spell them. */
import type { DecimalMark } from '../options.js';

/** What a spelling means under each decimal mark that it allows, as plain text such as `-1234.5`. */
export interface NumberReadings extends Partial<Record<DecimalMark, string>> {
  readonly currency?: string;
  /** In brackets or before a minus sign, as accountants write a negative amount. */
  readonly accounting?: boolean;
  /** An exponent stands in for the last digits of a long number, as when a spreadsheet has rounded it. */
  readonly rounded?: boolean;
}

const currency = String.raw`[A-Z]{0,2}[$£¥€₹₩₽₺₪]|EUR|USD|GBP|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|JPY|INR|kr\.?|zł|Kč`;
const spelling = new RegExp(
  String.raw`^([+-]?) ?(?:(${currency}) ?)?([+-]?)([\d.,](?:[\d.,'’ ]*[\d.,])?)(?:[eE]([+-]?\d\d?))?(-?)(?: ?(${currency}))?$`,
);
const underMark: Record<DecimalMark, RegExp> = {
  // The second way of grouping is India's: 12,34,567.
  point: /^(\d*|[1-9]\d{0,2}([,'’ ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.'’ ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

/** Full-width signs and digits, typographic minus signs and unbreakable spaces, as their ASCII fellows. */
export function narrowed(text: string): string {
  return text
    .replace(/[！-～￡￥]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–‐‑]/g, '-')
    .replace(/\s/g, ' ');
}

function shifted(whole: string, fraction: string, exponent: number): string {
  const point = whole.length + exponent;
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const at = Math.max(0, point);
  return (digits.slice(0, at) || '0') + (at < digits.length ? `.${digits.slice(at)}` : '');
}

/** Undefined for what is no number under either mark. */
export function numberReadings(written: string): NumberReadings | undefined {
  const text = narrowed(written);
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const found = spelling.exec(bracketed ? text.slice(1, -1) : text);
  if (!found) return undefined;
  const [, early, before, late, body, exponent = '0', trailing, after] = found;
  const signs = early + late + trailing + (bracketed ? '-' : '');
  if (signs.length > 1 || (before && after) || !/\d/.test(body)) return undefined;

  let rounded = false;
  const under = (mark: DecimalMark): string | undefined => {
    const parts = underMark[mark].exec(body);
    if (!parts || (parts[2] && found[5])) return undefined;
    const whole = parts[1].replace(/\D/g, '');
    const fraction = parts[3] ?? '';
    // Spreadsheets turn to exponents at twelve digits.
    rounded ||= Number(exponent) >= 11 && fraction.length < Number(exponent);
    return (signs === '-' ? '-' : '') + shifted(whole, fraction, Number(exponent));
  };
  const point = under('point');
  const comma = under('comma');
  if (point === undefined && comma === undefined) return undefined;
  return { point, comma, currency: before ?? after, accounting: bracketed || trailing !== '', rounded };
}

/** The one mark that a spelling allows, if it does not allow both. */
export function markShown({ point, comma }: NumberReadings): DecimalMark | undefined {
  return point === undefined ? 'comma' : comma === undefined ? 'point' : undefined;
}

/**
 * How to read 1,234 or 1.234 where no other number in the file shows the mark. The point is assumed only where the file
 * is of a kind that uses it and the field agrees: it holds three places for 1.234, and too few for 1,234.
 */
export function assumedMark(text: string, places: number, usual?: DecimalMark): DecimalMark | undefined {
  return usual !== 'comma' && text.includes('.') === places >= 3 ? 'point' : undefined;
}

/** What programs and people put in a cell to say that it has no value. In a text field it is only text. */
export function meansAbsent(text: string): boolean {
  return /^(#?n\/a|n\.a\.|na|nan|null|\\N|-+|[–—]|\[\])$/i.test(text);
}
