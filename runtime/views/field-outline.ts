import { InputFlag, type Scalar } from '../tables/descriptors.js';
import type { ValueRules } from '../values/value.js';
import { plainText } from '../values/write.js';
import type { FieldOutline } from './views.js';

export function fieldOutline(name: string, { type, codes, descriptor }: ValueRules, optional: boolean): FieldOutline {
  const spelt = (value: Scalar): string => plainText(type, value);
  const { EFLDLOW: low = null, EFLDHI: high = null, EINPOP = 0, EFLDLNG } = descriptor ?? {};
  const allowed = descriptor?.allowed?.map(spelt) ?? (codes && [...codes.keys()]);
  return {
    name,
    kind: type.kind,
    optional,
    doc: descriptor?.doc,
    separator: type.repeated ? (descriptor?.separator ?? '|') : undefined,
    length: EFLDLNG || undefined,
    places: type.places,
    range: EINPOP & InputFlag.IRANGE && low !== null && high !== null ? [spelt(low), spelt(high)] : undefined,
    choices: allowed?.map((value) => ({ value, meaning: codes?.get(value) })),
    default: descriptor?.default === undefined ? undefined : spelt(descriptor.default),
    auto: descriptor?.auto,
    picture: descriptor?.EINPSPL.picture,
  };
}
