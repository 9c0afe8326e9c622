/** What sort of field a descriptor describes. The compiler and the runtime must agree on it. */
import type { ValueType } from '../values/constraints.js';
import type { Descriptor } from './descriptors.js';

export function endsInCheckDigit({ type, onInput: { check } }: Descriptor): boolean {
  return type.kind === 'number' && check !== undefined && check.of === undefined;
}

export function isNumeric({ kind }: Pick<ValueType, 'kind'>): boolean {
  return kind === 'number' || kind === 'decimal' || kind === 'money';
}

export function isTextual({ kind }: Pick<ValueType, 'kind'>): boolean {
  return kind === 'text' || kind === 'code';
}

/** Lists, and text that is not `fixed`, follow the fixed part of a record. */
export function isVariableLength({ type, packing }: Pick<Descriptor, 'type' | 'packing'>): boolean {
  return type.repeated === true || (type.kind === 'text' && packing === undefined);
}
