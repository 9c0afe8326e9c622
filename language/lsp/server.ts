/** The language server that `carrel lsp`, the VS Code extension and the playground share. It runs in a browser. */
import { TextDocumentSyncKind, type Connection } from 'vscode-languageserver';
import { Drafts, type ReadNeighbour } from './drafts.js';

export interface LanguageServer {
  /** Checks every open definition again, for when a file beside one has changed. */
  recheck(): void;
}

/** Answers on `connection`, and starts it listening. */
export function startLanguageServer(
  connection: Connection,
  { readFile }: { readFile?: ReadNeighbour } = {},
): LanguageServer {
  const drafts = new Drafts(connection, readFile);
  connection.onInitialize(() => ({
    serverInfo: { name: 'Carrel' },
    capabilities: { textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental } },
  }));
  connection.onDidChangeWatchedFiles(() => drafts.recheck());
  connection.listen();
  return { recheck: () => drafts.recheck() };
}
