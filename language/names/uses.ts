/** Where each variable, field, routine and report is used. Gathered once for a definition, and only if asked for. */
import { AstUtils, type AstNode } from 'langium';
import * as ast from '../generated/ast.js';
import { perNode } from './outline.js';

export type NameUse = ast.Name | ast.Member | ast.Do | ast.Print;

/** Every node of the definition that `near` is in, in the order written. */
export function nodesAround(near: AstNode): readonly AstNode[] {
  return contentsOf(AstUtils.findRootNode(near));
}

const contentsOf = perNode((root: AstNode) => AstUtils.streamAllContents(root).toArray());

/** What the node names, if it is a use. A node that a syntax mistake left half made names nothing. */
export function targetOf(node: AstNode): AstNode | undefined {
  switch (node.$type) {
    case 'Name':
      return (node as ast.Name).target?.ref;
    case 'Member':
      return (node as ast.Member).member?.ref;
    case 'Do':
      return (node as ast.Do).routine?.ref;
    case 'Print':
      return (node as ast.Print).report?.ref;
    default:
      return undefined;
  }
}

const usesIn = perNode((root: AstNode) => {
  const uses = new Map<AstNode, NameUse[]>();
  for (const node of contentsOf(root)) {
    const target = targetOf(node);
    if (target && !uses.get(target)?.push(node as NameUse)) uses.set(target, [node as NameUse]);
  }
  return uses;
});

/** A built-in name belongs to no definition, so it needs a node that is `near` its uses. */
export function usesOf(target: AstNode, near = target): readonly NameUse[] {
  return usesIn(AstUtils.findRootNode(near)).get(target) ?? [];
}
