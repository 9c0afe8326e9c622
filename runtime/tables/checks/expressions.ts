/** Works out the sort of each expression of one transaction, routine or report, and insists that they fit. */
import type { Descriptor } from '../descriptors.js';
import type { Aggregate, CalendarChoice, Expression, FunctionName, Query, Source, Typed } from '../expressions.js';
import { insist, isInRecord, keysOf, type Directory } from './directory.js';
import * as runtimeTypes from './runtime-types.js';
import type { RuntimeType, ScalarRuntimeType } from './runtime-types.js';

const { number, fraction, text, flag } = runtimeTypes;

/** What each function takes and gives. `any` is any value or list, and `same` is the sort of the first argument. */
const signatures: Record<
  FunctionName,
  { takes: readonly (ScalarRuntimeType | 'any')[]; gives: ScalarRuntimeType | 'same' }
> = {
  year: { takes: [number], gives: number },
  month: { takes: [number], gives: number },
  day: { takes: [number], gives: number },
  weekday: { takes: [number], gives: number },
  addMonths: { takes: [number, number], gives: number },
  datetime: { takes: [number, number], gives: number },
  date: { takes: [number], gives: number },
  time: { takes: [number], gives: number },
  upper: { takes: [text], gives: text },
  lower: { takes: [text], gives: text },
  isbn13: { takes: [{ ...text, list: true }], gives: 'same' },
  length: { takes: ['any'], gives: number },
  left: { takes: [text, number], gives: text },
  first: { takes: ['any'], gives: 'same' },
  join: { takes: ['any', text], gives: text },
  decoded: { takes: [{ ...text, list: true }], gives: 'same' },
  picture: { takes: [number, text], gives: text },
};

export class Scope {
  private readonly bound = new Map<number, RuntimeType>();

  constructor(
    readonly directory: Directory,
    private readonly slots: number,
  ) {}

  /** Each slot is given a value in one place only, and so holds one sort. */
  bind(slot: number, runtimeType: RuntimeType, part: object): void {
    insist(slot < this.slots, part, `there is no slot ${slot}, as there are ${this.slots}`);
    insist(!this.bound.has(slot), part, `slot ${slot} is already in use`);
    this.bound.set(slot, runtimeType);
  }

  expect(expression: Expression | undefined, wanted: RuntimeType): void {
    if (expression) this.insistFits(this.sortOf(expression), wanted, expression);
  }

  private insistFits(found: RuntimeType, wanted: RuntimeType, part: object): void {
    insist(
      runtimeTypes.fits(found, wanted),
      part,
      `this is ${runtimeTypes.sortWords(found)}, where ${runtimeTypes.sortWords(wanted)} is needed`,
    );
  }

  value(expression: Expression, mayBeFraction = false): ScalarRuntimeType {
    const runtimeType = this.sortOf(expression);
    insist(
      runtimeTypes.isValue(runtimeType),
      expression,
      `this is ${runtimeTypes.sortWords(runtimeType)}, where a value is needed`,
    );
    insist(mayBeFraction || !runtimeType.fraction, expression, 'a fraction must be rounded first');
    return runtimeType;
  }

  typed(typed: Typed): ScalarRuntimeType {
    const { value, type, field } = typed;
    this.directory.codes(type);
    this.expect(value, runtimeTypes.runtimeTypeOf(type));
    const named = field && this.directory.field(field.file, field.field, field);
    insist(!named || named.type.kind === type.kind, typed, `its type is not that of ${named?.name}`);
    return runtimeTypes.runtimeTypeOf(type);
  }

  /** The sort of an aggregate's result. */
  figure(aggregate: Aggregate, value: Expression | undefined): RuntimeType {
    const each = value ? this.sortOf(value) : number;
    if (value) this.insistFits(each, aggregate === 'average' ? number : fraction, value);
    return aggregate === 'exactAverage' ? fraction : each;
  }

  /** Where either may be the result. */
  either(one: RuntimeType, other: RuntimeType, part: object): RuntimeType {
    const runtimeType = runtimeTypes.either(one, other);
    insist(
      runtimeType,
      part,
      `one choice is ${runtimeTypes.sortWords(one)}, and another ${runtimeTypes.sortWords(other)}`,
    );
    return runtimeType;
  }

  sortOf(expression: Expression): RuntimeType {
    switch (expression.op) {
      case 'value':
        return runtimeTypes.runtimeTypeOfValue(expression.value);
      case 'today':
      case 'now':
        return number;
      case 'who':
        return text;
      case 'variable': {
        const runtimeType = this.bound.get(expression.slot);
        insist(runtimeType, expression, `nothing has been put in slot ${expression.slot}`);
        return runtimeType;
      }
      case 'field':
        return runtimeTypes.runtimeTypeOf(this.fieldOf(expression).type);
      case 'header':
        this.expect(expression.record, runtimeTypes.record(expression.file, true));
        return runtimeTypes.record(expression.file, false);
      case 'bound':
        this.expect(expression.range, runtimeTypes.range);
        return number;
      case 'find':
        return this.find(expression);
      case 'pick':
        return this.query(expression.query);
      case 'aggregate':
        this.query(expression.query);
        return this.figure(expression.aggregate, expression.value);
      case 'extreme':
        return expression.values
          .map((value) => this.figure(expression.which, value))
          .reduce((one, other) => this.either(one, other, expression));
      case 'fraction':
        for (const side of [expression.left, expression.right]) this.expect(side, fraction);
        return fraction;
      case 'round':
      case 'whole':
        this.expect(expression.value, fraction);
        return number;
      case 'arithmetic':
      case 'and':
      case 'or': {
        const runtimeType = expression.op === 'arithmetic' ? number : flag;
        for (const side of [expression.left, expression.right]) this.expect(side, runtimeType);
        return runtimeType;
      }
      case 'scale':
        this.expect(expression.value, number);
        return number;
      case 'compare': {
        const { is } = this.value(expression.left, expression.fractions);
        this.expect(expression.right, { is, fraction: expression.fractions });
        insist(is === 'number' || !expression.fractions, expression, 'only numbers can be fractions');
        const isForText = expression.filing !== undefined || ['startsWith', 'contains'].includes(expression.operator);
        insist(is === 'string' || !isForText, expression, 'only text can be compared like this');
        return flag;
      }
      case 'oneOf': {
        const { is } = this.value(expression.value);
        for (const choice of expression.choices) this.expect(choice, { is });
        return flag;
      }
      case 'nextAuto': {
        const { name, auto } = this.directory.field(expression.file, expression.field, expression);
        insist(auto, expression, `${name} is not auto`);
        return number;
      }
      case 'not':
        this.expect(expression.value, flag);
        return flag;
      case 'present':
        this.sortOf(expression.value);
        return flag;
      case 'else':
        return this.either(this.sortOf(expression.left), this.sortOf(expression.right), expression);
      case 'if':
        this.expect(expression.condition, flag);
        return this.either(this.sortOf(expression.then), this.sortOf(expression.else), expression);
      case 'whyNot':
        return text;
      case 'fullyBooked':
        return flag;
      case 'atRisk':
        insist(this.directory.file(expression.file, expression).schedule, expression, 'its file has no schedule');
        this.expect(expression.record, runtimeTypes.record(expression.file, true));
        return flag;
      case 'calendar':
        for (const part of [expression.calendar, expression.day, expression.count]) this.expect(part, number);
        return expression.question === 'isOpen' ? flag : number;
      case 'call':
        return this.call(expression);
      case 'template':
        for (const part of expression.parts) if (typeof part !== 'string') this.typed(part);
        return text;
    }
  }

  private fieldOf(expression: Expression & { op: 'field' }): Descriptor {
    const field = this.directory.field(expression.file, expression.field, expression);
    const runtimeType = this.sortOf(expression.record);
    const isThere =
      runtimeType.is === 'record' &&
      runtimeType.file === expression.file &&
      isInRecord(field, runtimeType.detail ? 'detail' : 'header');
    insist(isThere, expression, `${field.name} cannot be read from ${runtimeTypes.sortWords(runtimeType)}`);
    return field;
  }

  private find(expression: Expression & { op: 'find' }): RuntimeType {
    const detail = expression.header !== undefined;
    const file = this.directory.record({ file: expression.file, detail }, expression);
    const keys = keysOf(file, detail ? 'detail' : 'header');
    insist(keys.length === expression.keys.length, expression, `it needs ${keys.length} keys`);
    this.expect(expression.header, runtimeTypes.record(file.number, false));
    for (const [at, { type }] of keys.entries()) this.expect(expression.keys[at], runtimeTypes.runtimeTypeOf(type));
    return runtimeTypes.record(file.number, detail);
  }

  private call(expression: Expression & { op: 'call' }): RuntimeType {
    const { takes, gives } = signatures[expression.name];
    insist(takes.length === expression.arguments.length, expression, `it takes ${takes.length} arguments`);
    const [first] = expression.arguments.map((argument, at) => {
      const runtimeType = this.typed(argument);
      const wanted = takes[at];
      if (wanted !== 'any') this.insistFits(runtimeType, wanted, argument);
      return runtimeType;
    });
    return gives === 'same'
      ? { is: first.is, list: ['decoded', 'isbn13'].includes(expression.name) && first.list }
      : gives;
  }

  /** Gives the sort of a candidate. `between` binds what the condition and the order may also see. */
  query(query: Query, between?: () => void): RuntimeType {
    const each = this.candidate(query.source);
    this.expect(query.limit, number);
    this.bind(query.slot, each, query);
    between?.();
    this.expect(query.where, flag);
    for (const [at, key] of query.order.entries()) {
      if (key.fractions) this.expect(key.value, fraction);
      else this.typed(key);
      insist(!key.fractions || !key.type.repeated, key, 'a list cannot hold fractions');
      insist(at === 0 || !key.type.repeated, key, 'only the first sort key may be repeated');
      insist(
        (key.filing !== undefined) === (key.type.kind === 'text'),
        key,
        'text, and nothing else, has a filing rule',
      );
    }
    return each;
  }

  private candidate(source: Source): RuntimeType {
    if (source.kind === 'values') return { is: this.value(source.list).is };
    if (source.kind === 'openDays') {
      for (const part of [source.first, source.last, source.calendar]) this.expect(part, number);
      return number;
    }
    if (source.kind === 'range') {
      for (const end of [source.first, source.last]) this.expect(end, number);
      return number;
    }
    if (source.kind === 'free') {
      this.booking(source, source.chosenRanges === true);
      for (const day of [source.first, source.last]) this.expect(day, number);
      return runtimeTypes.range;
    }
    if (source.kind === 'matching') {
      this.directory.record({ file: source.file, detail: false }, source);
      const file = this.directory.tables.files.find(({ number }) => number === source.file);
      insist(file?.search, source, 'the file has no search');
      this.expect(source.text, text);
      return runtimeTypes.record(source.file, false);
    }
    const detail = source.kind === 'details' || source.detail;
    this.directory.record({ file: source.file, detail }, source);
    if (source.kind === 'details') this.expect(source.header, runtimeTypes.record(source.file, false));
    return runtimeTypes.record(source.file, detail);
  }

  /** What `free` and `reserve` both have. */
  booking(part: { file: number; header: Expression; calendar: CalendarChoice }, isByRange: boolean): void {
    const { name, schedule } = this.directory.file(part.file, part);
    insist(schedule, part, `${name} has no schedule`);
    const isByDay = this.directory.field(part.file, schedule.from, part).type.kind === 'date';
    insist(isByDay || isByRange, part, `${name} is booked by the minute, and has no days of use`);
    this.expect(part.header, runtimeTypes.record(part.file, false));
    const { calendar } = part;
    for (const each of [calendar.number, calendar.extraLead, calendar.extraTurnaround]) this.expect(each, number);
  }
}
