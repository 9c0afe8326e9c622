/** Which fields of one record each tag stands for. */
import type { Descriptor } from './descriptors.js';

export interface TagRange<F> {
  readonly field: F;
  /** A repeated field's values take the tags from `first` to `last`. Any other has one tag. */
  readonly first: number;
  readonly last: number;
  /** Three whole numbers that share a money field's tag, and hold a price in pounds, shillings and pence. */
  readonly oldMoney?: readonly F[];
}

interface Described {
  readonly descriptor: Descriptor;
}

/** In the order of their tags. */
export function tagRanges<F extends Described>(fields: readonly F[]): TagRange<F>[] {
  const tagged = fields.flatMap((field): TagRange<F>[] => {
    const { tag, type } = field.descriptor;
    return tag ? [{ field, first: tag.first, last: type.repeated ? tag.last : tag.first }] : [];
  });
  return withOldMoney(tagged).sort((a, b) => a.first - b.first);
}

/** The first two of these that share a tag, which is the later one's `first`. */
export function tagClash<F>(ranges: readonly TagRange<F>[]): [TagRange<F>, TagRange<F>] | undefined {
  const at = ranges.findIndex(({ first }, at) => at > 0 && first <= ranges[at - 1].last);
  return at < 0 ? undefined : [ranges[at - 1], ranges[at]];
}

function withOldMoney<F extends Described>(tagged: readonly TagRange<F>[]): TagRange<F>[] {
  const holdsOne = (kind: string, { descriptor: { type } }: F): boolean => type.kind === kind && !type.repeated;
  const taken = new Set<F>();
  const joined = tagged.map((range) => {
    if (!holdsOne('money', range.field)) return range;
    const oldMoney = tagged
      .filter(({ field, first }) => first === range.first && holdsOne('number', field))
      .map(({ field }) => field);
    if (oldMoney.length !== 3) return range;
    for (const field of oldMoney) taken.add(field);
    return { ...range, oldMoney };
  });
  return joined.filter(({ field }) => !taken.has(field));
}
