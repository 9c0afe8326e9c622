/** What could be typed at the cursor. */
import type { AstNode } from 'langium';
import { CompletionItemKind, InsertTextFormat, type CompletionItem, type Position } from 'vscode-languageserver';
import { stringText } from '../../../runtime/tables/source-text.js';
import { isExpression, isTextLiteral } from '../../generated/ast.js';
import type { Token } from '../../syntax/lexer.js';
import type { Draft } from '../draft.js';
import { typeWanted } from '../written-types.js';
import { nameSuggestions } from './names.js';
import { numberSuggestions } from './numbers.js';
import { Place, ranks, type Suggestion } from './place.js';
import { wordSuggestions } from './words.js';

export const triggerCharacters = ['.', '#', '@', '{', '"'];

interface CompletionOptions {
  readonly snippets: boolean;
  /** The character that set the editor asking, if the user did not. */
  readonly trigger?: string;
}

export function completionsAt(draft: Draft, position: Position, options: CompletionOptions): CompletionItem[] {
  const offset = draft.offsetAt(position);
  const { start, end, suggestions } = suggestionsAt(draft, offset, options.trigger);
  const range = draft.rangeOf(start, end);
  const distinct = new Map<string, Suggestion>();
  for (const one of suggestions.toSorted((a, b) => a.rank - b.rank)) {
    // A variable and a function may share a name.
    const key = one.kind === CompletionItemKind.Function ? `${one.label}()` : one.label;
    if (!distinct.has(key)) distinct.set(key, one);
  }
  return [...distinct.values()].map(({ label, kind, text = label, snippet, summary, documentation }, index) => {
    const hasStops = options.snippets && snippet !== undefined;
    return {
      label,
      kind,
      detail: summary,
      labelDetails: summary ? { description: summary } : undefined,
      documentation: documentation ? { kind: 'markdown', value: documentation } : undefined,
      sortText: String(index).padStart(4, '0'),
      insertTextFormat: hasStops ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range, newText: hasStops ? snippet : text },
    };
  });
}

/** Whether the cursor is in the text of a comment or string. One that has no closing mark takes in its end. */
function isWithin({ startOffset, image, tokenType }: Token, offset: number): boolean {
  const isClosed = tokenType.name !== 'SL_COMMENT' && /.(?:["{]|\*\/)$/s.test(image);
  return startOffset < offset && offset < startOffset + image.length + (isClosed ? 0 : 1);
}

function suggestionsAt(
  draft: Draft,
  offset: number,
  trigger: string | undefined,
): { start: number; end: number; suggestions: Suggestion[] } {
  const nothing = { start: offset, end: offset, suggestions: [] };
  if (draft.comments.some((comment) => isWithin(comment, offset))) return nothing;
  const string = draft.tokens.find(
    (token) => /^(STRING|TEMPLATE)/.test(token.tokenType.name) && isWithin(token, offset),
  );
  if (string) {
    const start = string.startOffset;
    const literal = draft.leaves.find((leaf) => leaf.offset === start)?.astNode;
    const isClosed = /."$/.test(string.image);
    return {
      start,
      end: isClosed ? start + string.image.length : offset,
      suggestions: isTextLiteral(literal) ? codeSuggestions(literal) : [],
    };
  }

  const place = new Place(draft, offset);
  // The brace of a block is followed by Enter, which must not take a suggestion.
  if (trigger === '"' || (trigger === '{' && !place.previous?.tokenType.name.startsWith('TEMPLATE'))) return nothing;
  if (/^\d/.test(place.typed)) return nothing;
  const numbers = numberSuggestions(place);
  if (/^[#@]/.test(place.typed)) return { ...place, suggestions: numbers };
  const probe = place.takesName || place.takesText ? place.probe(place.takesName ? '_' : '""') : undefined;
  const names = probe && place.takesName ? nameSuggestions(place, probe) : [];
  const codes = place.takesText ? codeSuggestions(probe?.node) : [];
  return { ...place, suggestions: [...numbers, ...codes, ...names, ...wordSuggestions(place)] };
}

function codeSuggestions(value: AstNode | undefined): Suggestion[] {
  const codes = isExpression(value) ? (typeWanted(value)?.codes ?? []) : [];
  return codes.map(({ code, meaning }) => ({
    label: stringText(code),
    kind: CompletionItemKind.EnumMember,
    rank: ranks.wanted,
    summary: meaning,
  }));
}
