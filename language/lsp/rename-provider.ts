/** Renaming. The new text is read back before it is offered, so that no name changes its meaning unseen. */
import type { AstNode, LangiumDocument } from 'langium';
import type { RenameProvider } from 'langium/lsp';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type {
  Position,
  Range,
  RenameParams,
  TextDocumentPositionParams,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { nameText } from '../../runtime/tables/source-text.js';
import { quoted } from '../diagnostics/catalogue.js';
import * as ast from '../generated/ast.js';
import { fieldsOf, fieldsTaken, inputsOf, suppliedBy } from '../names/outline.js';
import { columnNamesOf } from './columns.js';
import { nameIn, occurrenceAt, occurrencesIn, occurrencesOf, type Occurrence } from './occurrences.js';
import type { Revision } from './revision.js';
import type { Revisions } from './revisions.js';

export class CarrelRenameProvider implements RenameProvider {
  constructor(private readonly revisions: Revisions) {}

  prepareRename(document: LangiumDocument, { position }: TextDocumentPositionParams): Range {
    const { range, text } = renameable(this.revisions.of(document), position).leaf;
    if (!text.startsWith('`')) return range;
    // The editor offers what is in the range, and the backticks are no part of the name.
    const { start, end } = range;
    return { start: { ...start, character: start.character + 1 }, end: { ...end, character: end.character - 1 } };
  }

  async rename(document: LangiumDocument, { textDocument, position, newName }: RenameParams): Promise<WorkspaceEdit> {
    return { changes: { [textDocument.uri]: await renamingEdits(this.revisions.of(document), position, newName) } };
  }
}

const refusal = (message: string): ResponseError => new ResponseError(LSPErrorCodes.RequestFailed, message);

function renameable(revision: Revision, position: Position): Occurrence {
  const found = occurrenceAt(revision, position);
  if (!found) throw refusal('There is no name here to rename.');
  const name = nameIn(found.leaf);
  if (ast.isBuiltin(found.target)) throw refusal(`${quoted(name)} is built in.`);
  const read = new Set(revision.leaves.map(({ offset }) => offset));
  const missed = revision.tokens.find(
    ({ image, startOffset }) => nameIn({ text: image }) === name && !read.has(startOffset),
  );
  if (missed)
    throw refusal(`Mend the mistake that hides line ${missed.startLine} first: that line has ${quoted(name)} too.`);
  return found;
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

async function renamingEdits(revision: Revision, position: Position, newName: string): Promise<TextEdit[]> {
  const { target, leaf } = renameable(revision, position);
  const name = nameIn({ text: newName.trim() });
  if (!new RegExp(`^(?:${ast.CarrelTerminals.ID.source})$`, 'u').test(name)) {
    throw refusal(`${quoted(newName)} is not a name. Use letters, digits and _, and do not start with a digit.`);
  }
  if (name === nameIn(leaf)) return [];
  const renamed = namesakes(revision.root, target);
  const edits = occurrencesOf(revision, renamed).flatMap((one) => editsFor(one, renamed, nameText(name)));
  for (const column of [...renamed].filter(ast.isColumn).filter(({ label }) => label === undefined)) {
    const { start } = column.$cstNode!.range;
    edits.push({ range: { start, end: start }, newText: `${nameText(name)} = ` });
  }

  const after = revision.withText(TextDocument.applyEdits(TextDocument.create('', '', 0, revision.text), edits));
  const { problems: oldProblems } = await revision.analysis();
  const { problems: newProblems } = await after.analysis();
  const ofNewKind = newProblems.find(({ code }) => !oldProblems.some((old) => old.code === code));
  const added = ofNewKind ?? (newProblems.length > oldProblems.length ? newProblems.at(-1) : undefined);
  if (added) throw refusal(`That name would make a mistake on line ${added.range.start.line + 1}. ${added.message}`);
  if (bindings(after) !== bindings(revision))
    throw refusal(`${quoted(name)} already means something else where this is used.`);
  return edits;
}

/** What each value's name stands for, by the place of its declaration among all the others. */
function bindings(revision: Revision): string {
  const all = occurrencesIn(revision);
  const declared = all.filter(({ declares, target }) => declares && !ast.isColumn(target));
  const places = new Map(declared.map(({ target }, index) => [target, index]));
  const uses = all.filter(({ leaf }) => ast.isExpression(leaf.astNode) || ast.isNamedType(leaf.astNode));
  return uses.map(({ target, leaf }) => places.get(target) ?? leaf.text).join();
}
