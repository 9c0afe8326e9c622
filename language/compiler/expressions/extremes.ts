/** `min(a, b)` and `max(a, b)`. */
import type * as ast from '../../generated/ast.js';
import { complete } from '../compilation.js';
import type { Body } from './body.js';
import { alike } from './conversions.js';
import { plain, type Plain } from './values.js';

export function lowerExtreme(body: Body, node: ast.Call, which: 'min' | 'max'): Plain | undefined {
  const values = complete(node.arguments.map((argument) => ordered(body, argument)));
  if (!values) return undefined;
  let widest = values[0];
  for (const [at, value] of values.entries()) {
    const pair = alike(body, widest, value, node.arguments[at]);
    if (!pair) return undefined;
    widest = pair[0] as Plain;
  }
  const widened = values.map((value, at) => alike(body, widest, value, node.arguments[at])![1].value);
  const isFraction = values.some((value) => value.isFraction) || undefined;
  return { ...plain({ op: 'extreme', which, values: widened }, widest.type), isFraction };
}

function ordered(body: Body, node: ast.Expression): Plain | undefined {
  const value = body.plain(node);
  if (!value) return undefined;
  const { kind, repeated } = value.type;
  return repeated || ['text', 'code', 'flag'].includes(kind) ? body.mismatch(node, 'a number or date', value) : value;
}
