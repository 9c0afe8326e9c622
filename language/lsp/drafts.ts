/** The definitions that the editor has open. */
import { TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticOf } from './diagnostics.js';
import { Draft } from './draft.js';

/** Gives the text of a file beside the definition at `definitionUri`, or undefined if there is none. */
export type ReadNeighbour = (
  definitionUri: string,
  relativePath: string,
) => string | undefined | Promise<string | undefined>;

export class Drafts {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly latest = new Map<string, Draft>();
  private readonly timers = new Map<string, ReturnType<typeof setTimeout>>();

  constructor(
    private readonly connection: Connection,
    private readonly readFile?: ReadNeighbour,
  ) {
    this.documents.onDidChangeContent(({ document }) => this.changed(document));
    this.documents.onDidClose(({ document }) => {
      this.forget(document.uri);
      if (isDefinition(document)) void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    });
    this.documents.listen(connection);
  }

  /** Undefined for a document that is closed, or in another language: Monaco sends every model that it has. */
  get(uri: string): Draft | undefined {
    const document = this.documents.get(uri);
    if (!document || !isDefinition(document)) return undefined;
    const draft = this.latest.get(uri) ?? new Draft(document.getText(), (path) => this.readFile?.(uri, path));
    this.latest.set(uri, draft);
    return draft;
  }

  recheck(): void {
    for (const document of this.documents.all()) this.changed(document);
  }

  private forget(uri: string): void {
    clearTimeout(this.timers.get(uri));
    this.timers.delete(uri);
    this.latest.delete(uri);
  }

  /** The timer lets edits that have already arrived be applied first, so that a burst of them is checked once. */
  private changed({ uri }: TextDocument): void {
    this.forget(uri);
    const check = (): void => {
      this.publish(uri).catch((error: unknown) => this.connection.console.error(`Cannot check ${uri}: ${error}`));
    };
    this.timers.set(uri, setTimeout(check, 5));
  }

  private async publish(uri: string): Promise<void> {
    const draft = this.get(uri);
    if (!draft) return;
    const { problems } = await draft.analysis();
    if (this.latest.get(uri) !== draft) return;
    const diagnostics = problems.map(diagnosticOf);
    await this.connection.sendDiagnostics({ uri, version: this.documents.get(uri)?.version, diagnostics });
  }
}

function isDefinition({ languageId, uri }: TextDocument): boolean {
  return languageId === 'carrel' || /\.carrel$/i.test(uri);
}
