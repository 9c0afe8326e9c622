/** How the server starts, and what it tells an editor that it can do. */
import { eagerLoad } from 'langium';
import { DefaultLanguageServer, type LangiumServices } from 'langium/lsp';
import { CodeActionKind, type InitializeParams, type InitializeResult } from 'vscode-languageserver';

export class CarrelLanguageServer extends DefaultLanguageServer {
  /** Langium would make every service, and so spend the server's start on a Chevrotain parser that nothing uses. */
  protected override eagerLoadServices(): void {
    eagerLoad(this.services);
    for (const language of this.services.ServiceRegistry.all) eagerLoad((language as LangiumServices).lsp);
  }

  protected override buildInitializeResult(params: InitializeParams): InitializeResult {
    const { capabilities } = super.buildInitializeResult(params);
    capabilities.codeActionProvider = { codeActionKinds: [CodeActionKind.QuickFix] };
    // A lens is of use only to an editor that has the commands.
    if (!params.initializationOptions?.previews) delete capabilities.codeLensProvider;
    return { serverInfo: { name: 'Carrel' }, capabilities };
  }
}
