/** What kind of thing a name stands for, in each of the protocol's three vocabularies, and how it is summed up. */
import type { AstNode } from 'langium';
import { CompletionItemKind as Item, SymbolKind } from 'vscode-languageserver';
import { oneLine } from '../format/spacing.js';
import * as ast from '../generated/ast.js';
import { builtinFunctions, builtinTypes, timeTypes } from '../names/builtins.js';
import { docOf, fieldsIn, recordName } from '../names/outline.js';
import { shapeOf } from '../names/shapes.js';

export const kinds = {
  system: { item: Item.Module, symbol: SymbolKind.Module, colour: 'namespace' },
  file: { item: Item.Class, symbol: SymbolKind.Class, colour: 'class' },
  section: { item: Item.Struct, symbol: SymbolKind.Struct, colour: 'class' },
  type: { item: Item.TypeParameter, symbol: SymbolKind.TypeParameter, colour: 'type' },
  calendar: { item: Item.Event, symbol: SymbolKind.Event, colour: 'class' },
  field: { item: Item.Field, symbol: SymbolKind.Field, colour: 'property' },
  order: { item: Item.Reference, symbol: SymbolKind.Array, colour: 'type' },
  code: { item: Item.EnumMember, symbol: SymbolKind.EnumMember, colour: 'enumMember' },
  action: { item: Item.Function, symbol: SymbolKind.Function, colour: 'function' },
  report: { item: Item.File, symbol: SymbolKind.File, colour: 'function' },
  role: { item: Item.Interface, symbol: SymbolKind.Interface, colour: 'class' },
  parameter: { item: Item.Variable, symbol: SymbolKind.Variable, colour: 'parameter' },
  variable: { item: Item.Variable, symbol: SymbolKind.Variable, colour: 'variable' },
} as const;

type SymbolKindName = (typeof kinds)[keyof typeof kinds];

export function kindOf(node: AstNode): SymbolKindName {
  if (ast.isBuiltin(node)) {
    return [...builtinTypes, ...timeTypes].includes(node)
      ? kinds.type
      : builtinFunctions.includes(node)
        ? kinds.action
        : kinds.variable;
  }
  if (ast.isSystem(node)) return kinds.system;
  if (ast.isFile(node)) return kinds.file;
  if (ast.isSection(node)) return kinds.section;
  if (ast.isTypeDeclaration(node)) return kinds.type;
  if (ast.isCalendar(node)) return kinds.calendar;
  if (ast.isInput(node) || ast.isColumn(node)) return kinds.field;
  if (ast.isOrder(node)) return kinds.order;
  if (ast.isCodeEntry(node)) return kinds.code;
  if (ast.isReport(node)) return kinds.report;
  if (ast.isAccessRole(node)) return kinds.role;
  if (ast.isScenario(node) || ast.isSetup(node)) return kinds.action;
  if (ast.isTransaction(node) || ast.isRoutine(node) || ast.isCustomer(node)) return kinds.action;
  return ast.isParameter(node) ? kinds.parameter : kinds.variable;
}

/** The start of a node's text, short enough to show, and only as far as the token `end`. */
export function sourceOf(node: AstNode | undefined, end?: string): string {
  const text = node?.$cstNode ? oneLine(node, end) : '';
  return text.length > 200 ? `${text.slice(0, 200)} …` : text;
}

/** A few words to stand beside the name in a list. */
export function summaryOf(node: AstNode): string | undefined {
  const typeName = (type: ast.Type | undefined): string => (ast.isCodeType(type) ? 'code' : sourceOf(type));
  if (ast.isField(node)) {
    const number = node.number === undefined ? '' : `#${node.number}`;
    return [node.key ? 'key' : '', number, typeName(node.type)].filter(Boolean).join(' ');
  }
  if (ast.isGroup(node))
    return fieldsIn(node)
      .map(({ name }) => name)
      .join('-');
  if (ast.isParameter(node) || ast.isTypeDeclaration(node)) return typeName(node.type);
  if (ast.isFile(node) || ast.isCalendar(node)) return node.number === undefined ? undefined : `#${node.number}`;
  if (ast.isSection(node)) return node.kind === 'detail' ? 'detail' : undefined;
  if (ast.isOrder(node)) return `${node.kind} (${node.fields.map((one) => sourceOf(one)).join(', ')})`;
  if (ast.isRoutine(node)) return `(${node.parameters.map(({ name }) => name).join(', ')})`;
  if (ast.isTransaction(node) || ast.isReport(node) || ast.isCustomer(node)) {
    return /(?:@|\bo[fn] ).*/.exec(sourceOf(node, '{'))?.[0];
  }
  if (ast.isCodeEntry(node)) return node.meaning;
  const shape = shapeOf(node);
  return shape && (shape === 'range' ? 'range of days' : recordName(shape));
}

/** The user's words as Markdown that shows just those words. What is in backticks is left to be shown as code. */
export function plain(text: string): string {
  return text.replace(/`[^`\n]+`|[\\`*_{}[\]()<>#+!|~&]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

/** Its documentation comment, or Carrel's own words for what is built in, as Markdown. */
export function documentationOf(node: AstNode): string | undefined {
  return ast.isBuiltin(node) ? node.doc : plain(docOf(node) ?? '') || undefined;
}
