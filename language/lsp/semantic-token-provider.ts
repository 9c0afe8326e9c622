/**
 * Colours each word by what it is, which only parsing can tell where a keyword may be a name. Langium's base class is
 * not used, because it keeps the request in hand in its fields, and two requests can be under way at once.
 */
import type { LangiumDocument, LeafCstNode } from 'langium';
import type { SemanticTokenProvider } from 'langium/lsp';
import { SemanticTokensBuilder } from 'vscode-languageserver';
import type { SemanticTokens, SemanticTokensLegend, SemanticTokensRangeParams } from 'vscode-languageserver';
import * as ast from '../generated/ast.js';
import { isWord } from './keywords.js';
import { occurrencesIn, type Occurrence } from './occurrences.js';
import type { Revision } from './revision.js';
import type { Revisions } from './revisions.js';
import { kindOf, kinds } from './symbols.js';

export const legend: SemanticTokensLegend = {
  tokenTypes: ['keyword', ...new Set(Object.values(kinds).map(({ colour }) => colour))],
  tokenModifiers: ['declaration'],
};

const numbered = (names: string[]): Record<string, number> =>
  Object.fromEntries(names.map((name, index) => [name, index]));

export class CarrelSemanticTokenProvider implements SemanticTokenProvider {
  readonly tokenTypes = numbered(legend.tokenTypes);
  readonly tokenModifiers = { declaration: 1 };
  readonly semanticTokensOptions = { legend, full: { delta: false }, range: true };

  constructor(private readonly revisions: Revisions) {}

  semanticHighlight(document: LangiumDocument): SemanticTokens {
    return this.colourLines(this.revisions.of(document), 0, Infinity);
  }

  semanticHighlightRange(document: LangiumDocument, { range }: SemanticTokensRangeParams): SemanticTokens {
    return this.colourLines(this.revisions.of(document), range.start.line, range.end.line);
  }

  semanticHighlightDelta(document: LangiumDocument): SemanticTokens {
    return this.semanticHighlight(document);
  }

  private colourLines(revision: Revision, firstLine: number, lastLine: number): SemanticTokens {
    const occurrences = new Map(occurrencesIn(revision).map((one) => [one.leaf, one]));
    const builder = new SemanticTokensBuilder();
    for (const leaf of revision.leaves) {
      const { line, character } = leaf.range.start;
      const occurrence = occurrences.get(leaf);
      const colour = colourOf(leaf, occurrence);
      if (!colour || line < firstLine || line > lastLine) continue;
      const modifiers = occurrence?.declares ? this.tokenModifiers.declaration : 0;
      builder.push(line, character, leaf.length, this.tokenTypes[colour], modifiers);
    }
    return { data: builder.build().data };
  }
}

function colourOf(leaf: LeafCstNode, occurrence: Occurrence | undefined): string | undefined {
  const node = leaf.astNode;
  if (occurrence) return kindOf(occurrence.target).colour;
  if (ast.isCodeEntry(node) && leaf.offset === node.$cstNode!.offset) return kinds.code.colour;
  const isConstant = ast.isFlagLiteral(node) || ast.isToday(node) || ast.isWeekdays(node);
  return isWord(leaf.grammarSource) && !isConstant ? 'keyword' : undefined;
}
