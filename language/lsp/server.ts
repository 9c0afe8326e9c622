/** The language server that `carrel lsp`, the VS Code extension and the playground share. It runs in a browser. */
import { DocumentState } from 'langium';
import { createRequestHandler, startLanguageServer } from 'langium/lsp';
import type { Connection, TextDocumentIdentifier } from 'vscode-languageserver';
import { createEditorServices, type EditorHost } from './module.js';
import { sourceRequest } from './preview-messages.js';
import { previewSourceOf } from './preview-source.js';
import { listScenariosRequest, runScenarioRequest } from './scenario-messages.js';
import { listScenarios, outcomeOf } from './scenario-requests.js';

interface RunningServer {
  /** Checks every open definition again, for when a file beside one has changed. */
  recheck(): void;
}

/** Answers on `connection`, and starts it listening. */
export function startCarrelServer(connection: Connection, host: EditorHost = {}): RunningServer {
  const { shared, Carrel } = createEditorServices(connection, host);
  const { Revisions } = Carrel.workspace;
  connection.onRequest(
    sourceRequest,
    createRequestHandler((_, document) => previewSourceOf(Revisions.of(document)), shared, DocumentState.Parsed),
  );
  connection.onRequest(
    listScenariosRequest,
    createRequestHandler((_, document) => listScenarios(Revisions.of(document)), shared, DocumentState.Parsed),
  );
  connection.onRequest(
    runScenarioRequest,
    createRequestHandler(
      (_, document, { title }: { textDocument: TextDocumentIdentifier; title: string }) =>
        outcomeOf(Revisions.of(document), title),
      shared,
      DocumentState.Parsed,
    ),
  );
  startLanguageServer(shared);
  return { recheck: () => shared.lsp.DocumentUpdateHandler.recheckOpenDocuments() };
}
