import type { Descriptor } from '../tables/descriptors.js';
import { plainBounds } from '../values/fit.js';
import type { Codes, Value, ValueRules } from '../values/value.js';

/** The rules of a value that may simply be a field, and then has that field's whole descriptor. */
export interface DescribedRules extends ValueRules {
  readonly descriptor?: Descriptor;
}

/** A descriptor, with its code table looked up. */
export interface Field extends DescribedRules {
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
  readonly defaultsToToday: boolean;
  readonly presenceBit: number | undefined;
}

export function fieldFrom(descriptor: Descriptor, codes: Codes | undefined): Field {
  return {
    descriptor,
    codes,
    bounds: plainBounds(descriptor),
    type: descriptor.type,
    name: descriptor.name,
    number: descriptor.number,
    slot: descriptor.rowPosition ?? -1,
    isKey: descriptor.isKey,
    inDetail: descriptor.part === 'detail',
    mayBeAbsent: descriptor.presenceBit !== undefined || descriptor.type.repeated === true,
    presenceBit: descriptor.presenceBit,
    defaultsToToday: descriptor.defaultsToToday === true,
    default: descriptor.type.repeated && descriptor.default !== undefined ? [descriptor.default] : descriptor.default,
  };
}
