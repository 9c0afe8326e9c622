/**
 * A stretch of the text runs from one plain start of a declaration to the next. It is usually one declaration, with
 * whatever could not be read after it. After a mistake the parser can only guess, so a stretch keeps its first problem
 * alone, and nothing in it is trusted.
 */
import { CstUtils, type AstNode } from 'langium';
import { byPlace, type Problem } from '../diagnostics/problem.js';
import { isDefinition } from '../generated/ast.js';
import type { LexedToken } from './lexer.js';

export interface BrokenStretch {
  /** Offsets in the text. */
  readonly start: number;
  readonly end: number;
  readonly problem: Problem;
  /** The declarations that were read in it, and the `system` line if that is. */
  readonly nodes: readonly AstNode[];
}

/** `starts` are the first tokens of the stretches after the first. */
export function brokenStretches(
  problems: readonly Problem[],
  starts: readonly LexedToken[],
  root: AstNode,
): BrokenStretch[] {
  const nodes = isDefinition(root) ? [root.system ?? [], root.declarations].flat() : [];
  const broken: BrokenStretch[] = [];
  let passed = 0;
  for (const problem of [...problems].sort(byPlace)) {
    while (passed < starts.length && byPlace({ range: CstUtils.tokenToRange(starts[passed]) }, problem) <= 0) passed++;
    const start = starts[passed - 1]?.startOffset ?? 0;
    const end = starts[passed]?.startOffset ?? Infinity;
    if (broken.at(-1)?.end === end) continue;
    const inside = nodes.filter(({ $cstNode }) => start <= $cstNode!.offset && $cstNode!.offset < end);
    broken.push({ start, end, problem, nodes: inside });
  }
  return broken;
}
