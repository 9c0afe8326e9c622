/** Just enough typing to know what may follow a dot. It reports nothing, and copes with broken text. */
import type { AstNode } from 'langium';
import * as ast from '../generated/ast.js';
import type { RecordDeclaration } from './outline.js';

/** A record, a free range of days, or nothing that has parts. */
type NameShape = RecordDeclaration | 'range' | undefined;

const known = new WeakMap<AstNode, NameShape>();

/** The shape of an expression or attempt, or of what a name stands for. A file has the shape of its headers. */
export function shapeOf(start: AstNode | undefined): NameShape {
  // A loop, since each of thousands of `let`s may lean on the one before.
  const path: AstNode[] = [];
  let node = start;
  while (node && !known.has(node)) {
    known.set(node, ownShape(node));
    path.push(node);
    if (known.get(node)) break;
    node = sameShapeAs(node);
  }
  const shape = node && known.get(node);
  for (const visited of path) known.set(visited, shape);
  return shape;
}

function ownShape(node: AstNode): NameShape {
  if (ast.isFile(node)) return { file: node, detail: false };
  if (ast.isSection(node)) return { file: node.$container, detail: true };
  if (ast.isFree(node)) return 'range';
  if (ast.isReserve(node)) {
    const header = shapeOf(node.header);
    return typeof header === 'object' ? { file: header.file, detail: true } : undefined;
  }
  return undefined;
}

function sameShapeAs(node: AstNode): AstNode | undefined {
  if (ast.isName(node)) return node.target?.ref;
  if (ast.isMember(node)) return node.member?.ref;
  if (ast.isLet(node)) return node.attempts[0];
  if (ast.isLookup(node)) return node.value;
  if (ast.isSelection(node)) return node.free ?? node.source;
  if (ast.isFind(node) || ast.isAdd(node)) return node.source;
  if (ast.isPick(node)) return node.selection;
  if (ast.isBracketed(node)) return node.inner;
  if (ast.isOtherwise(node)) return node.left;
  if (ast.isConditional(node)) return node.consequence;
  if (ast.isParameter(node)) return node.type;
  if (ast.isNamedType(node)) return node.detail ? node.detail.ref : node.target?.ref;
  if (ast.isReport(node)) return node.detail ? node.detail.ref : node.file?.ref;
  return undefined;
}

export function recordOf(node: AstNode | undefined): RecordDeclaration | undefined {
  const shape = shapeOf(node);
  return shape === 'range' ? undefined : shape;
}
