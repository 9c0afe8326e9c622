/** Puts each definition's scenarios in the Testing view. The language server finds them and runs them. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node.js';
import {
  listScenariosRequest,
  runScenarioRequest,
  type ListedScenario,
  type ScenarioOutcome,
} from '../language/lsp/scenario-messages.js';

const typingPauseMilliseconds = 300;

export class ScenarioTests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('carrel', 'Carrel');
  private readonly subscriptions: vscode.Disposable[];
  /** By the address of the definition whose edit is waiting to be listed. */
  private readonly timers = new Map<string, ReturnType<typeof setTimeout>>();

  /** The client must have started. */
  constructor(private readonly client: LanguageClient) {
    const { controller } = this;
    controller.resolveHandler = () => this.listWorkspace();
    controller.refreshHandler = () => this.listWorkspace();
    controller.createRunProfile(
      'Run',
      vscode.TestRunProfileKind.Run,
      (request, token) => this.run(request, token),
      true,
    );
    const definitions = vscode.workspace.createFileSystemWatcher('**/*.carrel');
    this.subscriptions = [
      controller,
      definitions,
      definitions.onDidCreate((uri) => this.listSoon(uri)),
      definitions.onDidChange((uri) => this.listSoon(uri)),
      definitions.onDidDelete((uri) => controller.items.delete(uri.toString())),
      vscode.workspace.onDidOpenTextDocument((document) => this.noteText(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.noteText(document)),
    ];
    for (const document of vscode.workspace.textDocuments) this.noteText(document);
  }

  dispose(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** The old side of a comparison is a document too, and must not be listed beside the file itself. */
  private noteText({ languageId, uri }: vscode.TextDocument): void {
    if (languageId === 'carrel' && uri.scheme !== 'git') this.listSoon(uri);
  }

  private listSoon(uri: vscode.Uri): void {
    clearTimeout(this.timers.get(uri.toString()));
    this.timers.set(
      uri.toString(),
      setTimeout(() => void this.list(uri), typingPauseMilliseconds),
    );
  }

  private async listWorkspace(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles('**/*.carrel', '**/node_modules/**')) await this.list(uri);
  }

  private async list(uri: vscode.Uri): Promise<void> {
    const { controller } = this;
    const id = uri.toString();
    // A file that has gone, or cannot be read, has no scenarios.
    const scenarios = await this.ask<ListedScenario[]>(listScenariosRequest, uri).catch(() => []);
    if (scenarios.length === 0) return controller.items.delete(id);
    const file = controller.items.get(id) ?? controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    const byTitle = new Map(scenarios.map(({ title, range }) => [title, range]));
    const items = [...byTitle].map(([title, range]) => {
      const item = controller.createTestItem(`${id} ${title}`, title, uri);
      item.range = this.client.protocol2CodeConverter.asRange(range);
      return item;
    });
    file.children.replace(items);
    controller.items.add(file);
  }

  /** Opening a document shows nothing to the user, and gives its text to the server. */
  private async ask<T>(request: string, uri: vscode.Uri, title?: string): Promise<T> {
    await vscode.workspace.openTextDocument(uri);
    const textDocument = { uri: this.client.code2ProtocolConverter.asUri(uri) };
    return this.client.sendRequest<T>(request, { textDocument, title });
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const itemsOf = (items: vscode.TestItemCollection): vscode.TestItem[] => [...items].map(([, item]) => item);
    const isIncluded = (item: vscode.TestItem): boolean => !request.exclude?.includes(item);
    const scenarios = (request.include ?? itemsOf(this.controller.items))
      .filter(isIncluded)
      .flatMap((item) => (item.parent ? [item] : itemsOf(item.children)))
      .filter(isIncluded);
    for (const item of scenarios) run.enqueued(item);
    for (const item of scenarios) {
      if (token.isCancellationRequested) break;
      await this.runOne(run, item).catch((error: unknown) => run.errored(item, new vscode.TestMessage(String(error))));
    }
    run.end();
  }

  private async runOne(run: vscode.TestRun, item: vscode.TestItem): Promise<void> {
    const uri = item.uri!;
    run.started(item);
    const outcome = await this.ask<ScenarioOutcome>(runScenarioRequest, uri, item.label);
    const messages = outcome.messages.map(({ message, range }) => {
      const shown = new vscode.TestMessage(message);
      shown.location = new vscode.Location(uri, this.client.protocol2CodeConverter.asRange(range));
      return shown;
    });
    if (outcome.status === 'passed') run.passed(item);
    else if (outcome.status === 'failed') run.failed(item, messages);
    else run.errored(item, messages);
  }
}
