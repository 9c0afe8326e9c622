import { OutputFlag, type Descriptor } from '../tables/descriptors.js';
import { isKey } from '../tables/field-kinds.js';
import { plainBounds } from '../values/fit.js';
import type { Codes, Value, ValueRules } from '../values/value.js';

/** A descriptor, with its code table looked up. */
export interface Field extends ValueRules {
  readonly descriptor: Descriptor;
  readonly name: string;
  readonly number: number;
  /** Its place in a Row; -1 for an `io` field. */
  readonly slot: number;
  readonly isKey: boolean;
  readonly inDetail: boolean;
  /** Whether a stored record may lack it. */
  readonly mayBeAbsent: boolean;
  readonly default: Value;
  readonly presenceBit: number | undefined;
}

export function fieldFrom(descriptor: Descriptor, codes: Codes | undefined): Field {
  return {
    descriptor,
    codes,
    bounds: plainBounds(descriptor),
    type: descriptor.type,
    name: descriptor.EFLDNAM,
    number: descriptor.EFLDNUM,
    slot: descriptor.EINTSTR ?? -1,
    isKey: isKey(descriptor),
    inDetail: (descriptor.EOUTOP & OutputFlag.OREGSL) !== 0,
    mayBeAbsent: descriptor.presenceBit !== undefined || descriptor.type.repeated === true,
    presenceBit: descriptor.presenceBit,
    default: descriptor.type.repeated && descriptor.default !== undefined ? [descriptor.default] : descriptor.default,
  };
}
