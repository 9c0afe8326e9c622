import type { DescribedRules } from '../records/field.js';
import type { Scalar } from '../values/constraints.js';
import { plainText } from '../values/write.js';
import { labelFrom } from './labels.js';
import type { FieldOutline } from './outline-views.js';

export function fieldOutline(
  name: string,
  { type, codes, descriptor }: DescribedRules,
  optional: boolean,
): FieldOutline {
  const spelt = (value: Scalar): string => plainText(type, value);
  const { low = null, high = null, hasRange, length } = descriptor ?? {};
  const allowed = descriptor?.allowed?.map(spelt) ?? (codes && [...codes.keys()]);
  const preset = descriptor?.default === undefined ? undefined : spelt(descriptor.default);
  return {
    name,
    label: descriptor?.label ?? labelFrom(name),
    kind: type.kind,
    optional,
    doc: descriptor?.doc,
    separator: type.repeated ? (descriptor?.separator ?? '|') : undefined,
    length: length || undefined,
    places: type.places,
    range: hasRange && low !== null && high !== null ? [spelt(low), spelt(high)] : undefined,
    choices: allowed?.map((value) => ({ value, meaning: codes?.get(value) })),
    default: descriptor?.defaultsToToday ? 'today' : preset,
    auto: descriptor?.auto,
    isHidden: descriptor?.isHidden || undefined,
    picture: descriptor?.onInput.picture,
  };
}
