/** What the server tells an editor that it can do. Langium works out most of it from the services. */
import { DefaultLanguageServer } from 'langium/lsp';
import { CodeActionKind, type InitializeParams, type InitializeResult } from 'vscode-languageserver';

export class CarrelLanguageServer extends DefaultLanguageServer {
  protected override buildInitializeResult(params: InitializeParams): InitializeResult {
    const { capabilities } = super.buildInitializeResult(params);
    capabilities.codeActionProvider = { codeActionKinds: [CodeActionKind.QuickFix] };
    // A lens is of use only to an editor that has the commands.
    if (!params.initializationOptions?.previews) delete capabilities.codeLensProvider;
    return { serverInfo: { name: 'Carrel' }, capabilities };
  }
}
