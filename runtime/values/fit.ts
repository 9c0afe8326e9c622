/** The checks that every value passes before it is stored, as its field's constraints state them. */
import type { Constraints, Scalar } from './constraints.js';
import { checkDigitFault } from './check-digits.js';
import { temporal } from './temporal.js';
import { keptIsbn } from './isbn.js';
import { isList, quoted, type Codes, type PlainBounds, type Value, type ValueRules } from './value.js';
import { plainText } from './write.js';

/** The code table may be given in the form that the tables have it. */
type CodeSource = Codes | readonly { readonly code: string }[];

const nullOrSurrogate = /[\0\ud800-\udfff]/;

export function plainBounds({ allowed, onInput, low, high, length, type, packing }: Constraints): PlainBounds {
  const nothing = { low: 1, high: 0, length: -1 };
  if (allowed || onInput.check || packing?.kind === 'characters') return nothing;
  if (type.kind === 'text') return { ...nothing, length: length || Infinity };
  return low === null || high === null ? nothing : { ...nothing, low, high };
}

/** The same as `misfit`, and quick for the plain values that nearly all are. */
export function misfitOf({ descriptor, codes, bounds }: ValueRules, value: Value): string | undefined {
  if (bounds) {
    if (typeof value === 'number' && value >= bounds.low && value <= bounds.high) return undefined;
    if (typeof value === 'string' && value.length <= bounds.length && !nullOrSurrogate.test(value)) return undefined;
  }
  return descriptor && misfit(descriptor, value, codes);
}

/** Why `value` cannot be stored in the field, or undefined if it can. Whether it may be absent is not asked here. */
export function misfit(descriptor: Constraints, value: Value, codes?: CodeSource): string | undefined {
  if (value === undefined) return undefined;
  if (!isList(value)) return scalarMisfit(descriptor, value, codes);
  if (value.length > (descriptor.maxValues ?? Infinity)) {
    return `${value.length} values are more than the ${descriptor.maxValues} allowed`;
  }
  for (const one of value) {
    const reason = scalarMisfit(descriptor, one, codes);
    if (reason) return reason;
  }
  return undefined;
}

function scalarMisfit(descriptor: Constraints, value: Scalar, codes?: CodeSource): string | undefined {
  const { onInput, type, allowed } = descriptor;
  if (onInput.check?.asIsbn13) value = keptIsbn(value as string);
  let fault: string | undefined;
  if (type.kind === 'text') fault = textFault(descriptor, value as string);
  else if (type.kind === 'code') fault = codes && codeFault(value as string, codes);
  else if (typeof value === 'number') fault = numberFault(descriptor, value);

  if (!fault && allowed && !allowed.includes(value)) {
    fault = `is not one of ${allowed.map((one) => plainText(type, one)).join(', ')}`;
  }
  if (!fault && onInput.check && !onInput.check.of && typeof value !== 'boolean') {
    fault = checkDigitFault(onInput.check, value);
  }
  return fault && `${named(descriptor, value)} ${fault}`;
}

function named({ type }: Constraints, value: Scalar): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return 'the number';
  const calendar = type.kind === 'time' ? undefined : temporal[type.kind];
  return calendar && (Number(value) < calendar.low || Number(value) > calendar.high)
    ? 'the date'
    : plainText(type, value);
}

function numberFault({ hasRange, low, high, type }: Constraints, value: number): string | undefined {
  if (low === null || high === null || (value >= low && value <= high)) return undefined;
  const range = `${plainText(type, low)} to ${plainText(type, high)}`;
  return hasRange ? `is outside the range ${range}` : `does not fit: the field holds ${range}`;
}

function codeFault(value: string, codes: CodeSource): string | undefined {
  if ('has' in codes ? codes.has(value) : codes.some(({ code }) => code === value)) return undefined;
  const all = 'has' in codes ? [...codes.keys()] : codes.map(({ code }) => code);
  return `is not one of the codes ${all.slice(0, 12).join(', ')}${all.length > 12 ? ' and others' : ''}`;
}

function textFault({ length, packing }: Constraints, text: string): string | undefined {
  if (length > 0 && text.length > length) {
    const characters = [...text].length;
    if (characters > length) return `has ${characters} characters, and the field holds ${length}`;
  }
  // Keys end their text with a zero byte, and SQL cannot hold one.
  if (nullOrSurrogate.test(text) && /[\0\p{Surrogate}]/u.test(text)) return 'holds a null or broken character';
  const beyondLatin = packing?.kind === 'characters' ? /[\u{100}-\u{10ffff}]/u.exec(text) : null;
  return beyondLatin ? `has ${quoted(beyondLatin[0])}, and a fixed field holds only Latin-1 characters` : undefined;
}
