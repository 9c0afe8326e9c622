/** Says which records a stretch of lost keys may have held. */
import { entryKeys } from '../history/keys.js';
import { accountSpace, rangeUnder } from '../records/key-spaces.js';
import type { Schema } from '../records/schema.js';
import type { Loss } from '../storage/salvage/findings.js';
import type { KeyRange } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';

/** None, where it held only what is built anew, such as indexes. */
export function contentsOf(schema: Schema, { after, before }: Loss): string[] {
  if (after === undefined && before === undefined) return ['changes to any of the records'];
  const overlaps = ({ low, high }: Required<KeyRange>): boolean =>
    (after ?? '') < high && (before === undefined || before > low);
  const records = schema.kinds
    .filter((kind) => !kind.header && overlaps(kind.range))
    .map(({ name, space }) => {
      const bound = (word: string, key: Bytes | undefined): string[] => {
        const kind = key?.startsWith(space) ? schema.kindOfKey(key) : undefined;
        return kind && key ? [`${word} ${kind.describe(kind.keysFrom(key))}`] : [];
      };
      const bounds = [...bound('after', after), ...bound('before', before)];
      return `records of ${name}${bounds.length > 0 ? ` ${bounds.join(' and ')}` : ''}`;
    });
  const hasHistory = schema.tables.historyDays !== undefined && overlaps(entryKeys.below());
  return [
    ...(overlaps(rangeUnder(accountSpace)) ? ['accounts'] : []),
    ...(hasHistory ? ['entries of the history'] : []),
    ...records,
  ];
}
