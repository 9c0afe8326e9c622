/** Types as far as the text alone tells them, for where a half-typed definition cannot be checked. */
import type { AstNode } from 'langium';
import type { CodeTable } from '../../runtime/tables/descriptors.js';
import type { ValueKind } from '../../runtime/values/constraints.js';
import * as ast from '../generated/ast.js';
import { Compilation } from '../compiler/compilation.js';
import { sizedType } from '../compiler/files/types.js';
import { keysOf } from '../names/outline.js';
import { recordOf } from '../names/shapes.js';

interface WrittenType {
  readonly kind: ValueKind;
  readonly codes: CodeTable['entries'];
}

/** The type of a value, or of a field, parameter, variable or type. */
export function typeOf(start: AstNode | undefined): WrittenType | undefined {
  const seen = new Set<AstNode>();
  for (let node = start; node && !seen.has(node); node = sameTypeAs(node)) {
    seen.add(node);
    if (ast.isCodeType(node) || (ast.isNamedType(node) && ast.isBuiltin(node.target.ref))) {
      const scratch = new Compilation();
      const type = sizedType(scratch, node, 'written', false)?.type;
      return type && { kind: type.kind, codes: scratch.codes.get(type.codes ?? '')?.entries ?? [] };
    }
  }
  return undefined;
}

/** Whether the field states the option, or has it from a declared type. */
export function hasOption(field: ast.Field, word: ast.Option['word']): boolean {
  const seen = new Set<AstNode>();
  for (let node: AstNode | undefined = field; node && !seen.has(node); node = sameTypeAs(node)) {
    seen.add(node);
    const options = ast.isField(node) || ast.isTypeDeclaration(node) ? node.options : [];
    if (options.some((option) => option.word === word)) return true;
  }
  return false;
}

function sameTypeAs(node: AstNode): AstNode | undefined {
  if (ast.isField(node) || ast.isParameter(node) || ast.isTypeDeclaration(node)) return node.type;
  if (ast.isNamedType(node) || ast.isName(node)) return node.target?.ref;
  if (ast.isMember(node)) return node.member?.ref;
  if (ast.isLet(node)) return node.attempts[0];
  if (ast.isLookup(node)) return node.value;
  if (ast.isSelection(node)) return node.source;
  if (ast.isBracketed(node)) return node.inner;
  return ast.isOtherwise(node) ? node.left : undefined;
}

/** The type that the place of a value calls for. */
export function typeWanted(value: AstNode): WrittenType | undefined {
  const holder = value.$container;
  if (ast.isBinary(holder)) {
    const compares = ['=', '!=', 'starts'].includes(holder.operator);
    return compares ? typeOf(value === holder.left ? holder.right : holder.left) : undefined;
  }
  if (ast.isPresence(holder)) return value === holder.operand ? undefined : typeOf(holder.operand);
  if (ast.isAssignment(holder)) return typeOf(holder.field?.ref);
  if (ast.isArgument(holder)) return typeOf(holder.parameter?.ref);
  if (ast.isDefault(holder) || ast.isAllowed(holder)) return typeOf(holder.$container);
  if (ast.isDo(holder)) return typeOf(holder.routine.ref?.parameters[value.$containerIndex!]);
  if (ast.isFind(holder) && value !== holder.source) return typeOf(keysSought(holder)[value.$containerIndex!]);
  if (ast.isOtherwise(holder) && value === holder.right) return typeOf(holder.left) ?? typeWanted(holder);
  const isPassedOn = ast.isBracketed(holder) || (ast.isConditional(holder) && value !== holder.condition);
  return isPassedOn ? typeWanted(holder) : undefined;
}

/** The fields whose values go in the brackets of a `find`. Through one header, its details need only their own keys. */
export function keysSought({ source }: ast.Find): ast.Field[] {
  const record = recordOf(source);
  if (!record) return [];
  if (!record.detail) return keysOf(record.file, 'header');
  const ofWholeFile = ast.isMember(source) && ast.isName(source.receiver) && ast.isFile(source.receiver.target.ref);
  return [...(ofWholeFile ? keysOf(record.file, 'header') : []), ...keysOf(record.file, 'detail')];
}
