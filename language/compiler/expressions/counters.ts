/** `next auto of File`. */
import type * as ast from '../../generated/ast.js';
import { fieldsOf, partOf, recordName } from '../../names/outline.js';
import type { Body } from './body.js';
import { plain, types, type Plain } from './values.js';

export function lowerNextAuto(body: Body, node: ast.NextAuto): Plain | undefined {
  const { problems, descriptors, doubtful } = body.compilation;
  const file = problems.resolve(node.file, 'file');
  if (!file || doubtful.has(file)) return undefined;
  if (node.detail && !problems.resolve(node.detail, `detail of ${file.name}`)) return undefined;
  const detail = node.detail !== undefined;
  const field = fieldsOf(file)
    .filter((one) => partOf(one) === (detail ? 'detail' : 'header'))
    .map((one) => descriptors.get(one))
    .find((descriptor) => descriptor?.auto);
  if (!field) return problems.report('no-auto-field', node.detail ?? node.file, recordName({ file, detail }));
  return plain({ op: 'nextAuto', file: file.number, field: field.number }, types.number);
}
