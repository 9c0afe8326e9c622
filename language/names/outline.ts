/** What a file or message holds, gathered once. These cope with the half-made nodes of a text being typed. */
import type { AstNode } from 'langium';
import * as ast from '../generated/ast.js';

export type Part = ast.Section['kind'];

/** The headers of a file, or its details. */
export interface RecordDeclaration {
  readonly file: ast.File;
  readonly detail: boolean;
}

/** Remembers a fact about a node for as long as the node lives. An edit makes a new tree, so none goes stale. */
export function perNode<N extends object, T>(work: (node: N) => T): (node: N) => T {
  const known = new WeakMap<N, T>();
  return (node) => {
    if (!known.has(node)) known.set(node, work(node));
    return known.get(node)!;
  };
}

export const sectionsOf = perNode((file: ast.File) => file.members.filter(ast.isSection));

export function detailOf(file: ast.File): ast.Section | undefined {
  return sectionsOf(file).find(({ kind }) => kind === 'detail');
}

/** Fields and gaps as written, with groups opened out. */
export const contentsOf = perNode((holder: ast.Section | ast.Group): (ast.Field | ast.Unused)[] =>
  holder.members.flatMap((member) => (ast.isGroup(member) ? member.members : [member])),
);

/** The field itself, or those that a group or section holds. */
export function fieldsIn(node: ast.Input | ast.Section): ast.Field[] {
  return ast.isField(node) ? [node] : contentsOf(node).filter(ast.isField);
}

export const fieldsOf = perNode((file: ast.File) => sectionsOf(file).flatMap(fieldsIn));

export const groupsOf = perNode((file: ast.File) =>
  sectionsOf(file).flatMap(({ members }) => members.filter(ast.isGroup)),
);

export function partOf(node: ast.Input): Part {
  const holder = node.$container;
  return ast.isGroup(holder) ? holder.$container.kind : holder.kind;
}

/** In the order of their numbers. */
export function keysOf(file: ast.File, part: Part): ast.Field[] {
  return allKeysOf(file).filter((field) => partOf(field) === part);
}

const allKeysOf = perNode((file: ast.File) =>
  fieldsOf(file)
    .filter(({ key }) => key)
    .sort((a, b) => (a.number ?? 0) - (b.number ?? 0)),
);

/** The fields that such a record has. A detail has its header's keys. */
export function fieldsOfRecord({ file, detail }: RecordDeclaration): ast.Field[] {
  return fieldsOf(file).filter((field) =>
    detail ? partOf(field) === 'detail' || field.key : partOf(field) === 'header',
  );
}

export function recordName({ file, detail }: RecordDeclaration): string {
  return detail ? `${file.name}.${detailOf(file)?.name}` : file.name;
}

/** The field that an input supplies `through` another file. */
export function suppliedBy(field: ast.Field, file: ast.File): ast.Field | undefined {
  const name = field.options.find(ast.isThrough)?.fetch?.$refText;
  return name === undefined ? undefined : fieldsOf(file).find((other) => other.name === name);
}

/** The fields that are listed in these maps, or supplied through one that is. */
export function fieldsTaken(maps: readonly ast.InputMap[], file: ast.File): Set<ast.Field> {
  const listed = maps.flatMap(({ entries }) => entries.flatMap(({ input }) => (input?.ref ? fieldsIn(input.ref) : [])));
  return new Set([...listed, ...listed.flatMap((field) => suppliedBy(field, file) ?? [])]);
}

export const inputsOf = perNode((message: ast.Transaction | ast.Customer): ReadonlySet<ast.Field> => {
  const file = message.file?.ref;
  return file ? fieldsTaken(message.maps, file) : new Set();
});

/** The name that `id` or `loan.ref` gives itself inside braces. */
export function impliedName(value: ast.Expression): string | undefined {
  if (ast.isName(value)) return value.target.$refText;
  return ast.isMember(value) ? value.member.$refText : undefined;
}

/** The words of the `/** … *\/` before a node. */
export function docOf(node: AstNode): string | undefined {
  const comment = '$comment' in node ? String(node.$comment) : '';
  const lines = comment.slice(3, -2).split(/\r\n|\r|\n/);
  const words = lines.map((line, index) => (index > 0 ? line.trim().replace(/^\* ?/, '') : line.trim()));
  return words.join('\n').trim() || undefined;
}
