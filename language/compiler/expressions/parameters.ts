/** What a parameter of steps or of a report takes from its type, and what may be passed to it. */
import { AstUtils, type AstNode } from 'langium';
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import type { OutputProcessing, ValueType } from '../../../runtime/values/constraints.js';
import type { Expression } from '../../../runtime/tables/expressions.js';
import { misfit } from '../../../runtime/values/fit.js';
import { plainText } from '../../../runtime/values/write.js';
import * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { isArithmetic } from '../../names/flow.js';
import { declarationOf } from '../../names/loops.js';
import { targetOf, usesOf } from '../../names/uses.js';
import type { Body } from './body.js';
import { converted } from './conversions.js';
import { boundsOf } from './bounds.js';
import { inUnitsOf, takesFractions } from './quotients.js';
import { placesOf, type Plain } from './values.js';

/** The limits and options of the parameter's type, where that is a declared one. */
export function declaredTypeOf({ typeDescriptors }: Compilation, { type }: ast.Parameter): Descriptor | undefined {
  const declaration = ast.isNamedType(type) ? type.target.ref : undefined;
  return ast.isTypeDeclaration(declaration) ? typeDescriptors.get(declaration) : undefined;
}

export function shownAs(declared: Descriptor | undefined): OutputProcessing | undefined {
  return declared && Object.keys(declared.onOutput).length > 0 ? declared.onOutput : undefined;
}

/** The value as one of `type`, except that a fraction stays one. */
export function passed(
  body: Body,
  node: ast.Expression,
  parameter: ast.Parameter,
  type: ValueType,
): Expression | undefined {
  const value = body.lower(node);
  if (value?.category !== 'plain') return value && converted(body, node, type, value);
  if (value.isFraction && takesFractions(parameter, type)) return inUnitsOf(value, type.places ?? 0);
  const result = converted(body, node, type, value);
  const declared = declaredTypeOf(body.compilation, parameter);
  if (!result || !declared) return result;
  const reason = result.op === 'value' ? misfit(declared, result.value) : rangeFault(node, value, declared);
  if (reason) body.problems.report('argument-out-of-range', node, parameter.name, reason);
  return result;
}

/** A value that may be outside a stated range is passed over if the steps compare what it is made from. */
function rangeFault(node: ast.Expression, value: Plain, { type, low, high, hasRange }: Descriptor): string | undefined {
  const bounds = boundsOf(value, type.places ?? 0);
  if (!bounds || low === null || high === null || placesOf(value) > (type.places ?? 0)) return undefined;
  const neverFits = bounds.high < low || bounds.low > high;
  const mayNotFit = hasRange && (bounds.low < low || bounds.high > high);
  if (!neverFits && (!mayNotFit || isTested(node))) return undefined;
  const range = (low: number, high: number): string => `${plainText(type, low)} to ${plainText(type, high)}`;
  return `it can be ${range(bounds.low, bounds.high)}, and the type holds ${range(low, high)}`;
}

function isTested(argument: ast.Expression): boolean {
  const declaration = declarationOf(argument);
  const isComparison = (node: AstNode): boolean => ast.isBinary(node) && !isArithmetic(node.operator);
  return AstUtils.streamAst(argument).some((part) => {
    const target = part.$containerProperty === 'receiver' ? undefined : targetOf(part);
    const uses = target ? usesOf(target, argument) : [];
    return uses.some((use) => declarationOf(use) === declaration && AstUtils.hasContainerOfType(use, isComparison));
  });
}
