/** The least and greatest that a number or date can be, where fields' limits and constants settle that. */
import type { Arithmetic } from '../../../runtime/tables/expressions.js';
import { placesOf, type Bounds, type Plain } from './values.js';

/** In units of so many places, which are no fewer than the value's own. */
export function boundsOf(value: Plain, places = placesOf(value)): Bounds | undefined {
  const constant = value.value.op === 'value' ? value.value.value : undefined;
  const bounds = typeof constant === 'number' ? { low: constant, high: constant } : value.bounds;
  const factor = 10 ** (places - placesOf(value));
  return bounds && { low: bounds.low * factor, high: bounds.high * factor };
}

/** `places` are those of the result. */
export function boundsOfResult(operator: Arithmetic, left: Plain, right: Plain, places: number): Bounds | undefined {
  const [a, b] = [left, right].map((side) => (operator === '*' ? boundsOf(side) : boundsOf(side, places)));
  if (operator === 'mod') return b && b.low > 0 ? { low: 0, high: b.high - 1 } : undefined;
  if (!a || !b) return undefined;
  if (operator === '+') return { low: a.low + b.low, high: a.high + b.high };
  if (operator === '-') return { low: a.low - b.high, high: a.high - b.low };
  if (operator !== '*') return undefined;
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return { low: Math.min(...corners), high: Math.max(...corners) };
}
