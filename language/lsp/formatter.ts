/** Offers the layout of format/, which `carrel format` also uses, as edits. */
import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { DocumentRangeFormattingParams, TextEdit } from 'vscode-languageserver';
import { replacementsFor } from '../format/layout.js';
import type { Revisions } from './revisions.js';

export class CarrelFormatter implements Formatter {
  /** No key sets the formatter off. */
  readonly formatOnTypeOptions = undefined;

  constructor(private readonly revisions: Revisions) {}

  /** After a syntax mistake the parser only guesses, so such a text is left as it is. */
  formatDocument(document: LangiumDocument): TextEdit[] {
    if (document.parseResult.parserErrors.length > 0) return [];
    const revision = this.revisions.of(document);
    return replacementsFor(revision.root).map(({ start, end, text }) => ({
      range: revision.rangeOf(start, end),
      newText: text,
    }));
  }

  /** Each edit replaces the white space before a token, so it belongs to the line on which it ends. */
  formatDocumentRange(document: LangiumDocument, { range: { start, end } }: DocumentRangeFormattingParams): TextEdit[] {
    return this.formatDocument(document).filter(
      ({ range }) => start.line <= range.end.line && range.end.line <= end.line,
    );
  }

  formatDocumentOnType(): TextEdit[] {
    return [];
  }
}
