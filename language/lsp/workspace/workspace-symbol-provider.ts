/** Langium's search of its index, which is filled from the workspace's folders at the first search. */
import { AstUtils, URI, type AstNodeDescription } from 'langium';
import { DefaultWorkspaceSymbolProvider, type LangiumSharedServices } from 'langium/lsp';
import type { CancellationToken, WorkspaceSymbol, WorkspaceSymbolParams } from 'vscode-languageserver';
import { isFile } from '../../generated/ast.js';
import { kindOf } from '../symbols.js';

export class CarrelWorkspaceSymbolProvider extends DefaultWorkspaceSymbolProvider {
  private workspaceRead?: Promise<void>;

  constructor(private readonly services: LangiumSharedServices) {
    super(services);
  }

  override async getSymbols(
    params: WorkspaceSymbolParams,
    cancelToken?: CancellationToken,
  ): Promise<WorkspaceSymbol[]> {
    await (this.workspaceRead ??= this.readWorkspace());
    return this.services.workspace.WorkspaceLock.read(() => super.getSymbols(params, cancelToken));
  }

  protected override getWorkspaceSymbol(description: AstNodeDescription): WorkspaceSymbol | undefined {
    const symbol = super.getWorkspaceSymbol(description);
    const { node } = description;
    if (!symbol || !node) return symbol;
    const file = AstUtils.getContainerOfType(node.$container, isFile);
    return { ...symbol, kind: kindOf(node).symbol, containerName: file?.name };
  }

  private async readWorkspace(): Promise<void> {
    const { DocumentBuilder, LangiumDocuments, WorkspaceLock, WorkspaceManager } = this.services.workspace;
    const folders = WorkspaceManager.workspaceFolders ?? [];
    const found = await Promise.all(folders.map(({ uri }) => WorkspaceManager.searchFolder(URI.parse(uri))));
    const unread = found.flat().filter((uri) => !LangiumDocuments.hasDocument(uri));
    await WorkspaceLock.write((cancelToken) => DocumentBuilder.update(unread, [], cancelToken));
  }
}
