/** A caller in JavaScript has no types to stop a slip, and an option that was passed over could cost records. */
import { CarrelError } from '../errors.js';
import { dateOrders, decimalMarks } from '../exchange/options.js';
import { isObject } from '../library/json-lines.js';
import { invalid, type Answer } from '../transactions/answers.js';
import { quoted } from '../values/value.js';

/** For each option, its `typeof` or the values that it may have. */
type Expected<Options> = {
  readonly [Name in keyof Options]-?: 'string' | 'number' | 'boolean' | 'function' | 'object' | readonly string[];
};

export const readingOptions = {
  format: 'string',
  encoding: 'string',
  separator: 'string',
  quotes: 'boolean',
  heading: 'number',
  sheet: 'string',
  dateOrder: dateOrders,
  yearsFrom: 'number',
  decimal: decimalMarks,
  note: 'function',
  progress: 'function',
} as const;

export function checkedOptions<Options extends object>(
  call: string,
  options: Options,
  expected: Expected<Options>,
): Options {
  const names = Object.keys(expected).join(', ');
  if (!isObject(options))
    throw new CarrelError('input', `${call}: the options must be an object, with any of ${names}`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(expected, name)) {
      throw new CarrelError('input', `${call}: there is no option ${quoted(name)}. The options are: ${names}`);
    }
    const wanted: string | readonly unknown[] = expected[name as keyof Options];
    if (value === undefined || (typeof wanted === 'string' ? typeof value === wanted : wanted.includes(value)))
      continue;
    const needed = typeof wanted === 'string' ? `of type ${wanted}` : `one of ${wanted.join(', ')}`;
    throw new CarrelError('input', `${call}: ${name} must be ${needed}`);
  }
  return options;
}

/** The answer to inputs that JSON could not have carried, which would otherwise be stored as their names. */
export function unfitInput(inputs: Readonly<Record<string, unknown>>): Answer | undefined {
  for (const name in inputs) {
    const input = inputs[name];
    const reason = Array.isArray(input) ? input.map(unfitness).find(Boolean) : unfitness(input);
    if (reason) return invalid(`${name}: ${reason}`, name);
  }
  return undefined;
}

function unfitness(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : `${value} is not a value`;
  if (value instanceof Date) return 'give a day as "YYYY-MM-DD", since the day of a Date depends on the time zone';
  return ['function', 'symbol', 'bigint'].includes(typeof value) ? `a ${typeof value} is not a value` : undefined;
}
