/** Arithmetic, comparisons and logic. */
import { limits } from '../../../runtime/limits.js';
import type { Filing } from '../../../runtime/tables/descriptors.js';
import type { Arithmetic, Comparison, Expression } from '../../../runtime/tables/expressions.js';
import { isNumeric } from '../../../runtime/tables/field-kinds.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import { temporal } from '../../../runtime/values/temporal.js';
import { at } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';
import { sameType, typeWords } from '../files/types.js';
import { isArithmetic } from '../../names/flow.js';
import { presentWhen, type Body } from './body.js';
import { boundsOfResult } from './bounds.js';
import { asCode, mayBeCode } from './conversions.js';
import { comparableWith } from './isbns.js';
import { fraction, inUnitsOf, quotientPlaces, shifted } from './quotients.js';
import { constant, numericType, placesOf, plain, types, withPlaces, type Plain } from './values.js';

const mirrored: Partial<Record<Comparison, Comparison>> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

export function lowerUnary(body: Body, node: ast.Unary): Plain | undefined {
  if (node.operator === 'not') {
    const value = body.condition(node.operand);
    return value && plain({ op: 'not', value }, types.flag);
  }
  const operand = body.plain(node.operand);
  if (!operand) return undefined;
  const { value, type } = operand;
  if (!isNumeric(type) || type.repeated) return body.mismatch(node.operand, 'a number', operand);
  if (operand.isFraction) return fraction({ op: 'fraction', operator: '-', left: constant(0), right: value }, type);
  if (value.op === 'value') return plain(constant(0 - Number(value.value)), type);
  return plain({ op: 'arithmetic', operator: '-', left: constant(0), right: value }, type);
}

export function lowerBinary(body: Body, node: ast.Binary): Plain | undefined {
  const { operator } = node;
  if (operator === 'and' || operator === 'or') {
    const left = body.condition(node.left);
    const right = body.assuming(presentWhen(node.left, operator === 'and'), () => body.condition(node.right));
    return left && right && plain({ op: operator, left, right }, types.flag);
  }
  const left = body.plain(node.left);
  const right = body.plain(node.right);
  if (!left || !right) return undefined;
  const errors = body.problems.errors;
  const result = isArithmetic(operator)
    ? arithmetic(operator, left, right)
    : comparison(body, operator === 'starts' ? 'startsWith' : operator, left, right);
  if (result && placesOf(result) > limits.numberDigits) {
    return body.problems.report('too-many-digits', at(node, 'operator'), limits.numberDigits);
  }
  if (result || body.problems.errors > errors) return result;
  const words = operator === 'starts' ? 'starts with' : operator;
  return body.problems.report(
    'wrong-operands',
    at(node, 'operator'),
    words,
    typeWords(left.type),
    typeWords(right.type),
  );
}

function arithmetic(operator: Arithmetic, a: Plain, b: Plain): Plain | undefined {
  if (a.type.repeated || b.type.repeated) return undefined;
  const of = (left: Expression, right: Expression): Expression => ({ op: 'arithmetic', operator, left, right });
  if (!isNumeric(a.type) || !isNumeric(b.type)) {
    const type = temporalResult(operator, a.type, b.type);
    return type && plain(of(a.value, b.value), type);
  }
  const aIsMoney = a.type.kind === 'money';
  const bIsMoney = b.type.kind === 'money';
  if (operator === '/') {
    const places = quotientPlaces(a);
    const quotient: Expression = { op: 'fraction', operator, left: a.value, right: b.value };
    return fraction(shifted(quotient, places + placesOf(b) - placesOf(a)), numericType(places, aIsMoney && !bIsMoney));
  }
  const places = operator === '*' ? placesOf(a) + placesOf(b) : Math.max(placesOf(a), placesOf(b));
  const type = numericType(places, aIsMoney || bIsMoney);
  const bounds = boundsOfResult(operator, a, b, places);
  if (operator === 'div' || operator === 'mod')
    return places > 0 ? undefined : { ...plain(of(a.value, b.value), type), bounds };
  const [left, right] = [a, b].map((side) => (operator === '*' ? side.value : inUnitsOf(side, places)));
  if (a.isFraction || b.isFraction) return fraction({ op: 'fraction', operator, left, right }, type);
  return { ...plain(of(left, right), type), bounds };
}

/** A number counts days beside a date, and minutes beside a time or datetime. */
function temporalResult(operator: Arithmetic, a: ValueType, b: ValueType): ValueType | undefined {
  if (operator === '+' && a.kind === 'number' && b.kind in temporal) return { kind: b.kind };
  if ((operator !== '+' && operator !== '-') || !(a.kind in temporal)) return undefined;
  if (b.kind === 'number') return { kind: a.kind };
  return operator === '-' && a.kind === b.kind ? types.number : undefined;
}

function comparison(body: Body, operator: Comparison, a: Plain, b: Plain): Plain | undefined {
  // The runtime looks for a list on the left only.
  if (b.type.repeated) {
    const reverse = mirrored[operator];
    return reverse && !a.type.repeated ? comparison(body, reverse, b, a) : undefined;
  }
  if (a.type.repeated) body.compilation.lists.add(a.value);
  const of = (left: Expression, right: Expression, filing?: Filing): Plain =>
    plain({ op: 'compare', operator, left, right, filing }, types.flag);
  const isEquality = operator === '=' || operator === '!=';
  const kinds = [a.type.kind, b.type.kind];
  if (kinds.every((kind) => kind === 'text')) {
    if (!isEquality) return of(a.value, b.value, filingFor(a, b));
    return of(comparableWith(body.compilation, a, b), comparableWith(body.compilation, b, a));
  }
  if (!mirrored[operator]) {
    // The start of a code is a branch of its tree.
    return a.type.kind === 'code' && b.type.kind === 'text' ? of(a.value, b.value, { rule: 'bytes' }) : undefined;
  }
  if (isNumeric(a.type) && isNumeric(b.type) && (a.isFraction || b.isFraction)) {
    // A fraction can count in any unit. It takes the other side's, so that a key or index on that side still serves.
    const places = placesOf(a.isFraction ? b : a);
    const left = inUnitsOf(a, places);
    const right = inUnitsOf(b, places);
    return plain({ op: 'compare', operator, left, right, fractions: true }, types.flag);
  }
  if (isNumeric(a.type) && isNumeric(b.type)) {
    const places = Math.max(placesOf(a), placesOf(b));
    return a.type.repeated && placesOf(a) < places ? undefined : of(withPlaces(a, places), withPlaces(b, places));
  }
  if (sameType(a.type, b.type)) return isEquality || a.type.kind in temporal ? of(a.value, b.value) : undefined;
  if (!isEquality) return undefined;
  const left = b.type.kind === 'code' && mayBeCode(a) ? asCode(body, a, b.type) : a;
  const right = a.type.kind === 'code' && mayBeCode(b) ? asCode(body, b, a.type) : b;
  return left && right && sameType(left.type, right.type) ? of(left.value, right.value) : undefined;
}

/** A stored field's filing comes before an input's. */
function filingFor(a: Plain, b: Plain): Filing {
  return ([a, b].find(({ value }) => value.op === 'field') ?? a).filing ?? b.filing ?? { rule: 'words' };
}
