/** Starts the language server, opens previews, and offers scenarios as tests. */
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node.js';
import { previewCommands, type PreviewSubject } from '../language/lsp/preview-messages.js';
import { Preview } from './preview.js';
import { ScenarioTests } from './scenario-tests.js';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const calendars = vscode.workspace.createFileSystemWatcher('**/*.ics');
  const client = new LanguageClient(
    'carrel',
    'Carrel',
    { module: context.asAbsolutePath('server.js'), transport: TransportKind.stdio },
    {
      documentSelector: [{ language: 'carrel' }],
      initializationOptions: { previews: true },
    },
  );
  const previews = new Map<string, Preview>();

  /** A lens gives the definition's address as text and a name, a button gives a URI, and the palette gives nothing. */
  function show(command: PreviewSubject['command'], where?: string | vscode.Uri, name?: unknown): void {
    const uri = String(where ?? vscode.window.activeTextEditor?.document.uri);
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri);
    if (document?.languageId !== 'carrel')
      return void vscode.window.showInformationMessage('Open a .carrel file first.');
    const preview =
      previews.get(uri) ?? new Preview(context.extensionUri, client, document.uri, () => previews.delete(uri));
    previews.set(uri, preview);
    preview.show({ command, name: typeof name === 'string' ? name : undefined });
  }

  const refreshAll = (): void => previews.forEach((preview) => preview.edited());
  context.subscriptions.push(
    client,
    calendars,
    calendars.onDidChange(refreshAll),
    calendars.onDidCreate(refreshAll),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) previews.get(document.uri.toString())?.edited();
    }),
    ...previewCommands.map((command) => vscode.commands.registerCommand(command, show.bind(undefined, command))),
  );
  await client.start();
  context.subscriptions.push(new ScenarioTests(client));
}
