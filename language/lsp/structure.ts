/** The outline, and what can be folded. */
import type { AstNode } from 'langium';
import { FoldingRangeKind, type DocumentSymbol, type FoldingRange } from 'vscode-languageserver';
import { firstWord } from '../diagnostics/problems.js';
import * as ast from '../generated/ast.js';
import type { Draft } from './draft.js';
import { nameRange } from './occurrences.js';
import { kindOf, sourceOf, summaryOf } from './symbols.js';

export function outlineOf({ root }: Draft): DocumentSymbol[] {
  return [root.system ?? [], root.declarations].flat().flatMap(symbolOf);
}

function symbolOf(node: AstNode): DocumentSymbol[] {
  const declared = 'name' in node && typeof node.name === 'string' ? node.name : undefined;
  const isKnownByWord = ast.isSection(node) || ast.isCustomer(node) || ast.isCodeEntry(node);
  const name = declared ?? (isKnownByWord ? sourceOf(node, '{').split(' ')[0] : undefined);
  if (!name) return [];
  return [
    {
      name,
      detail: summaryOf(node),
      kind: kindOf(node).symbol,
      range: node.$cstNode!.range,
      selectionRange: declared ? nameRange(node)! : firstWord(node),
      children: partsOf(node).flatMap(symbolOf),
    },
  ];
}

function partsOf(node: AstNode): readonly AstNode[] {
  if (ast.isFile(node) || ast.isSection(node) || ast.isGroup(node) || ast.isReport(node)) return node.members;
  if (ast.isTypeDeclaration(node) && ast.isCodeType(node.type)) return node.type.entries;
  return ast.isCodeEntry(node) ? node.entries : [];
}

/** Goes by the tokens, so that a mistake unfolds nothing. A closing bracket stays in sight. */
export function foldsOf({ tokens, comments }: Draft): FoldingRange[] {
  const folds: FoldingRange[] = [];
  const open: number[] = [];
  for (const { image, startLine = 1 } of tokens) {
    if (['{', '[', '('].includes(image)) open.push(startLine - 1);
    else if (['}', ']', ')'].includes(image)) folds.push({ startLine: open.pop() ?? Infinity, endLine: startLine - 2 });
  }
  const withCode = new Set(tokens.map(({ startLine }) => startLine));
  let run: FoldingRange | undefined;
  for (const { image, startLine = 1, endLine = 1 } of comments) {
    const isLine = image.startsWith('//');
    if (isLine && withCode.has(startLine)) continue;
    if (isLine && run?.endLine === startLine - 2) run.endLine++;
    else {
      const fold = { startLine: startLine - 1, endLine: endLine - 1, kind: FoldingRangeKind.Comment };
      folds.push(fold);
      run = isLine ? fold : undefined;
    }
  }
  return folds.filter(({ startLine, endLine }) => startLine < endLine).sort((a, b) => a.startLine - b.startLine);
}
