/** `label` and `known by`: how the pages word things. Neither bears on how data is stored. */
import type { AstNode } from 'langium';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { partOf } from '../../names/outline.js';
import { present, type Compilation } from '../compilation.js';

/** The `label` in the heading of a file, detail, transaction, report or role. */
export function headingLabel({ problems }: Compilation, node: AstNode & { label?: string }): string | undefined {
  if (node.label?.trim() !== '') return node.label;
  return problems.report('invalid-option', at(node, 'label'), "'label' needs some text.");
}

/** The numbers of the fields that name one of the file's records. */
export function lowerKnownBy({ problems, descriptors }: Compilation, file: ast.File): number[] | undefined {
  const knownBy = problems.single(file.members.filter(ast.isKnownBy), "The file's 'known by'");
  if (!knownBy) return undefined;
  const references = problems.distinct(
    knownBy.fields,
    ({ $refText }) => $refText,
    (reference) => problems.report('stated-twice', reference, quoted(reference.$refText)),
  );
  const numbers = references.map((reference) => {
    const field = problems.resolve(reference, { owner: file.name });
    if (!field) return undefined;
    const refuse = (reason: string): undefined => problems.report('wrong-field', reference, field.name, reason);
    if (partOf(field) !== 'header') return refuse('a record is known by fields of its header');
    return descriptors.get(field)?.isHidden ? refuse("it is 'hidden', so it is never shown") : field.number;
  });
  return present(numbers);
}
