/** Where a dot leads when it follows a field that `references` a file. */
import type { AstNode } from 'langium';
import * as ast from '../generated/ast.js';
import type { RecordDeclaration } from './outline.js';
import { targetOf } from './uses.js';

/** The headers that an expression names, if it is simply a field that references them. */
export function referencedBy(expression: ast.Expression): RecordDeclaration | undefined {
  const seen = new Set<AstNode>();
  let owner = targetOf(expression);
  // The option may come from the field's declared type, or from that type's own.
  while ((ast.isField(owner) || ast.isTypeDeclaration(owner)) && !seen.has(owner)) {
    seen.add(owner);
    const file = owner.options.find(ast.isReferences)?.file?.ref;
    if (file) return { file, detail: false };
    owner = ast.isNamedType(owner.type) ? owner.type.target?.ref : undefined;
  }
  return undefined;
}
