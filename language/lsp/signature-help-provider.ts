/** What goes in the brackets that the cursor is in: the keys of a `find`, the parameters of steps, or a function's. */
import type { AstNode, LangiumDocument } from 'langium';
import type { SignatureHelpProvider } from 'langium/lsp';
import type { Position, SignatureHelp, SignatureHelpParams } from 'vscode-languageserver';
import * as ast from '../generated/ast.js';
import type { Revision } from './revision.js';
import type { Revisions } from './revisions.js';
import { documentationOf, sourceOf } from './symbols.js';
import { keysSought } from './written-types.js';

export class CarrelSignatureHelpProvider implements SignatureHelpProvider {
  readonly signatureHelpOptions = { triggerCharacters: ['(', '[', ','] };

  constructor(private readonly revisions: Revisions) {}

  provideSignatureHelp(document: LangiumDocument, { position }: SignatureHelpParams): SignatureHelp | undefined {
    return signatureAt(this.revisions.of(document), position);
  }
}

function signatureAt(revision: Revision, position: Position): SignatureHelp | undefined {
  const offset = revision.offsetAt(position);
  const before = revision.leaves.filter((leaf) => !leaf.hidden && leaf.offset < offset);
  for (let node: AstNode | undefined = before.at(-1)?.astNode; node; node = node.$container) {
    if (!ast.isFind(node) && !ast.isDo(node) && !ast.isCall(node)) continue;
    const marks = before.filter(({ astNode }) => astNode === node).map(({ text }) => text);
    const isOpened = marks.includes('(') || marks.includes('[');
    const isClosed = marks.includes(')') || marks.includes(']');
    const signature = isOpened && !isClosed && signatureOf(node);
    if (!signature) continue;
    const { opening, parts, closing, documentation } = signature;
    let start = opening.length;
    const parameters = parts.map((part) => {
      const label: [number, number] = [start, start + part.length];
      start += part.length + ', '.length;
      return { label };
    });
    const markdown = documentation ? { kind: 'markdown' as const, value: documentation } : undefined;
    return {
      signatures: [{ label: opening + parts.join(', ') + closing, parameters, documentation: markdown }],
      activeSignature: 0,
      activeParameter: marks.filter((mark) => mark === ',').length,
    };
  }
  return undefined;
}

function signatureOf(
  node: ast.Find | ast.Do | ast.Call,
): { opening: string; parts: string[]; closing: string; documentation?: string } | undefined {
  const typed = ({ name, type }: ast.Field | ast.Parameter): string => `${name}: ${sourceOf(type)}`;
  if (ast.isFind(node))
    return { opening: `${sourceOf(node.source)}[`, parts: keysSought(node).map(typed), closing: ']' };
  const called = ast.isDo(node) ? node.routine?.ref : node.function.ref;
  if (!called) return undefined;
  // A function's documentation opens with a use of it.
  const parts = ast.isRoutine(called)
    ? called.parameters.map(typed)
    : (/\((.*?)\)`/.exec(called.doc)?.[1] ?? '').split(/, (?!")|, (?="[^"]*"$)/);
  return { opening: `${called.name}(`, parts, closing: ')', documentation: documentationOf(called) };
}
