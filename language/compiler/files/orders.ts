/** Indexes and orders. */
import type { Reference } from 'langium';
import type { OrderTable } from '../../../runtime/tables/descriptors.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { partOf } from '../../names/outline.js';
import { complete, type Compilation } from '../compilation.js';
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
    const part = { field: descriptor.number, descending: entry.descending || undefined, filing };
    if (!entry.otherwise) return part;
    const otherwise = standIn(compilation, entry, entry.otherwise, field);
    return otherwise === undefined ? undefined : { ...part, otherwise };
  });
  const all = complete(fields);
  const refusal = node.refusal && lowerRefusal(compilation, node, node.refusal, detail);
  return all && { name: node.name, detail, fields: all, stored, unique: node.unique || undefined, refusal };
}

/** No steps run when a duplicate is refused, so its words can hold only the fields of the record. */
function lowerRefusal(
  { problems, descriptors }: Compilation,
  order: ast.Order,
  text: ast.Expression,
  detail: boolean,
): OrderTable['refusal'] {
  if (!order.unique) return problems.report('wrong-option', text, 'else refuse', 'a unique index');
  if (!ast.isTemplate(text)) return ast.isTextLiteral(text) ? [text.value] : undefined;
  const holes = complete(
    text.values.map((hole) => {
      if (!ast.isName(hole))
        return problems.report('invalid-order', hole, 'Only the name of a field can go in these braces.');
      const field = problems.resolve(hole.target, { owner: order.$container.name });
      const descriptor = ast.isField(field) ? descriptors.get(field) : undefined;
      if (!ast.isField(field) || !descriptor) return undefined;
      const isInRecord = partOf(field) === (detail ? 'detail' : 'header') || (field.key && partOf(field) === 'header');
      if (!isInRecord)
        return problems.report('wrong-field', hole, field.name, 'it is not in the records of this index');
      if (descriptor.isHidden) problems.report('hidden-shown', hole, field.name, 'the refusal');
      return { field: descriptor.number };
    }),
  );
  return holes && text.texts.flatMap((words, index) => [words, ...holes.slice(index, index + 1)]);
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
  return descriptor.number;
}
