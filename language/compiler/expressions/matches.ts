/** `x in File matching text`. */
import type { Source } from '../../../runtime/tables/expressions.js';
import { nameText } from '../../../runtime/tables/source-text.js';
import * as ast from '../../generated/ast.js';
import { fieldsOf, partOf } from '../../names/outline.js';
import type { Body } from './body.js';
import { types, type Single } from './values.js';

/** What a selection ranges over, once its `matching`, if it has one, has narrowed `all`. */
export function matches(
  body: Body,
  node: ast.Selection,
  all: { source: Source; each: Single } | undefined,
): { source: Source; each: Single } | undefined {
  if (!node.matching) return all;
  const text = body.ofType(node.matching, types.text);
  if (!all) return undefined;
  const { source, each } = all;
  if (source.kind !== 'file' || source.detail || each.category !== 'record') {
    return body.mismatch(node.source!, "a whole file, for 'matching' to search", each);
  }
  const { file } = each;
  const { descriptors, doubtful, problems } = body.compilation;
  if (file.members.some(ast.isSearch)) return text && { source: { kind: 'matching', file: file.number, text }, each };
  if (doubtful.has(file)) return undefined;
  const suggested = fieldsOf(file).find((field) => {
    const descriptor = descriptors.get(field);
    return partOf(field) === 'header' && !field.key && descriptor?.type.kind === 'text' && !descriptor.isHidden;
  });
  return problems.report('no-search', node.source!, file.name, nameText(suggested?.name ?? 'title'));
}
