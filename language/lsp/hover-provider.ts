/** What the pointer is on: its declaration, its documentation, and for a field what the compiler made of it. */
import { type AstNode, type LangiumDocument, type LeafCstNode } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams } from 'vscode-languageserver';
import * as ast from '../generated/ast.js';
import type { Compilation } from '../compiler/compilation.js';
import { typeWords } from '../compiler/files/types.js';
import { fieldsIn, keysOf, recordName } from '../names/outline.js';
import { shapeOf } from '../names/shapes.js';
import { aboutField } from './field-hover.js';
import { isWord, meaningOf } from './keywords.js';
import { occurrenceAt, propertyOf } from './occurrences.js';
import type { Revisions } from './revisions.js';
import { documentationOf, plain, sourceOf } from './symbols.js';
import { typeWanted } from './written-types.js';

type Paragraph = string | undefined;

const code = (text: string): string => {
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}carrel\n${text}\n${fence}`;
};

export class CarrelHoverProvider implements HoverProvider {
  constructor(private readonly revisions: Revisions) {}

  async getHoverContent(document: LangiumDocument, { position }: HoverParams): Promise<Hover | undefined> {
    const revision = this.revisions.of(document);
    const leaf = revision.leafAt(position);
    if (!leaf) return undefined;
    const isFieldNumber = ast.isField(leaf.astNode) && (leaf.text === '#' || propertyOf(leaf) === 'number');
    const target = isFieldNumber ? leaf.astNode : occurrenceAt(revision, position)?.target;
    const paragraphs = target ? aboutName(target, (await revision.analysis()).compilation) : [aboutToken(leaf)];
    const value = paragraphs.filter(Boolean).join('\n\n');
    return value ? { contents: { kind: 'markdown', value }, range: leaf.range } : undefined;
  }
}

function aboutToken({ grammarSource, astNode }: LeafCstNode): Paragraph {
  if (isWord(grammarSource)) return meaningOf(grammarSource);
  if (ast.isTextLiteral(astNode)) {
    const entry = typeWanted(astNode)?.codes.find(({ code }) => code === astNode.value);
    return entry && `**${plain(entry.code)}** ${plain(entry.meaning)}`;
  }
  const day = ast.isDateLiteral(astNode) ? new Date(`${astNode.value}T00:00Z`) : undefined;
  if (!day?.toJSON()?.startsWith(sourceOf(astNode))) return undefined;
  return day.toLocaleDateString('en-GB', { dateStyle: 'full', timeZone: 'UTC' });
}

function aboutName(node: AstNode, compilation: Compilation | undefined): Paragraph[] {
  const documentation = documentationOf(node);
  if (ast.isBuiltin(node)) return [documentation];
  if (ast.isField(node)) return [code(sourceOf(node)), documentation, ...aboutField(node, compilation)];
  if (ast.isFile(node) || ast.isSection(node)) return [code(sourceOf(node, '{')), documentation, aboutRecord(node)];
  if (ast.isTypeDeclaration(node)) return [code(sourceOf(node)), documentation];
  if (ast.isGroup(node)) return [code(listing(node, fieldsIn(node))), documentation];
  if (ast.isCalendar(node)) return [code(listing(node, node.clauses)), documentation];
  if (ast.isTransaction(node)) return [code(listing(node, node.maps)), documentation];
  if (ast.isReport(node)) return [code(listing(node, node.members.filter(ast.isParameter))), documentation];
  if (ast.isRoutine(node) || ast.isSystem(node)) return [code(sourceOf(node, '{')), documentation];

  const shape = shapeOf(node);
  const type = compilation?.variables.get(node);
  const holds =
    shape === 'range' ? 'a range of days' : shape ? `a record of ${recordName(shape)}` : type && typeWords(type);
  return [code(sourceOf(node, ast.isLet(node) ? 'else' : undefined)), documentation, holds && `Holds ${plain(holds)}.`];
}

function listing(node: AstNode, parts: readonly AstNode[]): string {
  const lines = parts.map((part) => `  ${sourceOf(part)}\n`).join('');
  return sourceOf(node, '{') + (lines && ` {\n${lines}}`);
}

function aboutRecord(node: ast.File | ast.Section): Paragraph {
  const keys = ast.isFile(node) ? keysOf(node, 'header') : keysOf(node.$container, 'detail');
  return keys.length > 0 ? `Found by ${keys.map(({ name }) => `\`${name}\``).join(', ')}.` : undefined;
}
