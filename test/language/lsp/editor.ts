/** An editor that speaks the protocol to a server in this process. */
import { PassThrough } from 'node:stream';
import { TextDocument } from 'vscode-languageserver-textdocument';
import * as lsp from 'vscode-languageserver/node.js';
import { startCarrelServer } from '../../../language/lsp/server.js';

export class Editor {
  readonly connection: lsp.ProtocolConnection;
  readonly ready: Promise<lsp.InitializeResult>;
  /** What the server logged, which is only ever its own failures. */
  readonly logged: string[] = [];
  private readonly waiting = new Map<string, (diagnostics: lsp.Diagnostic[]) => void>();
  private opened = 0;

  constructor(
    options?: Parameters<typeof startCarrelServer>[1],
    capabilities: lsp.ClientCapabilities = {},
    workspaceFolders?: lsp.WorkspaceFolder[],
  ) {
    const [up, down] = [new PassThrough(), new PassThrough()];
    const server = lsp.createConnection(new lsp.StreamMessageReader(up), new lsp.StreamMessageWriter(down));
    startCarrelServer(server, options);
    this.connection = lsp.createProtocolConnection(down, up);
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
      this.waiting.get(uri)?.(diagnostics);
    });
    this.connection.onNotification(lsp.LogMessageNotification.type, ({ message }) => void this.logged.push(message));
    this.connection.listen();
    this.ready = this.connection.sendRequest(lsp.InitializeRequest.type, {
      processId: null,
      rootUri: null,
      capabilities,
      workspaceFolders,
    });
  }

  /** A `‸` in the text is the cursor. */
  open(marked: string, languageId = 'carrel', uri = `file:///desk/${this.opened++}.carrel`): Tab {
    const text = marked.replace('‸', '');
    const tab = new Tab(this, TextDocument.create(uri, languageId, 1, text), Math.max(0, marked.indexOf('‸')));
    void this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId, version: 1, text },
    });
    return tab;
  }

  nextDiagnostics(uri: string): Promise<lsp.Diagnostic[]> {
    return new Promise((resolve) => this.waiting.set(uri, resolve));
  }
}

class Tab {
  /** Those of the latest text. */
  diagnostics: Promise<lsp.Diagnostic[]>;
  readonly position: lsp.Position;

  constructor(
    private readonly editor: Editor,
    readonly document: TextDocument,
    cursor: number,
  ) {
    this.diagnostics = editor.nextDiagnostics(document.uri);
    this.position = document.positionAt(cursor);
  }

  /** Asks `textDocument/<method>` at the cursor. */
  ask<T>(method: string, more: object = {}): Promise<T> {
    const { document, position } = this;
    return this.editor.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: document.uri },
      position,
      ...more,
    });
  }

  /** Types `text` over the first `old`. */
  replace(old: string, text: string): Promise<lsp.Diagnostic[]> {
    const { document, editor } = this;
    const start = document.getText().indexOf(old);
    if (start < 0) throw new Error(`The document does not have ${old}`);
    const contentChanges = [
      { range: { start: document.positionAt(start), end: document.positionAt(start + old.length) }, text },
    ];
    TextDocument.update(document, contentChanges, document.version + 1);
    this.diagnostics = editor.nextDiagnostics(document.uri);
    const textDocument = { uri: document.uri, version: document.version };
    void editor.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
    return this.diagnostics;
  }

  /** The text as it would be after the edits. */
  after(edits: lsp.TextEdit[] | lsp.WorkspaceEdit): string {
    return TextDocument.applyEdits(this.document, Array.isArray(edits) ? edits : edits.changes![this.document.uri]);
  }

  close(): Promise<void> {
    return this.editor.connection.sendNotification('textDocument/didClose', {
      textDocument: { uri: this.document.uri },
    });
  }
}
