/** The shapes of expressions and selections. */
import * as v from 'valibot';
import { limits } from '../../limits.js';
import type { FieldName } from '../descriptors.js';
import type * as table from '../expressions.js';
import { filing, outputProcessing, scalar, valueType } from './file-shapes.js';
import { cases, maybeTrue, object, oneOf, smallNumber, some, whole, type Shape } from './shapes.js';

/** A slot, or how many there are. */
export const slot = whole(0, 1_000_000);
export const expression: Shape<table.Expression> = v.lazy(() => expressionCases);
export const maybeExpression = v.optional(expression);
export const aggregate = oneOf<table.Aggregate>()(['count', 'sum', 'min', 'max', 'average', 'exactAverage']);

export const typedEntries = {
  value: expression,
  type: valueType,
  field: v.optional(object<FieldName>({ file: smallNumber, field: smallNumber })),
  shown: v.optional(outputProcessing),
};
export const typed = object<table.Typed>(typedEntries);

export const calendarChoice = object<table.CalendarChoice>({
  number: expression,
  extraLead: maybeExpression,
  extraTurnaround: maybeExpression,
});

const source = cases<table.Source, 'kind'>('kind', {
  file: { file: smallNumber, detail: v.boolean() },
  details: { file: smallNumber, header: expression },
  values: { list: expression },
  range: { first: expression, last: expression },
  matching: { file: smallNumber, text: expression },
  openDays: { first: expression, last: expression, calendar: expression },
  free: {
    file: smallNumber,
    header: expression,
    first: expression,
    last: expression,
    calendar: calendarChoice,
    chosenRanges: maybeTrue,
  },
});

export const query = object<table.Query>({
  source,
  slot,
  where: maybeExpression,
  order: v.array(
    object<table.SortKey>({
      value: expression,
      type: valueType,
      filing: v.optional(filing),
      descending: maybeTrue,
      fractions: maybeTrue,
    }),
  ),
  limit: maybeExpression,
});

const end = v.picklist(['first', 'last']);
const sides = { left: expression, right: expression };
const functionName = oneOf<table.FunctionName>()([
  ...(['year', 'month', 'day', 'weekday', 'upper', 'lower', 'isbn13'] as const),
  ...(['addMonths', 'datetime', 'date', 'time'] as const),
  ...(['length', 'left', 'first', 'join', 'decoded', 'picture'] as const),
]);

const expressionCases = cases<table.Expression, 'op'>('op', {
  value: { value: scalar },
  today: {},
  now: {},
  who: {},
  variable: { slot },
  field: { record: expression, file: smallNumber, field: smallNumber },
  header: { record: expression, file: smallNumber },
  bound: { range: expression, end },
  find: { file: smallNumber, header: maybeExpression, keys: v.array(expression) },
  pick: { end, query },
  aggregate: { aggregate, query, value: maybeExpression },
  extreme: { which: v.picklist(['min', 'max']), values: some(expression) },
  arithmetic: { operator: oneOf<table.Arithmetic>()(['+', '-', '*', '/', 'div', 'mod']), ...sides },
  fraction: { operator: oneOf<table.FractionOperator>()(['+', '-', '*', '/']), ...sides },
  round: { value: expression },
  whole: { value: expression },
  scale: { value: expression, by: whole(-2 * limits.numberDigits, 2 * limits.numberDigits), exact: maybeTrue },
  compare: {
    operator: oneOf<table.Comparison>()(['=', '!=', '<', '<=', '>', '>=', 'startsWith', 'contains']),
    ...sides,
    filing: v.optional(filing),
    fractions: maybeTrue,
  },
  oneOf: { value: expression, choices: some(expression) },
  nextAuto: { file: smallNumber, field: smallNumber },
  and: sides,
  or: sides,
  not: { value: expression },
  present: { value: expression },
  else: sides,
  if: { condition: expression, then: expression, else: expression },
  whyNot: {},
  fullyBooked: {},
  atRisk: { file: smallNumber, record: expression },
  calendar: {
    question: oneOf<table.CalendarQuestion>()(['isOpen', 'firstOpen', 'lastOpen', 'openDaysAfter', 'openDaysBefore']),
    calendar: expression,
    day: expression,
    count: maybeExpression,
  },
  call: { name: functionName, arguments: some(typed) },
  template: { parts: v.array(v.lazy((part) => (typeof part === 'string' ? v.string() : typed))) },
});
