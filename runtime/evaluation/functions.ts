/** The language's functions. Each is made once from its arguments' types, and is called only if the first is present. */
import type { Scalar } from '../values/constraints.js';
import type { FunctionName } from '../tables/expressions.js';
import { civilDate, monthsAfter, weekdayOf } from '../values/dates.js';
import { keptIsbn } from '../values/isbn.js';
import { datePart, datetimeOf, timePart } from '../values/times.js';
import { isList, valuesOf, type Value, type ValueRules } from '../values/value.js';
import { inPicture, shownText } from '../values/write.js';

type Present = NonNullable<Value>;
type Implementation = (value: Present, second: Value) => Value;

function forEachValue(convert: (value: Scalar, second: Value) => Scalar): Implementation {
  return (value, second) => (isList(value) ? value.map((one) => convert(one, second)) : convert(value, second));
}

export const functions: Record<FunctionName, (first: ValueRules) => Implementation> = {
  year: () => (date) => civilDate(date as number).year,
  month: () => (date) => civilDate(date as number).month,
  day: () => (date) => civilDate(date as number).day,
  weekday: () => (date) => weekdayOf(date as number) + 1,
  addMonths: () => (date, months) => (months === undefined ? undefined : monthsAfter(date as number, months as number)),
  datetime: () => (date, time) => (time === undefined ? undefined : datetimeOf(date as number, time as number)),
  date: () => (datetime) => datePart(datetime as number),
  time: () => (datetime) => timePart(datetime as number),
  upper: () => forEachValue((text) => String(text).toUpperCase()),
  lower: () => forEachValue((text) => String(text).toLowerCase()),
  isbn13: () => forEachValue((text) => keptIsbn(text as string)),
  length: () => (value) => (isList(value) ? value.length : [...String(value)].length),
  left: () => forEachValue((text, count) => [...String(text)].slice(0, Math.max(Number(count ?? 0), 0)).join('')),
  first: () => (list) => valuesOf(list)[0],
  join: (rules) => (list, separator) =>
    valuesOf(list)
      .map((one) => shownText(rules, one))
      .join(String(separator ?? '')),
  decoded: ({ codes }) => forEachValue((code) => codes?.get(code as string) ?? code),
  picture: ({ type }) => forEachValue((value, picture) => inPicture(type, value, String(picture))),
};
