/** The language server that `carrel lsp`, the VS Code extension and the playground share. It runs in a browser. */
import { CodeActionKind, TextDocumentSyncKind } from 'vscode-languageserver';
import type { Connection, ServerCapabilities, TextDocumentIdentifier, TextEdit } from 'vscode-languageserver';
import { replacementsFor } from '../format/layout.js';
import { completionsAt, triggerCharacters } from './completion/completion.js';
import type { Draft } from './draft.js';
import { Drafts, type ReadNeighbour } from './drafts.js';
import { hoverAt } from './hover.js';
import { definitionsAt, highlightsAt, referencesAt } from './navigation.js';
import { sourceRequest } from './preview-messages.js';
import { lensesOf, previewSourceOf } from './previews.js';
import { quickFixes } from './quick-fixes.js';
import { prepareRename, rename } from './rename.js';
import { legend, semanticTokensOf } from './semantic-tokens.js';
import { signatureAt } from './signatures.js';
import { foldsOf, outlineOf } from './structure.js';

interface LanguageServer {
  /** Checks every open definition again, for when a file beside one has changed. */
  recheck(): void;
}

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters },
  signatureHelpProvider: { triggerCharacters: ['(', '[', ','] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend, full: true },
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** Answers on `connection`, and starts it listening. */
export function startLanguageServer(
  connection: Connection,
  { readFile }: { readFile?: ReadNeighbour } = {},
): LanguageServer {
  const drafts = new Drafts(connection, readFile);
  let snippets = false;
  connection.onInitialize((client) => {
    snippets = client.capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    // A lens is of use only to an editor that has the commands.
    const codeLensProvider = client.initializationOptions?.previews ? {} : undefined;
    return { serverInfo: { name: 'Carrel' }, capabilities: { ...capabilities, codeLensProvider } };
  });
  connection.onDidChangeWatchedFiles(() => drafts.recheck());

  /** Handles a request about a definition. One about any other document gets `none`. */
  function about<P extends { textDocument: TextDocumentIdentifier }, R, N = null>(
    answer: (draft: Draft, request: P, uri: string) => R,
    none = null as N,
  ): (request: P) => R | N {
    return (request) => {
      const draft = drafts.get(request.textDocument.uri);
      return draft ? answer(draft, request, request.textDocument.uri) : none;
    };
  }

  connection.onCompletion(
    about((draft, { position, context }) =>
      completionsAt(draft, position, { snippets, trigger: context?.triggerCharacter }),
    ),
  );
  connection.onSignatureHelp(about((draft, { position }) => signatureAt(draft, position)));
  connection.onHover(about((draft, { position }) => hoverAt(draft, position)));
  connection.onDefinition(
    about((draft, { position }, uri) => definitionsAt(draft, position).map((range) => ({ uri, range }))),
  );
  connection.onReferences(
    about((draft, { position, context }, uri) =>
      referencesAt(draft, position)
        .filter(({ declares }) => !declares || context.includeDeclaration)
        .map(({ leaf }) => ({ uri, range: leaf.range })),
    ),
  );
  connection.onDocumentHighlight(about((draft, { position }) => highlightsAt(draft, position)));
  connection.onPrepareRename(about((draft, { position }) => prepareRename(draft, position)));
  connection.onRenameRequest(
    about(async (draft, { position, newName }, uri) => ({
      changes: { [uri]: await rename(draft, position, newName) },
    })),
  );
  connection.onDocumentSymbol(about(outlineOf));
  connection.onFoldingRanges(about(foldsOf));
  connection.languages.semanticTokens.on(about(semanticTokensOf, { data: [] }));
  connection.onDocumentFormatting(about(formatEdits));
  connection.onCodeAction(about((draft, { range }, uri) => quickFixes(draft, uri, range)));
  connection.onCodeLens(about((draft, _, uri) => lensesOf(draft, uri)));
  connection.onRequest(sourceRequest, about(previewSourceOf));
  connection.listen();
  return { recheck: () => drafts.recheck() };
}

/** After a syntax mistake the parser only guesses, so such a text is left as it is. */
function formatEdits(draft: Draft): TextEdit[] {
  if (draft.parsed.problems.length > 0) return [];
  return replacementsFor(draft.root).map(({ start, end, text }) => ({
    range: draft.rangeOf(start, end),
    newText: text,
  }));
}
