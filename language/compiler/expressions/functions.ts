/** The built-in functions, and figures gathered over a selection or a report's entries. */
import { limits } from '../../../runtime/limits.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import type { Aggregate, Expression, FunctionName, Typed } from '../../../runtime/tables/expressions.js';
import { isNumeric } from '../../../runtime/tables/field-kinds.js';
import { temporal } from '../../../runtime/values/temporal.js';
import { rangeOf } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { complete } from '../compilation.js';
import { checkPicture } from '../files/descriptors.js';
import { gathers, isAggregate } from '../../names/scopes.js';
import { presentWhen, type Body } from './body.js';
import { lowerExtreme } from './extremes.js';
import { fraction, quotientPlaces, roundedTo, shifted } from './quotients.js';
import { lowerSelection } from './selections.js';
import { numericType, placesOf, plain, scaled, typed, types, type Plain } from './values.js';

interface Need {
  readonly words: string;
  readonly accepts: (type: ValueType) => boolean;
}

function one(words: string, ...kinds: ValueType['kind'][]): Need {
  return { words, accepts: ({ kind, repeated }) => !repeated && kinds.includes(kind) };
}

const date = one('a date', 'date');
const datetime = one('a datetime', 'datetime');
const text = one('text', 'text', 'code');
const list: Need = { words: 'a repeated field', accepts: ({ repeated }) => repeated === true };

/** A definition cannot call `isbn13`: the compiler puts it in where it is needed. */
type WrittenFunction = Exclude<FunctionName, 'isbn13'>;

const signatures: Record<WrittenFunction, { needs: Need[]; gives: (first: ValueType) => ValueType }> = {
  year: { needs: [date], gives: () => types.number },
  month: { needs: [date], gives: () => types.number },
  day: { needs: [date], gives: () => types.number },
  weekday: { needs: [date], gives: () => types.number },
  addMonths: { needs: [date, one('a whole number', 'number')], gives: () => types.date },
  datetime: { needs: [date, one('a time', 'time')], gives: () => types.datetime },
  date: { needs: [datetime], gives: () => types.date },
  time: { needs: [datetime], gives: () => types.time },
  upper: { needs: [text], gives: () => types.text },
  lower: { needs: [text], gives: () => types.text },
  length: {
    needs: [{ words: 'text or a repeated field', accepts: (type) => text.accepts(type) || list.accepts(type) }],
    gives: () => types.number,
  },
  left: { needs: [text, one('a whole number', 'number')], gives: () => types.text },
  first: { needs: [list], gives: (type) => ({ ...type, repeated: undefined }) },
  join: { needs: [list, text], gives: () => types.text },
  decoded: {
    needs: [{ words: 'a code', accepts: ({ kind }) => kind === 'code' }],
    gives: ({ repeated }) => ({ kind: 'text', repeated }),
  },
  picture: {
    needs: [one('a date, time or whole number', 'date', 'time', 'datetime', 'number'), one('a picture', 'text')],
    gives: () => types.text,
  },
};

export function lowerCall(body: Body, node: ast.Call): Plain | undefined {
  const { problems } = body;
  const name = problems.resolve(node.function, 'function')?.name;
  if (name === undefined) return undefined;
  if ((name === 'min' || name === 'max') && !gathers(node)) return lowerExtreme(body, node, name);
  if (isAggregate(name)) return node.selection ? overSelection(body, node, name) : overEntries(body, node, name);
  if (name === 'round') return rounded(body, node);
  if (name === 'lines') return asLines(body, node);

  const { needs, gives } = signatures[name as WrittenFunction];
  if (node.selection || node.arguments.length !== needs.length) {
    return problems.report('wrong-arguments', node, name, needs.map(({ words }) => words).join(' and '));
  }
  const values = complete(
    node.arguments.map((argument, index) => {
      const value = body.plain(argument);
      return !value || needs[index].accepts(value.type) ? value : body.mismatch(argument, needs[index].words, value);
    }),
  );
  if (!values) return undefined;
  const [first] = values;
  const picture = name === 'picture' ? node.arguments[1] : undefined;
  if (ast.isTextLiteral(picture)) checkPicture(body.compilation, first.type, picture.value, rangeOf(picture));
  const result = plain({ op: 'call', name: name as FunctionName, arguments: values.map(typed) }, gives(first.type));
  return ['first', 'upper', 'lower', 'left'].includes(name) ? { ...result, filing: first.filing } : result;
}

/** Text cannot be written with a line break in it, so `join` cannot say this. */
function asLines(body: Body, node: ast.Call): Plain | undefined {
  if (node.selection || node.arguments.length !== 1) {
    return body.problems.report('wrong-arguments', node, 'lines', list.words);
  }
  const value = body.plain(node.arguments[0]);
  if (!value) return undefined;
  if (!list.accepts(value.type)) return body.mismatch(node.arguments[0], list.words, value);
  const lineBreak: Typed = { value: { op: 'value', value: '\n' }, type: types.text };
  return plain({ op: 'call', name: 'join', arguments: [typed(value), lineBreak] }, types.text);
}

function rounded(body: Body, node: ast.Call): Plain | undefined {
  const [argument, stated, extra] = node.arguments as (ast.Expression | undefined)[];
  const places = !stated ? 0 : ast.isNumberLiteral(stated) ? stated.value : NaN;
  if (!argument || extra || node.selection || !Number.isInteger(places) || places > limits.numberDigits) {
    return body.problems.report('wrong-arguments', node, 'round', 'a number and perhaps its places, as in round(x, 2)');
  }
  const value = body.plain(argument);
  if (!value) return undefined;
  if (!isNumeric(value.type) || value.type.repeated) return body.mismatch(argument, 'a number', value);
  const result = value.isFraction ? roundedTo(value, places) : scaled(value.value, places - placesOf(value));
  return plain(result, numericType(places, value.type.kind === 'money'));
}

/** The value to gather. */
function gathered(body: Body, node: ast.Expression, aggregate: Aggregate): Plain | undefined {
  const value = body.plain(node);
  if (!value) return undefined;
  const { kind, repeated } = value.type;
  const takesDates = aggregate === 'min' || aggregate === 'max';
  if (repeated || !(isNumeric(value.type) || (takesDates && kind in temporal))) {
    return body.mismatch(node, takesDates ? 'a number or date' : 'a number', value);
  }
  return value;
}

/** What the tables call it. */
function tableAggregate(aggregate: Aggregate): Aggregate {
  return aggregate === 'average' ? 'exactAverage' : aggregate;
}

/** `figure` is gathered from values like `each`. An average is a quotient, and has the places of one. */
function figureOf(aggregate: Aggregate, figure: Expression, each: Plain): Plain {
  if (aggregate !== 'average') return { ...plain(figure, each.type), isFraction: each.isFraction };
  const places = quotientPlaces(each);
  return fraction(shifted(figure, places - placesOf(each)), numericType(places, each.type.kind === 'money'));
}

function misused(body: Body, node: ast.Call, aggregate: Aggregate): undefined {
  const takes =
    aggregate === 'count'
      ? 'a selection, as in count(x in File)'
      : `a value and a selection, as in ${aggregate}(x.field for x in File), or in a total just a value`;
  return body.problems.report('wrong-arguments', node, aggregate, takes);
}

function overSelection(body: Body, node: ast.Call, aggregate: Aggregate): Plain | undefined {
  if (node.arguments.length !== (aggregate === 'count' ? 0 : 1)) return misused(body, node, aggregate);
  const { where } = node.selection!;
  const query = lowerSelection(body, node.selection!)?.query;
  if (aggregate === 'count') return query && plain({ op: 'aggregate', aggregate, query }, types.number);
  const each = body.assuming(where ? presentWhen(where, true) : [], () => gathered(body, node.arguments[0], aggregate));
  if (!query || !each) return undefined;
  return figureOf(aggregate, { op: 'aggregate', aggregate: tableAggregate(aggregate), query, value: each.value }, each);
}

function overEntries(body: Body, node: ast.Call, aggregate: Aggregate): Plain | undefined {
  const { report } = body;
  if (!report?.inTotal || aggregate === 'count' || node.arguments.length !== 1) return misused(body, node, aggregate);
  body.report = { ...report, inTotal: false, seesRecord: true };
  const each = gathered(body, node.arguments[0], aggregate);
  body.report = report;
  if (!each) return undefined;
  const value: Expression = { op: 'variable', slot: body.slots++ };
  report.accumulators.push({ slot: value.slot, aggregate: tableAggregate(aggregate), value: each.value });
  return figureOf(aggregate, value, each);
}
