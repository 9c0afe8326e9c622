/** Every place where a name is written, and what it stands for there. */
import { AstUtils, GrammarAST, GrammarUtils, isReference } from 'langium';
import type { AstNode, CstNode, GenericAstNode, LeafCstNode } from 'langium';
import type { Position } from 'vscode-languageserver';
import * as ast from '../generated/ast.js';
import { lookUp } from '../names/layers.js';
import { perNode } from '../names/outline.js';
import { layersFor } from '../names/scopes.js';
import { columnNamesOf, columnNamesOfRun, impliedReference } from './columns.js';
import type { Revision } from './revision.js';

export interface Occurrence {
  readonly leaf: LeafCstNode;
  readonly target: AstNode;
  readonly declares: boolean;
  /** In `{ id }` one word is both the value and where it goes. This is the braces' item, if the word is such. */
  readonly shorthand?: ast.Assignment | ast.Argument | ast.Column;
  /** The field or parameter that a shorthand gives its value to. */
  readonly implied?: AstNode;
}

/** The property of its node that a token is stored in. */
export function propertyOf({ grammarSource }: LeafCstNode): string | undefined {
  return AstUtils.getContainerOfType(grammarSource, GrammarAST.isAssignment)?.feature;
}

export function nameIn({ text }: { text: string }): string {
  return text.replaceAll('`', '').normalize('NFC');
}

export const occurrencesIn = perNode((revision: Revision) =>
  revision.leaves.flatMap((leaf) => occurrenceOf(leaf) ?? []),
);

export function occurrenceAt(revision: Revision, position: Position): Occurrence | undefined {
  const leaf = revision.leafAt(position);
  return leaf && occurrenceOf(leaf);
}

export function occurrenceOf(leaf: LeafCstNode): Occurrence | undefined {
  if (leaf.hidden || GrammarAST.isKeyword(leaf.grammarSource)) return undefined;
  const node = leaf.astNode;
  const property = propertyOf(leaf) ?? '';
  if (property === 'name') return { leaf, target: node, declares: true };
  if (property === 'label' && ast.isColumn(node)) return { leaf, target: firstWithLabel(node), declares: true };
  const columns = columnsNamedIn(node, property);
  if (columns) {
    const named = columns.get(nameIn(leaf));
    return named && { leaf, target: ast.isColumn(named) ? firstWithLabel(named) : named, declares: false };
  }
  const references = [(node as GenericAstNode)[property]].flat().filter(isReference);
  const target = references.find(({ $refNode }) => $refNode === leaf)?.ref;
  return target && { leaf, target, declares: false, ...shorthandOf(node, leaf) };
}

/** The columns that this property chooses from, if it names one. */
function columnsNamedIn(node: AstNode, property: string): Map<string, ast.Input | ast.Column> | undefined {
  if (property === 'columns' && ast.isOutputMap(node)) return columnNamesOf(node.$container);
  return property === 'column' && ast.isGivenColumn(node) ? columnNamesOfRun(node.$container.$container) : undefined;
}

const labelsIn = perNode((body: AstNode) => {
  const columns = AstUtils.streamAllContents(body).filter(ast.isColumn).toArray();
  return new Map(columns.reverse().map((column) => [column.label, column]));
});

/** Rows that are output from several places share their columns. */
function firstWithLabel(column: ast.Column): ast.Column {
  const body = AstUtils.getContainerOfType(column, ast.isDeclaration)!;
  return column.label === undefined ? column : labelsIn(body).get(column.label)!;
}

function shorthandOf(value: AstNode, leaf: LeafCstNode): Pick<Occurrence, 'shorthand' | 'implied'> {
  const holder = value.$container;
  if (!ast.isExpression(value) || impliedReference(value)?.$refNode !== leaf) return {};
  if (ast.isColumn(holder)) return holder.label === undefined ? { shorthand: holder } : {};
  const isShort = (ast.isAssignment(holder) && !holder.field) || (ast.isArgument(holder) && !holder.parameter);
  return isShort ? { shorthand: holder, implied: lookUp(layersFor(holder, ''), nameIn(leaf)) } : {};
}

export function occurrencesOf(revision: Revision, targets: ReadonlySet<AstNode | undefined>): Occurrence[] {
  return occurrencesIn(revision).filter(
    ({ target, implied }) => targets.has(target) || (implied && targets.has(implied)),
  );
}

/** Where a node's name is written, or failing that the node. What is built in is nowhere. */
export function nameNodeOf(node: AstNode): CstNode | undefined {
  const name = GrammarUtils.findNodeForProperty(node.$cstNode, ast.isColumn(node) ? 'label' : 'name');
  return name ?? node.$cstNode;
}
