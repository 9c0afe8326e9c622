/** A panel beside one definition. Its page holds the compiler and the runtime; this side only reads files for it. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node.js';
import { sourceRequest } from '../language/lsp/preview-messages.js';
import type { FromPreview, PreviewSource, PreviewSubject, ToPreview } from '../language/lsp/preview-messages.js';
import { sampleBeside } from './sample.js';

const pauseMilliseconds = 250;

export class Preview {
  private readonly panel: vscode.WebviewPanel;
  private subject?: PreviewSubject;
  private timer?: ReturnType<typeof setTimeout>;
  /** Undefined until the page can listen. Messages are sent in order, however long each takes to prepare. */
  private sent?: Promise<void>;
  private isClosed = false;

  constructor(
    extension: vscode.Uri,
    private readonly client: LanguageClient,
    private readonly definition: vscode.Uri,
    onClose: () => void,
  ) {
    const folder = vscode.Uri.joinPath(extension, 'preview');
    this.panel = vscode.window.createWebviewPanel(
      'carrel.preview',
      `Try ${definition.path.split('/').at(-1)}`,
      vscode.ViewColumn.Beside,
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [folder] },
    );
    const { webview } = this.panel;
    webview.onDidReceiveMessage((message: FromPreview) => this.start(message));
    webview.html = page(webview.asWebviewUri(folder), webview.cspSource);
    this.panel.onDidDispose(() => {
      this.isClosed = true;
      onClose();
    });
  }

  show(subject: PreviewSubject): void {
    this.subject = subject;
    this.panel.reveal();
    this.send(async () => ({ kind: 'show', subject }));
  }

  edited(): void {
    clearTimeout(this.timer);
    const send = (): void => this.send(async () => ({ kind: 'edit', source: await this.source() }));
    this.timer = setTimeout(send, pauseMilliseconds);
  }

  private start({ kind }: FromPreview): void {
    this.sent ??= Promise.resolve();
    if (kind === 'start' && this.subject) this.show(this.subject);
    this.send(async () => ({ kind: 'open', source: await this.source(), sample: await sampleBeside(this.definition) }));
  }

  private send(prepare: () => Promise<ToPreview>): void {
    this.sent = this.sent
      ?.then(async () => {
        const message = await prepare();
        if (!this.isClosed) await this.panel.webview.postMessage(message);
      })
      .catch((error: Error) => void vscode.window.showErrorMessage(`Carrel: ${error.message}`));
  }

  private async source(): Promise<PreviewSource> {
    // The preview outlives the definition's tab, and the server knows only what is open.
    const document = await vscode.workspace.openTextDocument(this.definition);
    const textDocument = { uri: this.client.code2ProtocolConverter.asUri(this.definition) };
    const source = await this.client.sendRequest<PreviewSource | null>(sourceRequest, { textDocument });
    return source ?? { text: document.getText(), neighbours: {} };
  }
}

function page(folder: vscode.Uri, origin: string): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${origin}; style-src ${origin}; font-src ${origin}">
    <link rel="stylesheet" href="${folder}/embedded.css">
    <script src="${folder}/embedded.js" defer></script>
  </head>
  <body><div class="carrel" id="page"></div></body>
</html>`;
}
