/** Two fields of one record cannot be found at the same place in an input. */
import { tagClash, tagRanges } from '../../../runtime/tables/tags.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';
import { fieldsOf, partOf } from '../../names/outline.js';
import type { Compilation } from '../compilation.js';

export function checkImportPlaces({ problems, descriptors }: Compilation, file: ast.File): void {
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
