/** Langium's highlights, with the declaration marked apart from the uses. */
import { DefaultDocumentHighlightProvider } from 'langium/lsp';
import { DocumentHighlightKind, type DocumentHighlight } from 'vscode-languageserver';
import type { OccurrenceDescription } from './references.js';

export class CarrelDocumentHighlightProvider extends DefaultDocumentHighlightProvider {
  protected override createDocumentHighlight({ segment, declares }: OccurrenceDescription): DocumentHighlight {
    return { range: segment.range, kind: declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read };
  }
}
