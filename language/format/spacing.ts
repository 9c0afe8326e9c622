/** The space between two tokens on one line. */
import { eastAsianWidth } from 'get-east-asian-width';
import { CstUtils, GrammarUtils, type AstNode, type LeafCstNode } from 'langium';
import * as ast from '../generated/ast.js';
import { perNode } from '../names/outline.js';

const tightBefore = new Set([',', ')', ']', '[', '?', '.', '..']);
const tightAfter = new Set(['(', '[', '#', '@', '.', '..']);

export function spaceBetween(left: LeafCstNode, right: LeafCstNode): string {
  if (left.hidden || right.hidden) return left.hidden && tightBefore.has(right.text) ? '' : ' ';
  if (right.text === ':' && ast.isField(right.astNode)) return ' '.repeat(padding(right.astNode) + 1);
  return isTight(left, right) ? '' : ' ';
}

/** A node as it would be formatted on one line, without its comments, and only as far as the token `end`. */
export function oneLine(node: AstNode, end?: string): string {
  let text = '';
  let previous: LeafCstNode | undefined;
  for (const leaf of CstUtils.flattenCst(node.$cstNode!)) {
    if (leaf.hidden) continue;
    if (leaf.text === end) break;
    text += (!previous || isTight(previous, leaf) ? '' : ' ') + leaf.text;
    previous = leaf;
  }
  return text;
}

function isTight(left: LeafCstNode, right: LeafCstNode): boolean {
  if (/^TEMPLATE_(START|MIDDLE)/.test(left.tokenType.name)) return true;
  if (/^TEMPLATE_(MIDDLE|END)/.test(right.tokenType.name)) return true;
  if (right.text === '[' && left.text === '=') return false;
  if (tightAfter.has(left.text) || tightBefore.has(right.text)) return true;
  if (left.text === '{' && right.text === '}') return true;
  if (right.text === '(' && ast.isSearch(right.astNode)) return false;
  if (right.text === '(' && ast.isPresence(right.astNode)) return false;
  if (right.text === '(') return !ast.isOrder(right.astNode) && !(ast.isBracketed(right.astNode) && !isSign(left));
  if (right.text === ':') return ast.isRoutine(right.astNode.$container);
  const isInCode = (leaf: LeafCstNode): boolean => leaf.text === '-' && ast.isTransaction(leaf.astNode);
  return isSign(left) || isInCode(left) || isInCode(right);
}

function isSign({ text, astNode }: LeafCstNode): boolean {
  return text === '-' && ast.isUnary(astNode);
}

/** The columns before the colon, as in `key #1 id`. Zero where the field is not written plainly on one line. */
const headWidth = perNode((field: ast.Field): number => {
  const leaves = CstUtils.flattenCst(field.$cstNode!).toArray();
  const head = leaves.slice(
    leaves.findIndex(({ hidden }) => !hidden),
    leaves.findIndex(({ text }) => text === ':') + 1,
  );
  if (head.some(({ hidden, range }) => hidden || range.start.line !== head[0].range.start.line)) return 0;
  const text = head
    .slice(0, -1)
    .map((leaf) => leaf.text)
    .join(' ')
    .replace('# ', '#');
  return [...text.replace(/\p{M}/gu, '')].reduce((width, letter) => width + eastAsianWidth(letter.codePointAt(0)!), 0);
});

/** Zero for a section that is written on one line. */
const widestHead = perNode((holder: ast.Section | ast.Group): number => {
  const { start, end } = holder.$cstNode!.range;
  const braces = GrammarUtils.findNodeForKeyword(holder.$cstNode, '{')?.range.start ?? start;
  if (braces.line === end.line) return 0;
  const members: readonly ast.SectionMember[] = holder.members;
  return members.filter(ast.isField).reduce((widest, field) => Math.max(widest, headWidth(field)), 0);
});

function padding(field: ast.Field): number {
  return headWidth(field) && Math.max(0, widestHead(field.$container) - headWidth(field));
}
