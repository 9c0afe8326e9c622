/** Renaming. The new text is read back before it is offered, so that no name changes its meaning unseen. */
import type { AstNode } from 'langium';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LSPErrorCodes, ResponseError, type Position, type Range, type TextEdit } from 'vscode-languageserver';
import { nameText } from '../../runtime/tables/source-text.js';
import { quoted } from '../diagnostics/catalogue.js';
import * as ast from '../generated/ast.js';
import { fieldsOf, fieldsTaken, inputsOf, suppliedBy } from '../names/outline.js';
import { columnNamesOf } from './columns.js';
import type { Draft } from './draft.js';
import { nameIn, occurrenceAt, occurrencesIn, occurrencesOf, type Occurrence } from './occurrences.js';

const refusal = (message: string): ResponseError => new ResponseError(LSPErrorCodes.RequestFailed, message);

function renameable(draft: Draft, position: Position): Occurrence {
  const found = occurrenceAt(draft, position);
  if (!found) throw refusal('There is no name here to rename.');
  const name = nameIn(found.leaf);
  if (ast.isBuiltin(found.target)) throw refusal(`${quoted(name)} is built in.`);
  const read = new Set(draft.leaves.map(({ offset }) => offset));
  const missed = draft.tokens.find(
    ({ image, startOffset }) => nameIn({ text: image }) === name && !read.has(startOffset),
  );
  if (missed)
    throw refusal(`Mend the mistake that hides line ${missed.startLine} first: that line has ${quoted(name)} too.`);
  return found;
}

export function prepareRename(draft: Draft, position: Position): { range: Range; placeholder: string } {
  const { leaf } = renameable(draft, position);
  return { range: leaf.range, placeholder: nameIn(leaf) };
}

/** Fields of different files that find each other by name: across `through`, and to `given` from where a terminal got them. */
function namesakes({ declarations }: ast.Definition, target: AstNode): Set<AstNode> {
  const pairs: (AstNode | undefined)[][] = declarations
    .filter(ast.isFile)
    .flatMap((file) =>
      fieldsOf(file).map((field) => [field.options.find(ast.isThrough)?.fetch?.ref, suppliedBy(field, file)]),
    );
  const remembered = declarations.filter(ast.isCustomer).flatMap((customer) => [...inputsOf(customer)]);
  const transactions = declarations.filter(ast.isTransaction);
  for (const { file, maps } of transactions) {
    const given = file?.ref
      ? fieldsTaken(
          maps.filter(({ word }) => word === 'given'),
          file.ref,
        )
      : [];
    for (const field of given) {
      const fromCustomer = remembered.find(({ name }) => name === field.name);
      const shown = (): (AstNode | undefined)[] => transactions.map((one) => columnNamesOf(one).get(field.name));
      if (field.name !== 'library') pairs.push([field, ...(fromCustomer ? [fromCustomer] : shown())]);
    }
  }
  const linked = new Set([target]);
  for (const node of linked) {
    for (const pair of pairs) if (pair.includes(node)) for (const other of pair) linked.add(other ?? node);
  }
  return linked;
}

/** Spells a shorthand out where only one of its two meanings changes. A field's column follows the field. */
function editsFor(
  { leaf, target, shorthand, implied }: Occurrence,
  renamed: ReadonlySet<AstNode>,
  name: string,
): TextEdit[] {
  const plain = [{ range: leaf.range, newText: name }];
  const follows = ast.isColumn(shorthand)
    ? ast.isInput(target)
    : !implied || (renamed.has(implied) && renamed.has(target));
  if (!shorthand || follows) return plain;
  const { range, text, offset } = shorthand.$cstNode!;
  const newText = renamed.has(target)
    ? `${leaf.text} = ${text.slice(0, leaf.offset - offset)}${name}`
    : `${name} = ${text}`;
  return [{ range, newText }];
}

export async function rename(draft: Draft, position: Position, newName: string): Promise<TextEdit[]> {
  const { target, leaf } = renameable(draft, position);
  const name = nameIn({ text: newName.trim() });
  if (!new RegExp(`^(?:${ast.CarrelTerminals.ID.source})$`, 'u').test(name)) {
    throw refusal(`${quoted(newName)} is not a name. Use letters, digits and _, and do not start with a digit.`);
  }
  if (name === nameIn(leaf)) return [];
  const renamed = namesakes(draft.root, target);
  const edits = occurrencesOf(draft, renamed).flatMap((one) => editsFor(one, renamed, nameText(name)));
  for (const column of [...renamed].filter(ast.isColumn).filter(({ label }) => label === undefined)) {
    const { start } = column.$cstNode!.range;
    edits.push({ range: { start, end: start }, newText: `${nameText(name)} = ` });
  }

  const after = draft.withText(TextDocument.applyEdits(TextDocument.create('', '', 0, draft.text), edits));
  const [was, is] = await Promise.all([draft.analysis(), after.analysis()]);
  const fresh = is.problems.filter(({ code }) => !was.problems.some((old) => old.code === code));
  const added = fresh.at(0) ?? (is.problems.length > was.problems.length ? is.problems.at(-1) : undefined);
  if (added) throw refusal(`That name would make a mistake on line ${added.range.start.line + 1}. ${added.message}`);
  if (bindings(after) !== bindings(draft))
    throw refusal(`${quoted(name)} already means something else where this is used.`);
  return edits;
}

/** What each value's name stands for, by the place of its declaration among all the others. */
function bindings(draft: Draft): string {
  const all = occurrencesIn(draft);
  const declared = all.filter(({ declares, target }) => declares && !ast.isColumn(target));
  const places = new Map(declared.map(({ target }, index) => [target, index]));
  const uses = all.filter(({ leaf }) => ast.isExpression(leaf.astNode) || ast.isNamedType(leaf.astNode));
  return uses.map(({ target, leaf }) => places.get(target) ?? leaf.text).join();
}
