/** Snippets that each write a whole definition, and so are offered only in an empty file. */
import { CompletionItemKind, InsertTextFormat, type CompletionItem } from 'vscode-languageserver';
import type { Revision } from '../revision.js';
import snippets from './whole-definitions.json' with { type: 'json' };

/** The file may already hold comments, and the start of a snippet's name. */
export function wholeDefinitionsAt(revision: Revision, offset: number): CompletionItem[] {
  const { tokens, comments, text } = revision;
  const start = tokens.at(0)?.startOffset ?? offset;
  const end = tokens.length > 0 ? tokens.at(-1)!.endOffset! + 1 : offset;
  const isOnlyWord = start <= offset && offset <= end && /^[a-z-]*$/i.test(text.slice(start, end));
  const isInComment = comments.some(({ startOffset, endOffset }) => startOffset < offset && offset <= endOffset! + 1);
  if (!isOnlyWord || isInComment) return [];
  return Object.entries(snippets).map(([label, { description, body }]) => ({
    label,
    kind: CompletionItemKind.Snippet,
    detail: description,
    insertTextFormat: InsertTextFormat.Snippet,
    textEdit: { range: revision.rangeOf(start, end), newText: body.join('\n') },
  }));
}
