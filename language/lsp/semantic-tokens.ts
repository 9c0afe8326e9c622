/** Colours each word by what it is, which only parsing can tell where a keyword may be a name. */
import type { LeafCstNode } from 'langium';
import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import * as ast from '../generated/ast.js';
import type { Draft } from './draft.js';
import { isWord } from './keywords.js';
import { occurrencesIn, type Occurrence } from './occurrences.js';
import { kindOf, kinds } from './symbols.js';

export const legend: SemanticTokensLegend = {
  tokenTypes: ['keyword', ...new Set(Object.values(kinds).map(({ colour }) => colour))],
  tokenModifiers: ['declaration'],
};

function colourOf(leaf: LeafCstNode, occurrence: Occurrence | undefined): string | undefined {
  const node = leaf.astNode;
  if (occurrence) return kindOf(occurrence.target).colour;
  if (ast.isCodeEntry(node) && leaf.offset === node.$cstNode!.offset) return kinds.code.colour;
  const isConstant = ast.isFlagLiteral(node) || ast.isToday(node) || ast.isWeekdays(node);
  return isWord(leaf.grammarSource) && !isConstant ? 'keyword' : undefined;
}

export function semanticTokensOf(draft: Draft): SemanticTokens {
  const occurrences = new Map(occurrencesIn(draft).map((one) => [one.leaf, one]));
  const builder = new SemanticTokensBuilder();
  for (const leaf of draft.leaves) {
    const occurrence = occurrences.get(leaf);
    const colour = colourOf(leaf, occurrence);
    const { line, character } = leaf.range.start;
    if (colour)
      builder.push(line, character, leaf.length, legend.tokenTypes.indexOf(colour), occurrence?.declares ? 1 : 0);
  }
  return { data: builder.build().data };
}
