/** Turns the tables' expressions into closures, once. */
import { calendarsOf, type Calendar } from '../booking/calendar.js';
import { limits } from '../limits.js';
import { lastNumber, numberAfter } from '../records/counters.js';
import type { Schema } from '../records/schema.js';
import { printedText } from '../sorting/filing/filing.js';
import type { Scalar } from '../values/constraints.js';
import type { DayRange } from '../tables/calendars.js';
import type { Expression, Query, SortKey, Typed } from '../tables/expressions.js';
import { Fraction, type Rational } from '../values/fractions.js';
import { isList, valuesOf, type Value } from '../values/value.js';
import { shownText } from '../values/write.js';
import { Tally } from './aggregates.js';
import { compileAtRisk } from './bookings.js';
import { Refused, type Compiled, type FoundRecord } from './frame.js';
import { functions } from './functions.js';
import { compileCalendarQuestion } from './open-days.js';
import { arithmetic, comparison, fractionArithmetic, fractionComparison, rescale, toWhole } from './operators.js';
import { compileCount, compileQuery, type Lookup, type Selection } from './queries.js';
import { compileSortKeys, type Filed } from './sort-keys.js';

type ExpressionOf<Op extends Expression['op']> = Expression & { op: Op };

/** Room for the whole of a record, and words round it. */
const longestText = 2 * limits.recordBytes;

export class Evaluator {
  readonly calendars: ReadonlyMap<number, Calendar>;

  constructor(readonly schema: Schema) {
    this.calendars = calendarsOf(schema);
  }

  /** The compiler has checked the types, so the caller may say which it expects. */
  expression<T = Value>(expression: Expression): Compiled<T> {
    return this.compile(expression) as Compiled<T>;
  }

  /** A record to write to. The compiler sees that it is there, but tables may have been edited since. */
  record(expression: Expression): Compiled<FoundRecord> {
    const find = this.expression<FoundRecord | undefined>(expression);
    return (frame) => {
      const foundRecord = find(frame);
      if (!foundRecord) throw new Refused('A record that the steps need is not there');
      return foundRecord;
    };
  }

  /** The value as people are shown it. */
  text(typed: Typed): Compiled<string> {
    const value = this.expression(typed.value);
    const show = this.shower(typed);
    return (frame) => show(value(frame));
  }

  shower(typed: Omit<Typed, 'value'>): (value: Value) => string {
    const rules = this.schema.rulesOf(typed);
    const filing = rules.descriptor?.filing;
    return (value) => (filing?.marks ? printedText(filing, shownText(rules, value)) : shownText(rules, value));
  }

  /** `lookups` are worked out for each candidate before it is tested, and again before it is visited. */
  query(query: Query, lookups: readonly Lookup[] = []): Selection {
    return compileQuery(this, query, lookups);
  }

  sortKeys(order: readonly SortKey[]): Compiled<Filed[]> {
    return compileSortKeys(this, order);
  }

  private compile(expression: Expression): Compiled {
    switch (expression.op) {
      case 'value':
        return () => expression.value;
      case 'today':
        return (frame) => frame.today;
      case 'now':
        return (frame) => frame.now;
      case 'who':
        return (frame) => frame.who;
      case 'variable': {
        const { slot } = expression;
        return (frame) => frame.slots[slot];
      }
      case 'field':
      case 'header':
        return this.ofRecord(expression);
      case 'bound': {
        const range = this.expression<DayRange | undefined>(expression.range);
        return (frame) => range(frame)?.[expression.end];
      }
      case 'find':
        return this.find(expression);
      case 'pick':
      case 'aggregate':
        return this.overSelection(expression);
      case 'extreme': {
        const values = expression.values.map((value) => this.expression(value));
        return (frame) => {
          const tally = new Tally(expression.which);
          for (const value of values) tally.add(value(frame));
          return tally.result();
        };
      }
      case 'arithmetic': {
        const left = this.expression<number | undefined>(expression.left);
        const right = this.expression<number | undefined>(expression.right);
        const operate = arithmetic[expression.operator];
        return (frame) => {
          const a = left(frame);
          const b = right(frame);
          return a === undefined || b === undefined ? undefined : operate(a, b);
        };
      }
      case 'fraction':
        return this.fraction(expression);
      case 'round':
      case 'whole': {
        const value = this.compile(expression.value);
        const convert = toWhole[expression.op];
        return (frame) => {
          const found = value(frame);
          return found instanceof Fraction ? convert(found) : found;
        };
      }
      case 'scale': {
        const value = this.expression(expression.value);
        const scale = rescale(expression.by, expression.exact);
        return (frame) => {
          const found = value(frame) as number | number[] | undefined;
          return typeof found === 'number' ? scale(found) : found?.map(scale);
        };
      }
      case 'compare':
        return this.compare(expression);
      case 'oneOf': {
        const value = this.expression(expression.value);
        const choices = expression.choices.map((choice) => this.expression(choice));
        return (frame) => valuesOf(value(frame)).some((one) => choices.some((choice) => choice(frame) === one));
      }
      case 'nextAuto': {
        const field = this.schema.field(expression.file, expression.field);
        return (frame) => numberAfter(field, lastNumber(frame.records.view, field));
      }
      case 'and':
      case 'or':
      case 'else':
        return this.shortCircuit(expression);
      case 'not':
      case 'present': {
        const value = this.compile(expression.value);
        return expression.op === 'not' ? (frame) => value(frame) !== true : (frame) => value(frame) !== undefined;
      }
      case 'if': {
        const [condition, then, otherwise] = [expression.condition, expression.then, expression.else].map((each) =>
          this.compile(each),
        );
        return (frame) => (condition(frame) === true ? then(frame) : otherwise(frame));
      }
      case 'whyNot':
        return (frame) => frame.records.obstacle?.message;
      case 'fullyBooked':
        return (frame) => frame.records.obstacle?.kind === 'no copy is free';
      case 'atRisk':
        return compileAtRisk(this, expression);
      case 'calendar':
        return compileCalendarQuestion(this, expression);
      case 'call':
        return this.call(expression);
      case 'template': {
        const parts = expression.parts.map((part) => (typeof part === 'string' ? (): string => part : this.text(part)));
        return (frame) => {
          let text = '';
          for (const part of parts) {
            text += part(frame);
            if (text.length > longestText)
              throw new Refused(`A text has passed the limit of ${longestText} characters`);
          }
          return text;
        };
      }
    }
  }

  private fraction(expression: ExpressionOf<'fraction'>): Compiled {
    const left = this.expression<Rational | undefined>(expression.left);
    const right = this.expression<Rational | undefined>(expression.right);
    const operate = fractionArithmetic(expression.operator);
    return (frame) => {
      const a = left(frame);
      const b = right(frame);
      return a === undefined || b === undefined ? undefined : operate(a, b);
    };
  }

  private ofRecord(expression: ExpressionOf<'field' | 'header'>): Compiled {
    const record = this.expression<FoundRecord | undefined>(expression.record);
    if (expression.op === 'header') {
      const headers = this.schema.headers(expression.file);
      return (frame) => {
        const detail = record(frame);
        return detail && frame.records.find(headers, detail.key.slice(0, headers.headerKeyLength(detail.key)));
      };
    }
    const { slot } = this.schema.field(expression.file, expression.field);
    return (frame) => {
      const foundRecord = record(frame);
      return foundRecord && frame.records.rowOf(foundRecord)[slot];
    };
  }

  private find(expression: ExpressionOf<'find'>): Compiled {
    const kind = this.schema.kind({ file: expression.file, detail: expression.header !== undefined });
    const header = expression.header && this.expression<FoundRecord | undefined>(expression.header);
    const keys = expression.keys.map((key) => this.expression(key));
    if (!header && keys.length === 1) {
      const [key] = keys;
      return (frame) => {
        const value = key(frame);
        return value === undefined ? undefined : frame.records.find(kind, kind.keyStartingWith(value as Scalar));
      };
    }
    const headerKeyCount = kind.header?.keys.length;
    return (frame) => {
      let values = keys.map((key) => key(frame));
      if (header) {
        const foundRecord = header(frame);
        if (!foundRecord) return undefined;
        values = [...foundRecord.row.slice(0, headerKeyCount), ...values];
      }
      return values.includes(undefined) ? undefined : frame.records.find(kind, kind.keyOf(values));
    };
  }

  private overSelection(expression: ExpressionOf<'pick' | 'aggregate'>): Compiled {
    const { query } = expression;
    const { slot } = query;
    if (expression.op === 'aggregate' && expression.aggregate === 'count' && !expression.value)
      return compileCount(this, query);
    const select = this.query(expression.op === 'pick' ? { ...query, limit: { op: 'value', value: 1 } } : query);
    if (expression.op === 'pick') {
      return (frame) => {
        let found;
        select(frame, () => void (found = frame.slots[slot]), expression.end === 'last');
        return found;
      };
    }
    const value = expression.value && this.expression(expression.value);
    return (frame) => {
      const tally = new Tally(expression.aggregate);
      select(frame, () => tally.add(value?.(frame)));
      return tally.result();
    };
  }

  private compare({ operator, filing, fractions, ...sides }: ExpressionOf<'compare'>): Compiled<boolean> {
    const left = this.expression(sides.left);
    const right = this.expression(sides.right);
    const tested = operator === '!=' ? '=' : operator;
    const test = fractions ? fractionComparison(tested) : comparison(tested, filing);
    const holds = (a: Value, b: Value): boolean => {
      if (a === undefined || b === undefined) return false;
      if (isList(a)) return a.some((one) => holds(one, b));
      return isList(b) ? b.some((one) => test(a, one)) : test(a, b as Scalar);
    };
    return operator === '!='
      ? (frame) => !holds(left(frame), right(frame))
      : (frame) => holds(left(frame), right(frame));
  }

  private shortCircuit(expression: ExpressionOf<'and' | 'or' | 'else'>): Compiled {
    const left = this.compile(expression.left);
    const right = this.compile(expression.right);
    if (expression.op === 'else') return (frame) => left(frame) ?? right(frame);
    if (expression.op === 'and') return (frame) => left(frame) === true && right(frame) === true;
    return (frame) => left(frame) === true || right(frame) === true;
  }

  private call({ name, arguments: given }: ExpressionOf<'call'>): Compiled {
    const implementation = functions[name](this.schema.rulesOf(given[0]));
    const [first, second] = given.map(({ value }) => this.expression(value)) as [Compiled<Value>, Compiled<Value>?];
    // A list with no values is absent, and yet its length is 0.
    const ofAbsent = name === 'length' ? 0 : undefined;
    return (frame) => {
      const value = first(frame);
      return value === undefined ? ofAbsent : implementation(value, second?.(frame));
    };
  }
}
