/** Indexes and orders. */
import type { Reference } from 'langium';
import type { OrderTable } from '../../runtime/tables/descriptors.js';
import { quoted } from '../diagnostics/catalogue.js';
import { at } from '../diagnostics/problems.js';
import type * as ast from '../generated/ast.js';
import { partOf } from '../names/outline.js';
import { complete, type Compilation } from './compilation.js';
import { filingOf, sameType } from './types.js';

export function lowerOrder(compilation: Compilation, node: ast.Order): OrderTable | undefined {
  const { problems, descriptors, doubtful } = compilation;
  const stored = node.kind === 'index';
  const detail = node.fields.some(({ field }) => field.ref && partOf(field.ref) === 'detail');
  const seen = new Set<ast.Field>();
  const fields = node.fields.map((entry, index) => {
    const field = problems.resolve(entry.field, { owner: node.$container.name });
    const descriptor = field && descriptors.get(field);
    if (!descriptor) return undefined;
    const refuse = (reason: string): undefined => problems.report('wrong-field', entry.field, field.name, reason);
    if (partOf(field) === 'io') return refuse('it is in io, so it is not stored');
    if (detail && partOf(field) === 'header' && !field.key && !doubtful.has(node.$container)) {
      return refuse("details are ordered by their own fields and their header's keys");
    }
    if (descriptor.type.repeated && index > 0 && stored) {
      return refuse("only the first field of an index may be repeated. Use 'order'");
    }
    if (seen.has(field) && !entry.filing) return problems.report('stated-twice', entry.field, quoted(field.name));
    seen.add(field);
    if (entry.filing && !descriptor.filing) return problems.report('wrong-option', entry.filing, 'filing', 'text');
    if (entry.descending && stored) {
      const advice = "An index is read either way, so it is never descending. Remove this, or use 'order'.";
      return problems.report('invalid-order', at(entry, 'descending'), advice);
    }
    const filing = entry.filing ? filingOf(compilation, entry.filing) : descriptor.filing;
    const part = { field: descriptor.EFLDNUM, descending: entry.descending || undefined, filing };
    if (!entry.otherwise) return part;
    const otherwise = standIn(compilation, entry, entry.otherwise, field);
    return otherwise === undefined ? undefined : { ...part, otherwise };
  });
  const all = complete(fields);
  return all && { name: node.name, detail, fields: all, stored, unique: node.unique || undefined };
}

/** The number of the field after `else`. */
function standIn(
  { problems, descriptors }: Compilation,
  { $container: order }: ast.OrderField,
  reference: Reference<ast.Field>,
  first: ast.Field,
): number | undefined {
  const field = problems.resolve(reference, { owner: order.$container.name });
  const descriptor = field && descriptors.get(field);
  if (!descriptor) return undefined;
  const refuse = (reason: string): undefined => problems.report('wrong-field', reference, field.name, reason);
  if (order.kind === 'index') return refuse("an index has no 'else'. Use 'order'");
  if (partOf(field) !== partOf(first) || !sameType(descriptor.type, descriptors.get(first)!.type)) {
    return refuse(`it must be in the same record as ${quoted(first.name)}, and of the same type`);
  }
  return descriptor.EFLDNUM;
}
