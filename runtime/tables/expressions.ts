/**
 * Expressions and selections. They are already checked and typed: names have become slots and field numbers, and both
 * sides of a sum or comparison have been scaled to the same places. An absent value passes through arithmetic and
 * functions, is unequal to everything, is neither less nor greater, counts as false, and prints as nothing.
 *
 * A number is whole, except that `fraction` and `exactAverage` give exact fractions. Those may pass through slots, choices
 * and aggregates, and into whatever says that it takes fractions. Everywhere else `round` or `whole` must come first.
 */
import type { FieldName, Filing, RecordName } from './descriptors.js';
import type { OutputProcessing, Scalar, ValueType } from '../values/constraints.js';

/** An expression with what is needed to word its value. `field` is set where it is simply that field or input. */
export interface Typed {
  readonly value: Expression;
  readonly type: ValueType;
  readonly field?: FieldName;
  /** How a parameter's declared type shows it. */
  readonly shown?: OutputProcessing;
}

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=' | 'startsWith' | 'contains';

/**
 * On whole numbers. `div` rounds down, and `mod` is what it leaves. Dividing by zero gives an absent value. `/` rounds half
 * away from zero; it is kept for tables from the first release, and the compiler writes a `fraction` instead.
 */
export type Arithmetic = '+' | '-' | '*' | '/' | 'div' | 'mod';

export type FractionOperator = '+' | '-' | '*' | '/';

/** `average` rounds to a whole number, and is kept for tables from the first release. */
export type Aggregate = 'count' | 'sum' | 'min' | 'max' | 'average' | 'exactAverage';

export type FunctionName =
  /** (date) gives a number. Monday is weekday 1. */
  | 'year'
  | 'month'
  | 'day'
  | 'weekday'
  /** (date, number) gives a date. */
  | 'addMonths'
  /** (date, time) gives a datetime. */
  | 'datetime'
  /** (datetime) gives that part of it. */
  | 'date'
  | 'time'
  /** (text) gives text. */
  | 'upper'
  | 'lower'
  /** (text or list) gives each ISBN as its thirteen digits, and other text as it is. */
  | 'isbn13'
  /** (text or list) gives its characters or values. */
  | 'length'
  /** (text, count) gives text. */
  | 'left'
  /** (list) gives its first value. */
  | 'first'
  /** (list, separator) gives text. */
  | 'join'
  /** (code or list of codes) gives the meaning. */
  | 'decoded'
  /** (date, time, datetime or number, picture) gives text. */
  | 'picture';

export type CalendarQuestion = 'isOpen' | 'firstOpen' | 'lastOpen' | 'openDaysAfter' | 'openDaysBefore';

export type Expression =
  | { readonly op: 'value'; readonly value: Scalar }
  | { readonly op: 'today' }
  | { readonly op: 'now' }
  /** The name of whoever runs the request. Absent where nobody is known. */
  | { readonly op: 'who' }
  | { readonly op: 'variable'; readonly slot: number }
  /** A field of a record of `file`; absent if the record is. Header keys can be read from a detail too. */
  | { readonly op: 'field'; readonly record: Expression; readonly file: number; readonly field: number }
  /** The header of a detail record. */
  | { readonly op: 'header'; readonly record: Expression; readonly file: number }
  /** The first or last day of a range from a `free` source. */
  | { readonly op: 'bound'; readonly range: Expression; readonly end: 'first' | 'last' }
  /** A header by its keys or, with `header`, one of that record's details by its keys. Absent if there is none. */
  | { readonly op: 'find'; readonly file: number; readonly header?: Expression; readonly keys: readonly Expression[] }
  /** The first or last of a selection. Absent if there is none. */
  | { readonly op: 'pick'; readonly end: 'first' | 'last'; readonly query: Query }
  /** Absent values are passed over. */
  | { readonly op: 'aggregate'; readonly aggregate: Aggregate; readonly query: Query; readonly value?: Expression }
  /** The least or greatest of these, which may be fractions. Absent values are passed over. */
  | { readonly op: 'extreme'; readonly which: 'min' | 'max'; readonly values: readonly Expression[] }
  | { readonly op: 'arithmetic'; readonly operator: Arithmetic; readonly left: Expression; readonly right: Expression }
  /** Exact arithmetic on fractions or whole numbers. Dividing by zero gives an absent value. */
  | {
      readonly op: 'fraction';
      readonly operator: FractionOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** A fraction as a whole number. `round` goes half away from zero, and `whole` is absent unless it is one already. */
  | { readonly op: 'round' | 'whole'; readonly value: Expression }
  /** Multiplies by ten to the power `by`. A negative power rounds half away from zero or, if `exact`, refuses to. */
  | { readonly op: 'scale'; readonly value: Expression; readonly by: number; readonly exact?: boolean }
  /** `=` and `!=` are exact; the others compare text by `filing`. A repeated `left` matches if any value does. */
  | {
      readonly op: 'compare';
      readonly operator: Comparison;
      readonly left: Expression;
      readonly right: Expression;
      readonly filing?: Filing;
      /** Either side may be a fraction. */
      readonly fractions?: boolean;
    }
  /** Whether the value, or any value of a list, is exactly one of the choices. */
  | { readonly op: 'oneOf'; readonly value: Expression; readonly choices: readonly Expression[] }
  /** The number that an `auto` field would give next. */
  | { readonly op: 'nextAuto'; readonly file: number; readonly field: number }
  | { readonly op: 'and' | 'or'; readonly left: Expression; readonly right: Expression }
  /** A repeated field with no values is not present. */
  | { readonly op: 'not' | 'present'; readonly value: Expression }
  /** `left`, or `right` where that is absent. */
  | { readonly op: 'else'; readonly left: Expression; readonly right: Expression }
  | { readonly op: 'if'; readonly condition: Expression; readonly then: Expression; readonly else: Expression }
  /** Why the run's last `reserve` gave nothing, as text; and whether that was only for lack of a copy. */
  | { readonly op: 'whyNot' | 'fullyBooked' }
  /** Whether a booking's copy is away with another booking. */
  | { readonly op: 'atRisk'; readonly file: number; readonly record: Expression }
  /** Asks the calendar with the number `calendar` about a day. `count` is how many open days after or before it. */
  | {
      readonly op: 'calendar';
      readonly question: CalendarQuestion;
      readonly calendar: Expression;
      readonly day: Expression;
      readonly count?: Expression;
    }
  | { readonly op: 'call'; readonly name: FunctionName; readonly arguments: readonly Typed[] }
  | { readonly op: 'template'; readonly parts: readonly (string | Typed)[] };

/** A calendar, by its number, with days added to its own lead and turnaround. */
export interface CalendarChoice {
  readonly number: Expression;
  readonly extraLead?: Expression;
  readonly extraTurnaround?: Expression;
}

export type Source =
  | ({ readonly kind: 'file' } & RecordName)
  | { readonly kind: 'details'; readonly file: number; readonly header: Expression }
  | { readonly kind: 'values'; readonly list: Expression }
  /** Whole numbers or days, both ends included. There are none if either end is absent. */
  | { readonly kind: 'range'; readonly first: Expression; readonly last: Expression }
  /** The headers that the file's word index finds for `text`. With no `order` they come best first. */
  | { readonly kind: 'matching'; readonly file: number; readonly text: Expression }
  /** The days from `first` to `last` on which the calendar with the number `calendar` is open. */
  | { readonly kind: 'openDays'; readonly first: Expression; readonly last: Expression; readonly calendar: Expression }
  /** The ranges of days of use, from `first` to `last`, on which `header` could be reserved. */
  | {
      readonly kind: 'free';
      readonly file: number;
      readonly header: Expression;
      readonly first: Expression;
      readonly last: Expression;
      readonly calendar: CalendarChoice;
      /** Lists instead the longest ranges that could be reserved whole. A schedule of `datetime` needs this. */
      readonly chosenRanges?: boolean;
    };

export interface SortKey {
  /** Where the first key is a repeated field, a record comes once for each of its values. */
  readonly value: Expression;
  readonly type: ValueType;
  /** There for every text value. */
  readonly filing?: Filing;
  readonly descending?: boolean;
  /** The values may be fractions. */
  readonly fractions?: boolean;
}

/** Each candidate is put in `slot`, where `where` and `order` see it. Ties, and no order at all, follow the key. */
export interface Query {
  readonly source: Source;
  readonly slot: number;
  readonly where?: Expression;
  readonly order: readonly SortKey[];
  readonly limit?: Expression;
}
