/** Follows values through a definition: into larger expressions, variables, and the parameters of steps and reports. */
import { AstUtils, type AstNode } from 'langium';
import type { Arithmetic } from '../../runtime/tables/expressions.js';
import * as ast from '../generated/ast.js';
import { filedUnder } from './builtins.js';
import { impliedName } from './outline.js';
import { usesOf } from './uses.js';

/**
 * Every expression, variable and parameter whose value may be made from one of `sources`, with the first such source.
 * A value that is only compared, or used to find a record, goes no further. Nor does it enter a node that `stopsAt`.
 */
export function flowFrom<Source extends AstNode>(
  sources: readonly Source[],
  stopsAt: (node: AstNode) => boolean = () => false,
): Map<AstNode, Source> {
  const reached = new Map<AstNode, Source>(sources.map((source) => [source, source]));
  // The loop also visits the entries that it adds.
  for (const [node, source] of reached) {
    for (const next of receiversOf(node)) {
      if (!reached.has(next) && !stopsAt(next)) reached.set(next, source);
    }
  }
  return reached;
}

const arithmeticOperators: ReadonlySet<string> = new Set(['+', '-', '*', '/', 'div', 'mod']);

export function isArithmetic(operator: string): operator is Arithmetic {
  return arithmeticOperators.has(operator);
}

function receiversOf(node: AstNode): readonly AstNode[] {
  const holder = node.$container;
  if (ast.isSelection(node) && ast.isPick(holder)) return [holder, ...usesOf(node)];
  if (ast.isLet(node) || ast.isLookup(node) || ast.isParameter(node) || ast.isSelection(node)) return usesOf(node);
  if (ast.isSortKey(holder)) return filedUnderUses(holder);
  const receiver = holder && receiverIn(holder, node);
  return receiver ? [receiver] : [];
}

function receiverIn(holder: AstNode, value: AstNode): AstNode | undefined {
  if (ast.isBinary(holder)) return isArithmetic(holder.operator) ? holder : undefined;
  if (ast.isNearestOpen(holder)) return holder;
  if (ast.isConditional(holder)) return value === holder.condition ? undefined : holder;
  if (ast.isSelection(holder)) return value === holder.source ? holder : undefined;
  if (ast.isInterval(holder)) return holder.$container;
  if (ast.isDo(holder)) return holder.routine?.ref?.parameters[value.$containerIndex!];
  if (ast.isDefault(holder)) return ast.isParameter(holder.$container) ? holder.$container : undefined;
  if (ast.isArgument(holder)) {
    const name = holder.parameter?.$refText ?? impliedName(holder.value);
    return holder.$container.report?.ref?.members.find((member) => ast.isParameter(member) && member.name === name);
  }
  const passesOn = ['Bracketed', 'Unary', 'Otherwise', 'Template', 'Call', 'Let', 'Lookup'].includes(holder.$type);
  return passesOn ? holder : undefined;
}

/** A report's first sort key is the value of its `filedUnder`. */
function filedUnderUses(key: ast.SortKey): AstNode[] {
  const report = key.$container.$container;
  if (!ast.isReport(report) || key.$containerIndex !== 0) return [];
  return usesOf(filedUnder, report).filter((use) => AstUtils.getContainerOfType(use, ast.isReport) === report);
}
