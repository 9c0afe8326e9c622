/** `i in a..b`: a selection of whole numbers or dates. */
import { limits } from '../../../runtime/limits.js';
import type { Source } from '../../../runtime/tables/expressions.js';
import type * as ast from '../../generated/ast.js';
import type { Body } from './body.js';
import { constant, plain, type Plain } from './values.js';

export function lowerInterval(body: Body, node: ast.Interval): { source: Source; each: Plain } | undefined {
  const first = body.plain(node.first);
  if (!first) return undefined;
  const { kind, repeated } = first.type;
  if (repeated || (kind !== 'number' && kind !== 'date')) {
    return body.mismatch(node.first, 'a whole number or a date', first);
  }
  const last = body.ofType(node.last, { kind });
  if (!last) return undefined;
  if (first.value.op === 'value' && last.op === 'value') {
    const length = Number(last.value) - Number(first.value.value) + 1;
    if (length > limits.rangeValues) body.problems.report('range-too-long', node, length, limits.rangeValues);
  }
  return { source: { kind: 'range', first: first.value, last }, each: plain(constant(0), { kind }) };
}
