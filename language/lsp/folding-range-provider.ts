/** What can be folded. Langium's provider goes by the tree; this goes by the tokens, so that a mistake unfolds nothing. */
import type { LangiumDocument } from 'langium';
import type { FoldingRangeProvider } from 'langium/lsp';
import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver';
import type { LexedToken } from '../syntax/lexer.js';
import type { Revisions } from './revisions.js';

export class CarrelFoldingRangeProvider implements FoldingRangeProvider {
  constructor(private readonly revisions: Revisions) {}

  getFoldingRanges(document: LangiumDocument): FoldingRange[] {
    const { tokens, comments } = this.revisions.of(document);
    return [...bracketFolds(tokens), ...commentFolds(comments, tokens)]
      .filter(({ startLine, endLine }) => startLine < endLine)
      .sort((a, b) => a.startLine - b.startLine);
  }
}

/** Tokens count lines from 1, and the protocol from 0. */
const firstLineOf = (token: LexedToken): number => token.startLine! - 1;

/** A closing bracket stays in sight. */
function bracketFolds(tokens: readonly LexedToken[]): FoldingRange[] {
  const folds: FoldingRange[] = [];
  const open: LexedToken[] = [];
  for (const token of tokens) {
    if (['{', '[', '('].includes(token.image)) open.push(token);
    const opening = ['}', ']', ')'].includes(token.image) ? open.pop() : undefined;
    if (opening) folds.push({ startLine: firstLineOf(opening), endLine: firstLineOf(token) - 1 });
  }
  return folds;
}

/** Neighbouring lines that hold only a `//` comment fold as one. */
function commentFolds(comments: readonly LexedToken[], tokens: readonly LexedToken[]): FoldingRange[] {
  const folds: FoldingRange[] = [];
  const linesWithCode = new Set(tokens.map(firstLineOf));
  let growing: FoldingRange | undefined;
  for (const comment of comments) {
    const startLine = firstLineOf(comment);
    const isLineComment = comment.image.startsWith('//');
    if (isLineComment && linesWithCode.has(startLine)) continue;
    if (isLineComment && growing?.endLine === startLine - 1) {
      growing.endLine = startLine;
      continue;
    }
    const fold = { startLine, endLine: comment.endLine! - 1, kind: FoldingRangeKind.Comment };
    folds.push(fold);
    growing = isLineComment ? fold : undefined;
  }
  return folds;
}
