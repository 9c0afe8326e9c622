/** Which parts of a definition may run many times for one request or report. */
import { AstUtils, type AstNode } from 'langium';
import * as ast from '../generated/ast.js';
import { perNode } from './outline.js';
import { gathers } from './scopes.js';
import { nodesAround, targetOf } from './uses.js';

/** Whether the node is in a loop, or in steps or a report that some loop reaches. */
export function isRepeated(node: AstNode): boolean {
  // A scenario has only the few records that it adds.
  if (AstUtils.getContainerOfType(node, ast.isScenarioLine)) return false;
  return isInLoop(node) || calledInLoops(AstUtils.findRootNode(node)).has(declarationOf(node));
}

export function declarationOf(node: AstNode): AstNode {
  return AstUtils.getContainerOfType(node, ast.isDeclaration) ?? node;
}

function isInLoop(node: AstNode): boolean {
  for (let child = node; child.$container; child = child.$container) {
    if (repeats(child.$container, child)) return true;
  }
  return false;
}

function repeats(holder: AstNode, part: AstNode): boolean {
  if (ast.isFor(holder) || ast.isRepetition(holder)) return part !== holder.selection;
  if (ast.isSelection(holder)) return part === holder.where || part === holder.order;
  if (ast.isCall(holder)) return part !== holder.selection && gathers(holder);
  if (!ast.isReport(holder)) return false;
  // Parameters, page headings and final totals belong to no one entry.
  return ast.isLine(part) ? part.word === 'line' : !ast.isParameter(part);
}

const calledInLoops = perNode((root: AstNode): ReadonlySet<AstNode | undefined> => {
  const calls = nodesAround(root).filter((node) => node.$type === 'Do' || node.$type === 'Print');
  const callsFrom = new Map<AstNode | undefined, AstNode[]>();
  for (const call of calls) {
    const caller = declarationOf(call);
    if (!callsFrom.get(caller)?.push(call)) callsFrom.set(caller, [call]);
  }
  const called = new Set(calls.filter(isInLoop).map(targetOf));
  for (const caller of called) {
    for (const call of callsFrom.get(caller) ?? []) called.add(targetOf(call));
  }
  return called;
});
