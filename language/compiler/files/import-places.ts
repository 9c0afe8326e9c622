/** Two fields of one record cannot be found at the same place in an input. */
import { keepsMarcRecord } from '../../../runtime/tables/marc-places.js';
import { tagClash, tagRanges } from '../../../runtime/tables/tags.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';
import { fieldsOf, partOf } from '../../names/outline.js';
import type { Compilation } from '../compilation.js';

/** Anything narrower would refuse records, or alter them. */
function checkKeptRecord({ problems, descriptors }: Compilation, file: ast.File): void {
  const keepers = fieldsOf(file).filter((node) => keepsMarcRecord(descriptors.get(node) ?? {}));
  for (const node of keepers) {
    const { type, length, onInput, mayBeLeftOut, allowed, default: preset } = descriptors.get(node)!;
    const isPlain =
      type.kind === 'text' && !type.repeated && length === 0 && !onInput.upper && !onInput.check && !allowed;
    const place = at(node, 'name');
    if (node !== keepers[0]) problems.report('duplicate-number', place, 'The MARC record', keepers[0].name);
    else if (partOf(node) !== 'header' || !isPlain || !mayBeLeftOut || preset !== undefined) {
      const advice = `A MARC record is kept in the header, in a field such as: ${node.name} : text optional marc "record"`;
      problems.report('invalid-option', place, advice);
    }
  }
}

export function checkImportPlaces(compilation: Compilation, file: ast.File): void {
  const { problems, descriptors } = compilation;
  checkKeptRecord(compilation, file);
  for (const part of ['header', 'detail']) {
    // A detail's rows carry its header's keys.
    const fields = fieldsOf(file).flatMap((node) => {
      const descriptor = descriptors.get(node);
      return descriptor && (partOf(node) === part || (node.key && partOf(node) === 'header'))
        ? [{ node, descriptor }]
        : [];
    });
    const taken = (node: ast.Field, place: string, first: ast.Field): undefined =>
      problems.report('duplicate-number', at(node, 'name'), place, first.name);
    const clash = tagClash(tagRanges(fields));
    if (clash) taken(clash[1].field.node, `The tag ${clash[1].first}`, clash[0].field.node);
    problems.distinct(
      fields.filter(({ descriptor }) => descriptor.column !== undefined),
      ({ descriptor }) => descriptor.column,
      ({ node, descriptor }, first) => taken(node, `The column ${quoted(descriptor.column!)}`, first.node),
    );
  }
}
