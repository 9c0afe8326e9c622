/** Besides edits, two things call for a build: a definition is closed, or a calendar file changes. */
import { URI, type TextDocument } from 'langium';
import { DefaultDocumentUpdateHandler, type LangiumSharedServices } from 'langium/lsp';
import type { DidChangeWatchedFilesParams, FileSystemWatcher, TextDocumentChangeEvent } from 'vscode-languageserver';

export class CarrelDocumentUpdateHandler extends DefaultDocumentUpdateHandler {
  constructor(private readonly services: LangiumSharedServices) {
    super(services);
  }

  recheckOpenDocuments(): void {
    const open = this.services.workspace.TextDocuments.keys().map((uri) => URI.parse(uri));
    this.fireDocumentUpdate(open, []);
  }

  /** Deleting the document clears its diagnostics and its unsaved text. If it is on disk, it is then read from there. */
  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const uri = URI.parse(document.uri);
    this.fireDocumentUpdate([uri], [uri]);
  }

  /** Checking again also restores a definition that was deleted on disk while it is open. */
  override didChangeWatchedFiles(params: DidChangeWatchedFilesParams): void {
    super.didChangeWatchedFiles(params);
    this.recheckOpenDocuments();
  }

  /** Langium would watch every file, and so hear of each write to a library's data. */
  protected override getWatchers(): FileSystemWatcher[] {
    return [{ globPattern: '**/*.{carrel,ics}' }];
  }
}
