/** Checks and lowers any expression. */
import type { Expression, Typed } from '../../../runtime/tables/expressions.js';
import * as ast from '../../generated/ast.js';
import { lowerAtRisk } from './bookings.js';
import { lowerNearestOpen, lowerOpenDaysSum, lowerOpenTest } from './calendar-questions.js';
import { complete, type Compilation } from '../compilation.js';
import { isLiteral, literalOf } from '../constants.js';
import { Body, presentWhen } from './body.js';
import { lowerOneOf } from './choices.js';
import { alike } from './conversions.js';
import { lowerNextAuto } from './counters.js';
import { lowerCall } from './functions.js';
import { lowerMember, lowerName } from './names.js';
import { lowerBinary, lowerUnary } from './operators.js';
import { lowerFind, lowerSelection } from './selections.js';
import { constant, joined, plain, typed, types, type Plain, type Single, type CheckedValue } from './values.js';

export function newBody(compilation: Compilation): Body {
  return new Body(compilation, lowerExpression);
}

function lowerExpression(body: Body, node: ast.Expression): CheckedValue | undefined {
  if (isLiteral(node)) {
    const literal = literalOf(body.compilation, node);
    return literal && { ...plain(constant(literal.value), literal.type), literals: [node] };
  }
  switch (node.$type) {
    case 'Name':
      return lowerName(body, node);
    case 'Member':
      return lowerMember(body, node);
    case 'Binary':
      return node.calendar ? lowerOpenDaysSum(body, node, node.calendar) : lowerBinary(body, node);
    case 'Unary':
      return lowerUnary(body, node);
    case 'Bracketed':
      return body.lower(node.inner);
    case 'Today':
      return plain({ op: 'today' }, types.date);
    case 'Template':
      return lowerTemplate(body, node);
    case 'Call':
      return lowerCall(body, node);
    case 'Find':
      return lowerFind(body, node);
    case 'Pick':
      return lowerPick(body, node);
    case 'NextAuto':
      return lowerNextAuto(body, node);
    case 'Presence':
      if (node.atRisk) return lowerAtRisk(body, node.operand);
      if (node.choices.length > 0) return lowerOneOf(body, node);
      return node.calendar ? lowerOpenTest(body, node.operand, node.calendar) : lowerPresence(body, node);
    case 'NearestOpen':
      return lowerNearestOpen(body, node);
    case 'Otherwise':
      return lowerOtherwise(body, node);
    case 'Conditional':
      return lowerConditional(body, node);
  }
}

function lowerTemplate(body: Body, node: ast.Template): Plain | undefined {
  const holes = complete(
    node.values.map((hole): (string | Typed)[] | undefined => {
      const value = body.lower(hole);
      if (value?.category === 'group') return joined(value);
      const shown = value && body.printable(hole, value);
      return shown && [typed(shown)];
    }),
  );
  const parts = holes && node.texts.flatMap((text, index) => [...(text ? [text] : []), ...(holes[index] ?? [])]);
  return parts && plain({ op: 'template', parts }, types.text);
}

function lowerPick(body: Body, node: ast.Pick): Single | undefined {
  const selection = lowerSelection(body, node.selection);
  if (!selection) return undefined;
  const { query, each } = selection;
  const value: Expression = { op: 'pick', end: node.end, query };
  return each.category === 'plain' ? { ...each, value } : { ...each, value, mayBeMissing: true, variable: undefined };
}

function lowerPresence(body: Body, node: ast.Presence): Plain | undefined {
  const operand = body.single(node.operand);
  body.presenceInDoubt ||= !operand;
  if (!operand) return undefined;
  const value: Expression = { op: 'present', value: operand.value };
  return plain(node.present ? value : { op: 'not', value }, types.flag);
}

function mayBeMissing(body: Body, value: Single): boolean {
  return value.category !== 'plain' && body.mayBeMissing(value);
}

function either(first: Single, second: Single, value: Expression, missing: boolean): Single {
  if (first.category !== 'plain') return { ...first, value, mayBeMissing: missing, variable: undefined };
  const both = [first, second as Plain];
  const literals = both.flatMap((one) => one.literals ?? []);
  const isFraction = first.isFraction || both[1].isFraction;
  return { ...plain(value, first.type), filing: first.filing ?? both[1].filing, literals, isFraction };
}

function lowerOtherwise(body: Body, node: ast.Otherwise): Single | undefined {
  const left = body.single(node.left);
  const right = body.single(node.right);
  const pair = left && right && alike(body, left, right, node.right);
  if (!pair) return undefined;
  const missing = pair.every((value) => mayBeMissing(body, value));
  return either(...pair, { op: 'else', left: pair[0].value, right: pair[1].value }, missing);
}

function lowerConditional(body: Body, node: ast.Conditional): Single | undefined {
  const condition = body.condition(node.condition);
  let missing = false;
  const [consequence, alternative] = [node.consequence, node.alternative].map((branch, index) =>
    body.assuming(presentWhen(node.condition, index === 0), () => {
      const value = body.single(branch);
      missing ||= value !== undefined && mayBeMissing(body, value);
      return value;
    }),
  );
  const pair = consequence && alternative && alike(body, consequence, alternative, node.alternative);
  return (
    condition && pair && either(...pair, { op: 'if', condition, then: pair[0].value, else: pair[1].value }, missing)
  );
}
