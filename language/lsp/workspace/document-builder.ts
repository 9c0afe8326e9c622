/** Langium's builder, for a language whose documents share no names. */
import { DefaultDocumentBuilder, interruptAndCheck } from 'langium';
import type {
  BuildOptions,
  DocumentState,
  LangiumDocument,
  LangiumSharedCoreServices,
  URI,
  WorkspaceLock,
} from 'langium';
import type { CancellationToken } from 'vscode-languageserver';

/** Long enough for the edits that have already arrived to be applied, so that a burst of them is checked once. */
const settlingMilliseconds = 5;

export class CarrelDocumentBuilder extends DefaultDocumentBuilder {
  /** The checker follows each reference as it meets it, so there is no need to link beforehand. */
  override updateBuildOptions: BuildOptions = { validation: true, eagerLinking: false };
  private readonly lock: WorkspaceLock;

  constructor(services: LangiumSharedCoreServices) {
    super(services);
    this.lock = services.workspace.WorkspaceLock;
  }

  /** A request waits for the builds that were asked for before it, so that it never sees the text before an edit. */
  override waitUntil(state: DocumentState, cancelToken?: CancellationToken): Promise<void>;
  override waitUntil(state: DocumentState, uri?: URI, cancelToken?: CancellationToken): Promise<URI>;
  override waitUntil(_state: DocumentState, uriOrToken?: URI | CancellationToken): Promise<URI | void> {
    return this.lock.read(() => (uriOrToken && 'path' in uriOrToken ? uriOrToken : undefined));
  }

  protected override async buildDocuments(
    documents: LangiumDocument[],
    options: BuildOptions,
    cancelToken: CancellationToken,
  ): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, settlingMilliseconds));
    await interruptAndCheck(cancelToken);
    await super.buildDocuments(documents, options, cancelToken);
  }

  /** Leaves out documents in other languages: Monaco sends every model that it has. */
  protected override async findChangedUris(changed: URI): Promise<URI[]> {
    const uris = await super.findChangedUris(changed);
    return uris.filter((uri) => this.serviceRegistry.hasServices(uri));
  }

  protected override shouldRelink(): boolean {
    return false;
  }

  /** A definition that is not open is read only for its symbols. */
  protected override shouldValidate(document: LangiumDocument): boolean {
    return this.textDocuments?.get(document.uri) !== undefined;
  }
}
