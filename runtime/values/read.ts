/** Values on their way in: converted from text or JSON, then checked against their descriptor. */
import { limits } from '../limits.js';
import type { Scalar } from './constraints.js';
import { parseIsoDate } from './dates.js';
import { digitsAt, parseDecimal } from './decimals.js';
import { misfitOf } from './fit.js';
import { keptIsbn } from './isbn.js';
import { splitList } from './lists.js';
import { temporal, type Temporal } from './temporal.js';
import { Misfit, quoted, type Value, type ValueRules } from './value.js';

const flagWords = new Map([
  ...['true', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', '0'].map((word) => [word, false] as const),
]);

/** Text as it is kept: trimmed, and in NFC. Nothing below U+0300 changes under NFC. */
export function cleanText(text: string): string {
  return (/[\u0300-\uffff]/.test(text) ? text.normalize('NFC') : text).trim();
}

/**
 * Converts and checks one input. Empty text and null are absent. A repeated field takes an array, or one text that
 * holds its values. A `typed` picture is read only where `today` is given, since it may leave out the year.
 */
export function readValue(rules: ValueRules, input: unknown, today?: number): Value | Misfit {
  const value = rules.type.repeated ? readList(rules, input, today) : readScalar(rules, input, today);
  if (value instanceof Misfit) return value;
  const reason = misfitOf(rules, value);
  return reason ? new Misfit(reason) : value;
}

function readList(rules: ValueRules, input: unknown, today?: number): Value | Misfit {
  const inputs: unknown[] =
    typeof input === 'string' ? splitList(input, rules.descriptor) : Array.isArray(input) ? input : [input];
  const values: Scalar[] = [];
  for (const one of inputs) {
    const value = readScalar(rules, one, today);
    if (value instanceof Misfit) return value;
    if (value !== undefined) values.push(value);
  }
  return values.length > 0 ? values : undefined;
}

/** Nearly every number in a file is a few digits and nothing else. */
function digitsValue(text: string): number | undefined {
  if (text.length === 0 || text.length > limits.numberDigits) return undefined;
  const value = digitsAt(text, 0, text.length);
  return Number.isNaN(value) ? undefined : value;
}

function readScalar(rules: ValueRules, input: unknown, today?: number): Scalar | undefined | Misfit {
  if (input === undefined || input === null) return undefined;
  const whole = typeof input === 'string' && rules.type.kind === 'number' ? digitsValue(input) : undefined;
  if (whole !== undefined) return whole;
  const day = typeof input === 'string' && rules.type.kind === 'date' ? parseIsoDate(input) : undefined;
  if (day !== undefined) return day;
  if (typeof input === 'number' && rules.type.kind === 'number' && Number.isSafeInteger(input)) return input + 0;
  if (typeof input === 'object') return new Misfit(`${Array.isArray(input) ? 'a list' : 'an object'} is not one value`);
  if (typeof input === 'boolean' && rules.type.kind !== 'flag') return new Misfit(`${input} suits only a flag`);
  if (typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER) {
    return new Misfit(`${input} is too large to be exact; put it in quotes`);
  }
  const text = cleanText(String(input));
  return text === '' ? undefined : convert(rules, text, today);
}

function convert({ type, codes, descriptor }: ValueRules, text: string, today?: number): Scalar | Misfit {
  const typed = descriptor?.onInput;
  switch (type.kind) {
    case 'text':
      if (typed?.check?.asIsbn13) return keptIsbn(text);
      return typed?.upper ? cleanText(text.toUpperCase()) : text;
    case 'code': {
      const code = typed?.upper ? text.toUpperCase() : text;
      // A field's codes are checked with the rest of its descriptor.
      return descriptor || !codes || codes.has(code)
        ? code
        : new Misfit(`${quoted(text)} is not one of the codes ${[...codes.keys()].join(', ')}`);
    }
    case 'flag':
      return flagWords.get(text.toLowerCase()) ?? new Misfit(`${quoted(text)} is neither yes nor no`);
    case 'date':
    case 'time':
    case 'datetime':
      return convertTemporal(temporal[type.kind]!, text, typed?.picture, today);
    default:
      return convertNumber(text, type.places ?? 0);
  }
}

function convertTemporal(forms: Temporal, text: string, picture?: string, today?: number): number | Misfit {
  const hasPicture = picture !== undefined && today !== undefined;
  const value = forms.read(text) ?? (hasPicture ? forms.fromPicture(text, picture, today) : undefined);
  if (value !== undefined) return value;
  if (forms === temporal.date && /^\d{4}-\d\d-\d\d$/.test(text))
    return new Misfit(`${quoted(text)} is not a date: the calendar has no such day`);
  const advice = forms === temporal.date ? '' : timeAdvice(text);
  return new Misfit(
    `${quoted(text)} is not ${forms.words} in the form ${hasPicture ? `${picture} or ` : ''}${forms.form}${advice}`,
  );
}

/** What programs add to a time is not dropped in silence, since that would change it. */
function timeAdvice(text: string): string {
  if (/:\d\d(\.\d+)? ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)$/i.test(text))
    return ': give the time on the wall clock, with no zone';
  return /:[0-5]\d:(?!00(\.0+)?$)[0-5]\d(\.\d+)?$/.test(text) ? ': times are kept to the minute' : '';
}

function convertNumber(text: string, places: number): number | Misfit {
  const value = parseDecimal(text, places);
  if (value === undefined) return new Misfit(`${quoted(text)} is not a number`);
  if (value === 'fraction') {
    return new Misfit(
      `${quoted(text)} ${places === 0 ? 'is not a whole number' : `has more than ${places} decimal places`}`,
    );
  }
  return Number.isSafeInteger(value) ? value : new Misfit(`${quoted(text)} has too many digits`);
}
