/** The outline. Unlike Langium's, it has sections and codes, leaves out variables, and sums up each entry. */
import type { AstNode, LangiumDocument } from 'langium';
import type { DocumentSymbolProvider } from 'langium/lsp';
import type { DocumentSymbol } from 'vscode-languageserver';
import { firstWord } from '../diagnostics/problems.js';
import * as ast from '../generated/ast.js';
import { nameNodeOf } from './occurrences.js';
import { kindOf, sourceOf, summaryOf } from './symbols.js';

export class CarrelDocumentSymbolProvider implements DocumentSymbolProvider {
  getSymbols(document: LangiumDocument<ast.Definition>): DocumentSymbol[] {
    const { system, declarations } = document.parseResult.value;
    return [system ?? [], declarations].flat().flatMap(symbolOf);
  }
}

function symbolOf(node: AstNode): DocumentSymbol[] {
  const declared = 'name' in node && typeof node.name === 'string' ? node.name : undefined;
  const isKnownByWord = ast.isSection(node) || ast.isCustomer(node) || ast.isCodeEntry(node);
  const title = ast.isScenario(node) ? node.title?.trim() : undefined;
  const name = declared ?? title ?? (isKnownByWord ? sourceOf(node, '{').split(' ')[0] : undefined);
  if (!name) return [];
  return [
    {
      name,
      detail: summaryOf(node),
      kind: kindOf(node).symbol,
      range: node.$cstNode!.range,
      selectionRange: declared ? nameNodeOf(node)!.range : firstWord(node),
      children: partsOf(node).flatMap(symbolOf),
    },
  ];
}

function partsOf(node: AstNode): readonly AstNode[] {
  if (ast.isFile(node) || ast.isSection(node) || ast.isGroup(node) || ast.isReport(node)) return node.members;
  if (ast.isTypeDeclaration(node) && ast.isCodeType(node.type)) return node.type.entries;
  return ast.isCodeEntry(node) ? node.entries : [];
}
