/** A transaction without its code, or a file or calendar without its number. */
import { CstUtils, type AstNode } from 'langium';
import { problem, type Problem } from '../diagnostics/problem.js';
import * as ast from '../generated/ast.js';
import { freeCalendarNumber, freeFileNumber, freeTransactionCode } from './free-numbers.js';
import type { TokenWindow } from './token-window.js';

/**
 * If that is why reading `node` has failed here, gives a function that words it. Call the function once the whole tree
 * is built, because the free number depends on the declarations further down.
 */
export function missingNumber(around: TokenWindow, node: AstNode): (() => Problem) | undefined {
  if (!ast.isTransaction(node) && !ast.isFile(node) && !ast.isCalendar(node)) return undefined;
  const number = ast.isTransaction(node) ? node.function : node.number;
  if (node.name === undefined || number !== undefined) return undefined;
  const keyword = around.tokens.findIndex(({ startOffset }) => startOffset === node.$cstNode!.offset);
  const [name, ...heading] = around.restOfLine(keyword + 1 - around.index);
  const afterNumber = heading.find(({ image }) => ['on', 'like', '{'].includes(image));
  if (!afterNumber) return undefined;
  const written = heading.slice(0, heading.indexOf(afterNumber));
  // A number that is whole but for its marks, such as `17-1`, must not be exchanged for another.
  const parts = written.filter(({ image }) => !['@', '#', '-'].includes(image));
  if (parts.length >= (ast.isTransaction(node) ? 2 : 1)) return undefined;

  const range = CstUtils.tokenToRange(name);
  const gap = { start: range.end, end: CstUtils.tokenToRange(afterNumber).start };
  return () => {
    const free = freeNumberFor(node);
    const found = problem('missing-number', range, node.name, ast.isTransaction(node), free);
    return free ? { ...found, fix: { title: `Give it ${free}`, range: gap, text: ` ${free} ` } } : found;
  };
}

function freeNumberFor(node: ast.Transaction | ast.File | ast.Calendar): string | undefined {
  const definition = node.$container;
  if (ast.isTransaction(node)) {
    const file = definition.declarations.filter(ast.isFile).find(({ name }) => name === node.file?.$refText);
    return file && freeTransactionCode(file);
  }
  const number = ast.isFile(node) ? freeFileNumber(definition) : freeCalendarNumber(definition);
  return number === undefined ? undefined : `#${number}`;
}
