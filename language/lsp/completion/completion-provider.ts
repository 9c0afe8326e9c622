/** What could be typed at the cursor. Langium's provider asks Chevrotain what may come next; this asks our parser. */
import type { AstNode, LangiumDocument } from 'langium';
import type { CompletionProvider, LangiumSharedServices } from 'langium/lsp';
import { CompletionItemKind, InsertTextFormat } from 'vscode-languageserver';
import type { CompletionItem, CompletionList, CompletionParams, Position } from 'vscode-languageserver';
import { stringText } from '../../../runtime/tables/source-text.js';
import { isExpression, isTextLiteral } from '../../generated/ast.js';
import type { LexedToken } from '../../syntax/lexer.js';
import type { Revision } from '../revision.js';
import type { Revisions } from '../revisions.js';
import { typeWanted } from '../written-types.js';
import { nameSuggestions } from './names.js';
import { numberSuggestions } from './numbers.js';
import { CompletionSite, ranks, type Suggestion } from './site.js';
import { wholeDefinitionsAt } from './whole-definitions.js';
import { wordSuggestions } from './words.js';

export class CarrelCompletionProvider implements CompletionProvider {
  readonly completionOptions = { triggerCharacters: ['.', '#', '@', '{', '"'] };
  private editorTakesSnippets = false;

  constructor(
    private readonly revisions: Revisions,
    shared: LangiumSharedServices,
  ) {
    shared.lsp.LanguageServer.onInitialize(({ capabilities }) => {
      this.editorTakesSnippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    });
  }

  getCompletion(document: LangiumDocument, { position, context }: CompletionParams): CompletionList {
    const options = { snippets: this.editorTakesSnippets, trigger: context?.triggerCharacter };
    const revision = this.revisions.of(document);
    const items = completionsAt(revision, position, options);
    if (options.snippets) items.push(...wholeDefinitionsAt(revision, revision.offsetAt(position)));
    return { isIncomplete: false, items };
  }
}

interface CompletionOptions {
  readonly snippets: boolean;
  /** The character that set the editor asking, if the user did not. */
  readonly trigger?: string;
}

function completionsAt(revision: Revision, position: Position, options: CompletionOptions): CompletionItem[] {
  const offset = revision.offsetAt(position);
  const { start, end, suggestions } = suggestionsAt(revision, offset, options.trigger);
  const range = revision.rangeOf(start, end);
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
function isWithin({ startOffset, image, tokenType }: LexedToken, offset: number): boolean {
  const isClosed = tokenType.name !== 'SL_COMMENT' && /.(?:["{]|\*\/)$/s.test(image);
  return startOffset < offset && offset < startOffset + image.length + (isClosed ? 0 : 1);
}

function suggestionsAt(
  revision: Revision,
  offset: number,
  trigger: string | undefined,
): { start: number; end: number; suggestions: Suggestion[] } {
  const nothing = { start: offset, end: offset, suggestions: [] };
  if (revision.comments.some((comment) => isWithin(comment, offset))) return nothing;
  const string = revision.tokens.find(
    (token) => /^(STRING|TEMPLATE)/.test(token.tokenType.name) && isWithin(token, offset),
  );
  if (string) {
    const start = string.startOffset;
    const literal = revision.leaves.find((leaf) => leaf.offset === start)?.astNode;
    const isClosed = /."$/.test(string.image);
    return {
      start,
      end: isClosed ? start + string.image.length : offset,
      suggestions: isTextLiteral(literal) ? codeSuggestions(literal) : [],
    };
  }

  const site = new CompletionSite(revision, offset);
  // The brace of a block is followed by Enter, which must not take a suggestion.
  if (trigger === '"' || (trigger === '{' && !site.previous?.tokenType.name.startsWith('TEMPLATE'))) return nothing;
  if (/^\d/.test(site.typed)) return nothing;
  const numbers = numberSuggestions(site);
  if (/^[#@]/.test(site.typed)) return { ...site, suggestions: numbers };
  const probe = site.takesName || site.takesText ? site.probe(site.takesName ? '_' : '""') : undefined;
  const names = probe && site.takesName ? nameSuggestions(site, probe) : [];
  const codes = site.takesText ? codeSuggestions(probe?.node) : [];
  return { ...site, suggestions: [...numbers, ...codes, ...names, ...wordSuggestions(site)] };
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
