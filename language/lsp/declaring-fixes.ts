/** Quick fixes that declare an unknown input or field, under the next free number. */
import { AstUtils, GrammarUtils, type AstNode, type CstNode } from 'langium';
import type { TextEdit } from 'vscode-languageserver';
import type { ValueKind } from '../../runtime/values/constraints.js';
import { nameText } from '../../runtime/tables/source-text.js';
import type { Problem } from '../diagnostics/problem.js';
import * as ast from '../generated/ast.js';
import { fieldClass, freeNumber } from '../compiler/files/field-numbers.js';
import { fieldsOf, groupsOf, sectionsOf, type Part, type RecordDeclaration } from '../names/outline.js';
import { recordOf } from '../names/shapes.js';
import { nameIn } from './occurrences.js';
import type { Revision } from './revision.js';
import { sourceOf } from './symbols.js';
import { typeOf, typeWanted } from './written-types.js';

export interface DeclaringFix {
  readonly title: string;
  readonly edits: TextEdit[];
}

/** Where an unknown name could be declared. */
interface Home {
  readonly file: ast.File;
  readonly parts: readonly Part[];
  /** The name is used bare in this transaction, so it must also be listed as an input. */
  readonly inputOf?: ast.Transaction;
}

const usualTypes: Readonly<Partial<Record<ValueKind, string>>> = {
  number: 'number(6)',
  decimal: 'decimal(9, 2)',
  money: 'money',
  date: 'date',
  time: 'time',
  datetime: 'datetime',
  flag: 'flag',
};

export function declaringFixes(revision: Revision, { code, range }: Problem): DeclaringFix[] {
  if (code !== 'unknown-field' && code !== 'unknown-name' && code !== 'not-an-input') return [];
  const leaf = revision.leafAt(range.end);
  const home = leaf && homeFor(leaf.astNode, code);
  // The free numbers of a file with a syntax mistake are not known.
  if (!home || revision.parsed.broken.some(({ nodes }) => nodes.includes(home.file))) return [];
  const { file, parts, inputOf } = home;
  const name = nameIn(leaf);
  const listing = inputOf ? [listAsInput(revision, inputOf, name)] : [];
  if (code === 'not-an-input') return [{ title: `Add ${name} to the input`, edits: listing }];
  if ([...fieldsOf(file), ...groupsOf(file)].some((field) => field.name === name)) return [];

  const taken = new Set(fieldsOf(file).map(({ number }) => number ?? 0));
  const type = likelyType(revision.root, leaf.astNode, name);
  return parts.flatMap((part) => {
    const number = freeNumber(fieldClass(part, false), taken);
    // The records that are already stored, and the steps that add others, have no value for it.
    const field = `#${number} ${nameText(name)} : ${type}${part === 'io' ? '' : ' optional'}`;
    const declaration = number ? declare(revision, file, part, field) : undefined;
    const title = `Declare ${name} as #${number} in the ${part} of ${file.name}`;
    return declaration ? [{ title, edits: [declaration, ...listing] }] : [];
  });
}

function homeFor(node: AstNode, code: Problem['code']): Home | undefined {
  const anyPart = ['io', 'header', 'detail'] as const;
  const storedIn = (record: RecordDeclaration | undefined): Home | undefined =>
    record && { file: record.file, parts: [record.detail ? 'detail' : 'header'] };
  if (node.$containerProperty === 'source') return undefined;
  if (ast.isMapEntry(node)) {
    const file = node.$container.$container.file?.ref;
    return file && { file, parts: anyPart };
  }
  if (ast.isSearchField(node)) return { file: node.$container.$container, parts: ['header'] };
  if (ast.isOrderField(node)) return { file: node.$container.$container, parts: ['header', 'detail'] };
  if (ast.isMember(node) && !node.member?.ref) return storedIn(recordOf(node.receiver));
  // In `add Items { shelf }` the word names a value as well as a field, and here it is the field that is unknown.
  const assignment = ast.isAssignment(node) ? node : node.$container;
  if (code === 'unknown-field' && ast.isAssignment(assignment)) {
    const write = assignment.$container;
    return storedIn(recordOf(ast.isChange(write) ? write.target : write));
  }
  const standsForRecord = ['receiver', 'target', 'header'].includes(node.$containerProperty ?? '');
  if (!ast.isName(node) || standsForRecord) return undefined;
  const declaration = AstUtils.getContainerOfType(node, ast.isDeclaration);
  if (ast.isReport(declaration)) return storedIn(recordOf(declaration));
  if (!ast.isTransaction(declaration) || !declaration.file?.ref) return undefined;
  return { file: declaration.file.ref, parts: anyPart, inputOf: declaration };
}

/** That of a field of the same name in another file, or else what its use suggests, or else text. */
function likelyType(definition: ast.Definition, use: AstNode, name: string): string {
  const fields = definition.declarations.filter(ast.isFile).flatMap(fieldsOf);
  const namesake = fields.find((field) => field.name === name && ast.isNamedType(field.type));
  if (namesake) return sourceOf(namesake.type);
  const kind = ast.isAssignment(use) ? kindOf(use.value) : (typeWanted(use)?.kind ?? kindOf(otherOperand(use)));
  return (kind && usualTypes[kind]) ?? 'text(60)';
}

function otherOperand(value: AstNode): ast.Expression | undefined {
  const holder = value.$container;
  if (!ast.isBinary(holder)) return undefined;
  return holder.left === value ? holder.right : holder.left;
}

function kindOf(value: ast.Expression | undefined): ValueKind | undefined {
  if (ast.isNumberLiteral(value)) return sourceOf(value).includes('.') ? 'decimal' : 'number';
  if (ast.isDateLiteral(value) || ast.isToday(value)) return 'date';
  if (ast.isTimeLiteral(value)) return value.value.includes('T') ? 'datetime' : 'time';
  if (ast.isFlagLiteral(value)) return 'flag';
  return ast.isBinary(value) && ['+', '-'].includes(value.operator) ? kindOf(value.left) : typeOf(value)?.kind;
}

/** A file that has no `io` gets one. One that has no detail does not, since a detail needs a name and a key. */
function declare(revision: Revision, file: ast.File, part: Part, field: string): TextEdit | undefined {
  const sections = sectionsOf(file);
  const section = sections.find(({ kind }) => kind === part);
  if (section) return addAfter(revision, section.members.at(-1)?.$cstNode ?? openingBrace(section), field);
  const last = sections.at(-1);
  return part === 'io' && last ? addAfter(revision, last.$cstNode!, `io { ${field} }`) : undefined;
}

function listAsInput(revision: Revision, transaction: ast.Transaction, name: string): TextEdit {
  const map = transaction.maps.find(({ word, libraries }) => word === 'input' && libraries.length === 0);
  if (!map) return addAfter(revision, openingBrace(transaction), `input ${nameText(name)}`);
  const { end } = map.$cstNode!;
  return { range: revision.rangeOf(end, end), newText: ` / ${nameText(name)}` };
}

function openingBrace(node: AstNode): CstNode {
  return GrammarUtils.findNodeForKeyword(node.$cstNode, '{')!;
}

/** On a line of its own if `previous` ends its line, and so after any comment there. Otherwise in the same line. */
function addAfter(revision: Revision, previous: CstNode, addition: string): TextEdit {
  const { text } = revision;
  const restOfLine = /^([ \t]*(?:\/\/.*)?)(\r\n|\r|\n)/.exec(text.slice(previous.end));
  if (!restOfLine) return { range: revision.rangeOf(previous.end, previous.end), newText: ` ${addition}` };
  const [, comment, lineBreak] = restOfLine;
  const lineStart = previous.offset - previous.range.start.character;
  const indent = /^[ \t]*/.exec(text.slice(lineStart, previous.offset))![0] + (previous.text === '{' ? '  ' : '');
  const lineEnd = previous.end + comment.length;
  return { range: revision.rangeOf(lineEnd, lineEnd), newText: `${lineBreak}${indent}${addition}` };
}
