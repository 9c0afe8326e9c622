/** The links above declarations that open the preview. Each names a command of the editor's. */
import type { AstNode, LangiumDocument } from 'langium';
import type { CodeLensProvider } from 'langium/lsp';
import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import type { Definition } from '../generated/ast.js';
import type { PreviewSubject } from './preview-messages.js';

const lensesByType: Readonly<Record<string, { title: string; command: PreviewSubject['command'] } | undefined>> = {
  System: { title: 'Show tables', command: 'carrel.showTables' },
  File: { title: 'Browse records', command: 'carrel.browseRecords' },
  Transaction: { title: 'Try it', command: 'carrel.tryTransaction' },
  Report: { title: 'Preview', command: 'carrel.previewReport' },
};

export class CarrelCodeLensProvider implements CodeLensProvider {
  provideCodeLens(document: LangiumDocument<Definition>, { textDocument }: CodeLensParams): CodeLens[] {
    const { system, declarations } = document.parseResult.value;
    return [system ?? [], declarations].flat().flatMap((node) => lensAbove(node, textDocument.uri) ?? []);
  }
}

/** The command is given the definition's address and the subject's name. */
function lensAbove(node: AstNode & { name?: string }, uri: string): CodeLens | undefined {
  const lens = lensesByType[node.$type];
  if (!lens || !node.name) return undefined;
  const { start } = node.$cstNode!.range;
  return { range: { start, end: start }, command: { ...lens, arguments: [uri, node.name] } };
}
