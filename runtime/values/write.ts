/** Values on their way out: plain for programs and files, or as the descriptor shows them to people. */
import type { Scalar, ValueType } from './constraints.js';
import { decimalText, parseDecimal } from './decimals.js';
import { temporal } from './temporal.js';
import { isList, type Value, type ValueRules } from './value.js';

export type JsonValue = Scalar | Scalar[];

/** The one spelling of a value that `readValue` always reads back. */
export function plainText(type: ValueType, value: Scalar): string {
  if (typeof value !== 'number') return String(value);
  return temporal[type.kind]?.write(value) ?? decimalText(value, type.places ?? 0);
}

/** Numbers, decimals and flags stay as they are; dates, times, money and codes are strings. */
export function jsonValue(type: ValueType, value: Scalar | readonly Scalar[]): JsonValue {
  return isList(value) ? value.map((one) => jsonScalar(type, one)) : jsonScalar(type, value);
}

function jsonScalar(type: ValueType, value: Scalar): Scalar {
  if (typeof value !== 'number' || type.kind === 'number') return value;
  const text = plainText(type, value);
  if (type.kind !== 'decimal') return text;
  // A JSON number holds any 15 digits. A result with 16 stays text where a number would change the last.
  const isHeld = Math.abs(value) < 1e15 || parseDecimal(String(Number(text)), type.places ?? 0) === value;
  return isHeld ? Number(text) : text;
}

export function inPicture(type: ValueType, value: Scalar, picture: string): string {
  const forms = temporal[type.kind];
  if (forms) return forms.inPicture(value as number, picture);
  return plainText(type, value).replace(/\d+/, (digits) => digits.padStart(picture.length, '0'));
}

/** As terminals, messages and reports show it. The values of a list are separated by semicolons. */
export function shownText(rules: ValueRules, value: Value): string {
  if (value === undefined) return '';
  if (isList(value)) return value.map((one) => shownText(rules, one)).join('; ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const { type, codes, descriptor } = rules;
  const shown = descriptor?.onOutput ?? rules.shown;
  if (!shown) return plainText(type, value);
  const chosen = shown.decoded ? (codes?.get(value as string) ?? value) : value;
  const text = shown.picture ? inPicture(type, chosen, shown.picture) : plainText(type, chosen);
  return shown.upper ? text.toUpperCase() : text;
}
