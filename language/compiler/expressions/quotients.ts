/**
 * A quotient, and whatever is worked out from one, is a fraction until it is rounded, stored or shown. Its type has
 * places all the same: they are the unit that it counts in, and what it is rounded to where nothing says otherwise.
 */
import { AstUtils, type AstNode } from 'langium';
import { limits } from '../../../runtime/limits.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import type { Expression } from '../../../runtime/tables/expressions.js';
import * as ast from '../../generated/ast.js';
import { flowFrom } from '../../names/flow.js';
import { perNode } from '../../names/outline.js';
import { nodesAround } from '../../names/uses.js';
import { constant, placesOf, plain, withPlaces, type Plain } from './values.js';

export function fraction(value: Expression, type: ValueType): Plain {
  return { ...plain(value, type), isFraction: true };
}

export function quotientPlaces(dividend: Plain): number {
  return Math.max(2, placesOf(dividend));
}

/** Multiplies by ten to the power `by`, and loses nothing. */
export function shifted(value: Expression, by: number): Expression {
  if (by === 0) return value;
  const digits = Math.min(Math.abs(by), limits.numberDigits);
  const step: Expression = { op: 'fraction', operator: by > 0 ? '*' : '/', left: value, right: constant(10 ** digits) };
  return shifted(step, by - Math.sign(by) * digits);
}

/** Any number in units of so many places. A fraction stays one. */
export function inUnitsOf(value: Plain, places: number): Expression {
  return value.isFraction ? shifted(value.value, places - placesOf(value)) : withPlaces(value, places);
}

export function roundedTo(value: Plain, places: number): Expression {
  return { op: 'round', value: inUnitsOf(value, places) };
}

/** The value as it is shown or stored: a fraction is rounded to the places of its type. */
export function settled(value: Plain): Plain {
  return value.isFraction ? { ...value, value: roundedTo(value, placesOf(value)), isFraction: undefined } : value;
}

const flowsIn = perNode((root: AstNode) => {
  const isCallOf = (name: string, node: AstNode): boolean => ast.isCall(node) && node.function?.$refText === name;
  const isOperator = (operator: string, node: AstNode): boolean => ast.isBinary(node) && node.operator === operator;
  const rounds = (node: AstNode): boolean => isCallOf('round', node) || ast.isTemplate(node);
  const divisions = nodesAround(root).filter((node) => isOperator('/', node) || isCallOf('average', node));
  const quotients = flowFrom(divisions, rounds);
  const products = [...quotients.keys()].filter((node) => isOperator('*', node));
  return { quotients, multiples: flowFrom(products, rounds) };
});

/** Whether some `do`, `print` or default may give the parameter a fraction. One of whole numbers never takes any. */
export function takesFractions(parameter: ast.Parameter, type: ValueType): boolean {
  if (type.places === undefined || type.repeated) return false;
  return flowsIn(AstUtils.findRootNode(parameter)).quotients.has(parameter);
}

/** Whether the value comes from a quotient that was multiplied, as in `days / 365 * fee`. */
export function isMultipleOfQuotient(node: ast.Expression): boolean {
  return flowsIn(AstUtils.findRootNode(node)).multiples.has(node);
}
