/** `x is one of (a, b, c)`. */
import type { Expression } from '../../../runtime/tables/expressions.js';
import { isNumeric } from '../../../runtime/tables/field-kinds.js';
import type * as ast from '../../generated/ast.js';
import { complete } from '../compilation.js';
import { typeWords } from '../files/types.js';
import type { Body } from './body.js';
import { converted } from './conversions.js';
import { inUnitsOf } from './quotients.js';
import { placesOf, plain, types, type Plain } from './values.js';

export function lowerOneOf(body: Body, node: ast.Presence): Plain | undefined {
  const operand = body.plain(node.operand);
  if (!operand) return undefined;
  const type = { ...operand.type, repeated: undefined };
  const choices = complete(
    node.choices.map((choiceNode) => {
      const choice = body.plain(choiceNode);
      if (!choice) return undefined;
      if (!isNumeric(type) || !isNumeric(choice.type) || choice.type.repeated) {
        return converted(body, choiceNode, type, choice);
      }
      const isTooFine = !choice.isFraction && placesOf(choice) > placesOf(operand);
      return isTooFine ? body.mismatch(choiceNode, typeWords(type), choice) : wholeUnits(choice, placesOf(operand));
    }),
  );
  const value = operand.isFraction ? wholeUnits(operand, placesOf(operand)) : operand.value;
  return choices && plain({ op: 'oneOf', value, choices }, types.flag);
}

/** A quotient that does not come out in so many places is absent, and so equals nothing. */
function wholeUnits(value: Plain, places: number): Expression {
  const units = inUnitsOf(value, places);
  return value.isFraction ? { op: 'whole', value: units } : units;
}
