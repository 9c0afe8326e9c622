/** Values written out in the definition. */
import type { Scalar, ValueType } from '../../runtime/values/constraints.js';
import { limits } from '../../runtime/limits.js';
import { isNumeric } from '../../runtime/tables/field-kinds.js';
import { stringText } from '../../runtime/tables/source-text.js';
import { parseIsoDate } from '../../runtime/values/dates.js';
import { parseDecimal } from '../../runtime/values/decimals.js';
import { temporal } from '../../runtime/values/temporal.js';
import { counted } from '../../runtime/wording.js';
import { problem, replacing } from '../diagnostics/problem.js';
import { rangeOf } from '../diagnostics/problems.js';
import { nearest } from '../../runtime/spelling.js';
import * as ast from '../generated/ast.js';
import type { Compilation } from './compilation.js';
import { typeWords } from './files/types.js';

export type Literal = ast.NumberLiteral | ast.DateLiteral | ast.TimeLiteral | ast.FlagLiteral | ast.TextLiteral;

export function isLiteral(node: ast.Expression): node is Literal {
  return (
    ast.isNumberLiteral(node) ||
    ast.isDateLiteral(node) ||
    ast.isTimeLiteral(node) ||
    ast.isFlagLiteral(node) ||
    ast.isTextLiteral(node)
  );
}

export function dayOf({ problems }: Compilation, node: ast.DateLiteral): number | undefined {
  return parseIsoDate(node.value) ?? problems.report('invalid-date', node, node.value);
}

export function literalOf(compilation: Compilation, node: Literal): { value: Scalar; type: ValueType } | undefined {
  if (ast.isTextLiteral(node)) return { value: node.value, type: { kind: 'text' } };
  if (ast.isFlagLiteral(node)) return { value: node.value, type: { kind: 'flag' } };
  if (ast.isDateLiteral(node)) {
    const value = dayOf(compilation, node);
    return value === undefined ? undefined : { value, type: { kind: 'date' } };
  }
  if (ast.isTimeLiteral(node)) {
    const kind = node.value.includes('T') ? 'datetime' : 'time';
    const value = temporal[kind]!.read(node.value);
    return value === undefined
      ? compilation.problems.report('invalid-time', node, node.value)
      : { value, type: { kind } };
  }
  const [whole, fraction = ''] = node.$cstNode!.text.split('.');
  if (whole.replace(/^0+/, '').length + fraction.length > limits.numberDigits) {
    return compilation.problems.report('too-many-digits', node, limits.numberDigits);
  }
  const type: ValueType = fraction ? { kind: 'decimal', places: fraction.length } : { kind: 'number' };
  return { value: Number(whole + fraction), type };
}

/** The code that a string or a number stands for. */
export function codeOf({ problems, codes }: Compilation, node: Literal, type: ValueType): string | undefined {
  const code = ast.isTextLiteral(node) ? node.value : node.$cstNode!.text;
  const { entries } = codes.get(type.codes!)!;
  if (entries.some((entry) => entry.code === code)) return code;
  const all = entries.map((entry) => entry.code);
  const meant = entries.find(({ meaning }) => meaning.toLowerCase() === code.toLowerCase())?.code ?? nearest(code, all);
  const found = replacing(problem('unknown-code', rangeOf(node), code, all, meant), meant && stringText(meant));
  return problems.add(found, found.message);
}

/** The value of an option's constant, which must be of the given type. `name` is what it is for. */
export function constantOf(
  compilation: Compilation,
  node: ast.Expression,
  type: ValueType,
  name: string,
): Scalar | undefined {
  const { problems } = compilation;
  const literalNode = (ast.isUnary(node) ? node.operand : node) as Literal;
  const literal = literalOf(compilation, literalNode);
  if (!literal) return undefined;
  if (isNumeric(type) && isNumeric(literal.type)) {
    const value = parseDecimal((ast.isUnary(node) ? '-' : '') + literalNode.$cstNode!.text, type.places ?? 0);
    return typeof value === 'number' ? value : problems.report('does-not-fit', node, name, tooManyPlaces(type));
  }
  if (ast.isUnary(node) && !isNumeric(literal.type)) {
    return problems.report('wrong-type', literalNode, 'a number', typeWords(literal.type));
  }
  if (type.kind === 'code' && !ast.isUnary(node) && ['text', 'number'].includes(literal.type.kind)) {
    return codeOf(compilation, literalNode, type);
  }
  if (literal.type.kind === type.kind) return typeof literal.value === 'string' ? literal.value.trim() : literal.value;
  return problems.report('wrong-type', node, typeWords({ ...type, repeated: false }), typeWords(literal.type));
}

export function tooManyPlaces({ places }: ValueType): string {
  return places ? `it keeps ${counted(places, 'place')}` : 'it holds whole numbers';
}
