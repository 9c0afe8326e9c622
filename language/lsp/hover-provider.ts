/** What the pointer is on: its declaration, its documentation, and for a field what the compiler made of it. */
import { AstUtils, type AstNode, type LangiumDocument, type LeafCstNode } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams } from 'vscode-languageserver';
import { InputFlag, InternalFlag, OutputFlag, type Descriptor } from '../../runtime/tables/descriptors.js';
import * as ast from '../generated/ast.js';
import type { Compilation } from '../lowering/compilation.js';
import { fieldClass } from '../lowering/field-numbers.js';
import { typeWords } from '../lowering/types.js';
import { fieldsIn, keysOf, partOf, recordName } from '../names/outline.js';
import { shapeOf } from '../names/shapes.js';
import { isWord, meaningOf } from './keywords.js';
import { occurrenceAt, propertyOf } from './occurrences.js';
import type { Revisions } from './revisions.js';
import { documentationOf, plain, sourceOf } from './symbols.js';
import { typeOf, typeWanted } from './written-types.js';

type Paragraph = string | undefined;

type Flag = keyof typeof InputFlag | keyof typeof OutputFlag | keyof typeof InternalFlag;

const mostCodesShown = 12;

const flagWords: Readonly<Record<Flag, string>> = {
  IALPHA: 'alphabetic',
  IOPTNL: 'may be left out',
  INOINP: 'never taken from a request',
  INOMOV: 'dropped after checking',
  IEQUAL: 'one of a list',
  IRANGE: 'within a range',
  IPRECV: 'converted as typed',
  IPSTCV: 'has a check digit',
  OLSUBF: 'last subfield',
  ONOMOV: 'never sent',
  OSUBFL: 'subfield',
  OREGSL: 'from the detail',
  OPRECV: 'shown decoded',
  OPSTCV: 'shaped when shown',
  MNOFIL: 'not in the file',
  MHDRKY: 'header key',
  MDTLKY: 'detail key',
  MDYNMC: 'variable length',
  MCALTB: 'looked up in another file',
};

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
  if (ast.isField(node)) return [code(sourceOf(node)), documentation, ...aboutField(node, compilation), codesOf(node)];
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

function aboutField(field: ast.Field, compilation: Compilation | undefined): Paragraph[] {
  const file = AstUtils.getContainerOfType(field, ast.isFile)!;
  const part = partOf(field);
  const owner = plain(recordName({ file, detail: part === 'detail' }));
  const identity = `${field.number === undefined ? 'A field' : `Field ${field.number}`} of **${owner}**`;
  // The layout of a file with a mistake in it is not what will be stored.
  const descriptor = compilation?.doubtful.has(file) ? undefined : compilation?.descriptors.get(field);
  const summary = `${identity}: ${fieldClass(part, field.key).words}.`;
  return descriptor ? [`${summary} ${storageOf(descriptor)}`, flagsOf(descriptor)] : [summary];
}

function storageOf({ EFILSTR: start, EFLDBIT: width, EMANOP, presenceBit }: Descriptor): string {
  if (EMANOP & InternalFlag.MNOFIL) return 'It is not stored.';
  const bits = width === 1 ? `Bit ${start}` : `Bits ${start}-${start! + width - 1} (${width} wide)`;
  const place = start === null ? 'Of variable length' : bits;
  return presenceBit === undefined ? `${place}.` : `${place}; bit ${presenceBit} says whether it is there.`;
}

function flagsOf({ EINPOP, EOUTOP, EMANOP }: Descriptor): Paragraph {
  const set = (bits: number, flags: Readonly<Record<string, number>>): string[] =>
    Object.keys(flags).filter((name) => bits & flags[name]);
  const names = [...set(EINPOP, InputFlag), ...set(EOUTOP, OutputFlag), ...set(EMANOP, InternalFlag)];
  return names.length > 0
    ? `Flags: ${names.map((name) => `\`${name}\` ${flagWords[name as Flag]}`).join(', ')}.`
    : undefined;
}

function codesOf(field: ast.Field): Paragraph {
  const codes = ast.isCodeType(field.type) ? [] : (typeOf(field)?.codes ?? []);
  const lines = codes.slice(0, mostCodesShown).map((entry) => `- **${plain(entry.code)}** ${plain(entry.meaning)}`);
  if (codes.length > mostCodesShown) lines.push(`- and ${codes.length - mostCodesShown} more`);
  return lines.join('\n');
}
