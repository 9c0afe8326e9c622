/** What sort of field a descriptor describes. The compiler and the runtime must agree on it. */
import { InternalFlag, OutputFlag, type Descriptor, type ValueType } from './descriptors.js';

export type Part = 'header' | 'detail' | 'io';

export function partOf({ EMANOP, EOUTOP }: Descriptor): Part {
  return EMANOP & InternalFlag.MNOFIL ? 'io' : EOUTOP & OutputFlag.OREGSL ? 'detail' : 'header';
}

export function isKey({ EMANOP }: Descriptor): boolean {
  return (EMANOP & (InternalFlag.MHDRKY | InternalFlag.MDTLKY)) !== 0;
}

export function endsInCheckDigit({ type, EINPSPL: { check } }: Descriptor): boolean {
  return type.kind === 'number' && check !== undefined && check.of === undefined;
}

export function isNumeric({ kind }: Pick<ValueType, 'kind'>): boolean {
  return kind === 'number' || kind === 'decimal' || kind === 'money';
}

export function isHidden({ EOUTOP }: Descriptor): boolean {
  return (EOUTOP & OutputFlag.ONOMOV) !== 0;
}
