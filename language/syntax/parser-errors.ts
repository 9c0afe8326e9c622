/** A syntax mistake in the shape that Langium takes from Chevrotain, its usual parser. */
import type { ParseResult } from 'langium';
import type { Problem } from '../diagnostics/problem.js';
import type { LexedToken } from './lexer.js';

export type ParserError = ParseResult['parserErrors'][number] & {
  /** Has what Chevrotain's shape has no room for: a code, a fix, and a range that need not be one token. */
  readonly problem: Problem;
};

/** Chevrotain marks the end of the text with a token that has no place. */
const endOfText: LexedToken = { image: '', startOffset: NaN, tokenTypeIdx: 0, tokenType: { name: 'EOF' } };

export function parserErrorOf(problem: Problem, tokens: readonly LexedToken[]): ParserError {
  const { line, character } = problem.range.start;
  // Tokens count lines and columns from 1.
  const token = tokens.find(
    ({ endLine = 0, endColumn = 0 }) => endLine > line + 1 || (endLine === line + 1 && endColumn > character),
  );
  return {
    name: problem.code,
    message: problem.message,
    token: token ?? endOfText,
    resyncedTokens: [],
    context: { ruleStack: [], ruleOccurrenceStack: [] },
    problem,
  };
}
