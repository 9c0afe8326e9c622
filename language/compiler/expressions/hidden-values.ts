/** Warns where the value of a `hidden` field would be shown after all. */
import type { AstNode } from 'langium';
import * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { flowFrom } from '../../names/flow.js';
import { perNode } from '../../names/outline.js';
import { usesOf } from '../../names/uses.js';

/** The hidden field whose value each expression may hold. */
const hiddenValues = perNode(({ descriptors }: Compilation): ReadonlyMap<AstNode, ast.Field> => {
  const fieldsRead = new Map<AstNode, ast.Field>();
  for (const [field, descriptor] of descriptors) {
    if (!descriptor.isHidden) continue;
    const throughGroup = ast.isGroup(field.$container) ? usesOf(field.$container) : [];
    for (const use of [...usesOf(field), ...throughGroup]) fieldsRead.set(use, field);
  }
  const reached = flowFrom([...fieldsRead.keys()]);
  return new Map([...reached].map(([node, use]) => [node, fieldsRead.get(use)!]));
});

/** `destination` is where the value of `node` goes, such as "the answer". */
export function warnIfHidden(compilation: Compilation, node: ast.Expression, destination: string): void {
  const field = hiddenValues(compilation).get(node);
  if (field) compilation.problems.report('hidden-shown', node, field.name, destination);
}
