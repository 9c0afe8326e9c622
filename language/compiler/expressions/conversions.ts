/** Making a value fit where it is put, and making two values alike. */
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import type { Expression } from '../../../runtime/tables/expressions.js';
import { isNumeric } from '../../../runtime/tables/field-kinds.js';
import { misfit } from '../../../runtime/values/fit.js';
import type * as ast from '../../generated/ast.js';
import { complete } from '../compilation.js';
import { codeOf, tooManyPlaces } from '../constants.js';
import { sameType, typeWords } from '../files/types.js';
import type { Body } from './body.js';
import { inUnitsOf, isMultipleOfQuotient, roundedTo, settled } from './quotients.js';
import { constant, numericType, placesOf, plain, valueWords, withPlaces, type Plain, type Single } from './values.js';

/** Whether the value can stand for a code: any text, or a number written out. */
export function mayBeCode({ type, literals, value }: Plain): boolean {
  return type.kind === 'text' || (type.kind === 'number' && literals !== undefined && value.op === 'value');
}

/** Checks the literals against the code's table. Other text is checked when it is stored. */
export function asCode(body: Body, value: Plain, type: ValueType): Plain | undefined {
  const codes = complete((value.literals ?? []).map((literal) => codeOf(body.compilation, literal, type)));
  if (!codes) return undefined;
  const expression = value.type.kind === 'number' ? constant(codes[0]) : value.value;
  return plain(expression, { ...type, repeated: value.type.repeated });
}

/** The value as one of `type`. A value with more places is refused when it is used, unless they are zeros. */
export function converted(
  body: Body,
  node: ast.Expression,
  type: ValueType,
  value = body.lower(node),
): Expression | undefined {
  if (!value) return undefined;
  if (value.category === 'plain' && (type.repeated || !value.type.repeated)) {
    const places = type.places ?? 0;
    if (isNumeric(type) && isNumeric(value.type) && (placesOf(value) === places || !value.type.repeated)) {
      // `days / 365 * fee` has four places only by the rule for products, and would hardly ever fit a field of money.
      const isRoundedToFit = value.isFraction && places < placesOf(value) && isMultipleOfQuotient(node);
      return isRoundedToFit ? roundedTo(value, places) : withPlaces(settled(value), places);
    }
    if (sameType(value.type, type) || (type.kind === 'text' && value.type.kind === 'code')) return value.value;
    if (type.kind === 'code' && mayBeCode(value)) return asCode(body, value, type)?.value;
  }
  return body.mismatch(node, typeWords(type), value);
}

/** The same for a key to look for. A fraction that no key could equal finds nothing. */
export function sought(body: Body, node: ast.Expression, type: ValueType): Expression | undefined {
  const value = body.lower(node);
  if (value?.category !== 'plain' || !value.isFraction || !isNumeric(type))
    return value && converted(body, node, type, value);
  return { op: 'whole', value: inUnitsOf(value, type.places ?? 0) };
}

/** The same for a field, whose limits a constant must also keep to. */
export function stored(body: Body, node: ast.Expression, field: Descriptor): Expression | undefined {
  const value = converted(body, node, field.type);
  const isTooFine = value?.op === 'scale' && value.by < 0 && value.exact && value.value.op === 'value';
  const given = value?.op !== 'value' ? undefined : typeof value.value === 'string' ? value.value.trim() : value.value;
  const reason = isTooFine ? tooManyPlaces(field.type) : given === '' ? undefined : misfit(field, given);
  return reason ? body.problems.report('does-not-fit', node, field.name, reason) : value;
}

/** Two values of which either may be the result, brought to one type. */
export function alike(body: Body, first: Single, second: Single, node: ast.Attempt): [Single, Single] | undefined {
  if (first.category === 'plain' && second.category === 'plain') {
    const a = first.type;
    const b = second.type;
    if (sameType(a, b) && a.repeated === b.repeated) return [first, second];
    if (isNumeric(a) && isNumeric(b) && !a.repeated && !b.repeated) {
      const places = Math.max(placesOf(first), placesOf(second));
      const type = numericType(places, a.kind === 'money' || b.kind === 'money');
      const widened = (one: Plain): Plain => ({ ...plain(inUnitsOf(one, places), type), isFraction: one.isFraction });
      return [widened(first), widened(second)];
    }
    if (a.repeated === b.repeated && a.kind === 'code' && mayBeCode(second)) {
      const code = asCode(body, second, a);
      return code && [first, code];
    }
    if (a.repeated === b.repeated && b.kind === 'code' && mayBeCode(first)) {
      const code = asCode(body, first, b);
      return code && [code, second];
    }
  } else if (first.category === 'record' && second.category === 'record') {
    if (first.file === second.file && first.detail === second.detail) return [first, second];
  } else if (first.category === second.category) return [first, second];
  return body.mismatch(node, valueWords(first), second);
}
