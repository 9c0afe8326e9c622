/** Warns of a `let` that was meant to change a variable, and only hides it. */
import { AstUtils } from 'langium';
import { at } from '../../diagnostics/problems.js';
import type { Body } from '../expressions/body.js';
import * as ast from '../../generated/ast.js';
import { lookUp } from '../../names/layers.js';
import { variablesAt } from '../../names/scopes.js';
import { targetOf, usesOf } from '../../names/uses.js';

export function checkShadowing({ problems }: Body, node: ast.Let): void {
  if (!ast.isBlock(node.$container)) return;
  const outer = lookUp(variablesAt(node), node.name);
  if (!outer || outer.$container === node.$container) return;
  const loop = AstUtils.getContainerOfType(node, ast.isFor);
  const isFromOutsideLoop = loop !== undefined && !AstUtils.hasContainerOfType(outer, (holder) => holder === loop);
  const buildsOnOuter = AstUtils.streamAllContents(node).some((part) => targetOf(part) === outer);
  const isUnused = usesOf(node).length === 0;
  if (isFromOutsideLoop && (isUnused || (buildsOnOuter && ast.isLet(outer)))) {
    problems.report('let-in-loop', at(node, 'name'), node.name);
  } else if (isUnused) problems.report('let-in-block', at(node, 'name'), node.name);
}
