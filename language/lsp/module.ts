/**
 * Wires the editor's services into Langium's, on top of the core services of ../module.ts. What is not named here is
 * Langium's own: the text documents, the index, the linker, and the providers of definitions and references.
 */
import { EmptyFileSystem, inject, type DeepPartial, type FileSystemProvider, type Module } from 'langium';
import { createDefaultModule, createDefaultSharedModule } from 'langium/lsp';
import type { LangiumServices, LangiumSharedServices, PartialLangiumServices } from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import { CarrelGeneratedModule, CarrelGeneratedSharedModule } from '../generated/module.js';
import { CarrelModule } from '../module.js';
import { CarrelCodeActionProvider } from './code-action-provider.js';
import { CarrelCodeLensProvider } from './code-lens-provider.js';
import { CarrelCompletionProvider } from './completion/completion-provider.js';
import { CarrelDocumentHighlightProvider } from './document-highlight-provider.js';
import { CarrelDocumentSymbolProvider } from './document-symbol-provider.js';
import { CarrelDocumentValidator } from './document-validator.js';
import { CarrelFoldingRangeProvider } from './folding-range-provider.js';
import { CarrelFormatter } from './formatter.js';
import { CarrelHoverProvider } from './hover-provider.js';
import { CarrelReferences } from './references.js';
import { CarrelRenameProvider } from './rename-provider.js';
import { Revisions, type ReadNeighbour } from './revisions.js';
import { CarrelSemanticTokenProvider } from './semantic-token-provider.js';
import { CarrelSignatureHelpProvider } from './signature-help-provider.js';
import { registerValidationChecks } from './validator.js';
import { CarrelDocumentBuilder } from './workspace/document-builder.js';
import { CarrelDocumentUpdateHandler } from './workspace/document-update-handler.js';
import { CarrelDocuments } from './workspace/documents.js';
import { CarrelLanguageServer } from './workspace/language-server.js';
import { CarrelScopeComputation } from './workspace/scope-computation.js';
import { CarrelWorkspaceManager } from './workspace/workspace-manager.js';
import { CarrelWorkspaceSymbolProvider } from './workspace/workspace-symbol-provider.js';

/** How the server reaches what is not open in the editor. */
export interface EditorHost {
  /** Reads the calendar files that a definition names. */
  readonly readFile?: ReadNeighbour;
  /** Finds the other definitions in the workspace. A browser has none. */
  readonly fileSystem?: FileSystemProvider;
}

interface AddedServices {
  readonly workspace: { readonly Revisions: Revisions };
}

interface AddedSharedServices {
  readonly lsp: { readonly DocumentUpdateHandler: CarrelDocumentUpdateHandler };
}

type EditorServices = LangiumServices & AddedServices;
type SharedServices = AddedSharedServices & LangiumSharedServices;

const CarrelSharedModule: Module<SharedServices, DeepPartial<LangiumSharedServices> & AddedSharedServices> = {
  lsp: {
    DocumentUpdateHandler: (shared) => new CarrelDocumentUpdateHandler(shared),
    LanguageServer: (shared) => new CarrelLanguageServer(shared),
    WorkspaceSymbolProvider: (shared) => new CarrelWorkspaceSymbolProvider(shared),
  },
  workspace: {
    DocumentBuilder: (shared) => new CarrelDocumentBuilder(shared),
    LangiumDocuments: (shared) => new CarrelDocuments(shared),
    WorkspaceManager: (shared) => new CarrelWorkspaceManager(shared),
  },
};

function createEditorModule({ readFile }: EditorHost): Module<EditorServices, PartialLangiumServices & AddedServices> {
  return {
    parser: {
      // A backtick is part of the name that it quotes.
      GrammarConfig: () => ({ nameRegexp: /^[\p{L}\p{M}\p{N}_`]$/u, multilineCommentRules: ['ML_COMMENT'] }),
    },
    workspace: { Revisions: ({ shared }) => new Revisions(shared, readFile) },
    references: {
      References: (services) => new CarrelReferences(services.workspace.Revisions, services),
      ScopeComputation: (services) => new CarrelScopeComputation(services),
    },
    validation: { DocumentValidator: (services) => new CarrelDocumentValidator(services) },
    lsp: {
      CodeActionProvider: ({ workspace }) => new CarrelCodeActionProvider(workspace.Revisions),
      CodeLensProvider: () => new CarrelCodeLensProvider(),
      CompletionProvider: ({ workspace, shared }) => new CarrelCompletionProvider(workspace.Revisions, shared),
      DocumentHighlightProvider: (services) => new CarrelDocumentHighlightProvider(services),
      DocumentSymbolProvider: () => new CarrelDocumentSymbolProvider(),
      FoldingRangeProvider: ({ workspace }) => new CarrelFoldingRangeProvider(workspace.Revisions),
      Formatter: ({ workspace }) => new CarrelFormatter(workspace.Revisions),
      HoverProvider: ({ workspace }) => new CarrelHoverProvider(workspace.Revisions),
      RenameProvider: ({ workspace }) => new CarrelRenameProvider(workspace.Revisions),
      SemanticTokenProvider: ({ workspace }) => new CarrelSemanticTokenProvider(workspace.Revisions),
      SignatureHelp: ({ workspace }) => new CarrelSignatureHelpProvider(workspace.Revisions),
    },
  };
}

export function createEditorServices(
  connection: Connection,
  host: EditorHost,
): { shared: SharedServices; Carrel: EditorServices } {
  const fileSystemProvider = (): FileSystemProvider => host.fileSystem ?? EmptyFileSystem.fileSystemProvider();
  const shared = inject(
    createDefaultSharedModule({ connection, fileSystemProvider }),
    CarrelGeneratedSharedModule,
    CarrelSharedModule,
  );
  const Carrel = inject(createDefaultModule({ shared }), CarrelGeneratedModule, CarrelModule, createEditorModule(host));
  shared.ServiceRegistry.register(Carrel);
  registerValidationChecks(Carrel.validation.ValidationRegistry, Carrel.workspace.Revisions);
  return { shared, Carrel };
}
