/** The index entries and chart sheets of a load, on their way from the second sort to the store. */
import type { Index } from '../records/indexes.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import { isSheet, rangeUnder, spaceBytes } from '../records/key-spaces.js';
import { mapFetching } from '../storage/fetching.js';
import type { Entry, View, Write } from '../storage/store.js';
import { takenMessage } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';
import type { Faults } from './faults.js';
import { grouped } from './grouping.js';

/** The second sort carries the origin of an index entry's row, a sheet as it is, or nothing for what is to go. */
export function carriedEntry(origin: number): Bytes {
  return numberPart(origin);
}

function asWrite({ key, record }: Entry): Write {
  return { key, record: record === '' ? undefined : isSheet(key) ? record : '' };
}

export async function* entryWrites(
  sorted: Iterable<readonly Entry[]>,
  indexes: readonly Index[],
  view: View,
  faults: Faults,
): AsyncGenerator<Write[]> {
  const unique = new Map(indexes.filter(({ table }) => table.unique).map((index) => [index.space, index]));
  if (unique.size === 0) {
    for (const batch of sorted) yield batch.map(asWrite);
    return;
  }
  const indexOf = (key: Bytes): Index | undefined => unique.get(key.slice(0, spaceBytes));
  const valuesOf = (key: Bytes): Bytes => {
    const values = indexOf(key)?.valuesIn(key);
    return values?.complete ? values.prefix : key;
  };
  for (const groups of grouped(sorted, valuesOf)) {
    for (const { origin, index, holder } of await mapFetching(groups, (group) =>
      duplicates(indexOf(group[0].key), group, view),
    )) {
      faults.add(origin, index.fields[0].field.name, takenMessage(index, holder));
      faults.spoilt = true;
    }
    yield groups.flat().map(asWrite);
  }
}

/** Of the entries with one set of values, a stored one that stays has first claim, and then the earliest row. */
function duplicates(
  index: Index | undefined,
  group: readonly Entry[],
  view: View,
): { origin: number; index: Index; holder: Bytes }[] {
  const values = index?.valuesIn(group[0].key);
  if (!index || !values?.complete) return [];
  const added = group
    .filter(({ record }) => record !== '')
    .map(({ key, record }) => ({ key, origin: new PartReader(record, 0).number() }))
    .sort((a, b) => a.origin - b.origin);
  let staying: Bytes | undefined;
  for (const cursor = view.scan(rangeUnder(values.prefix)); cursor.next();) {
    if (!group.some(({ key }) => key === cursor.key)) staying = cursor.key;
  }
  const holder = staying ?? added.shift()?.key;
  return added.map(({ origin }) => ({ origin, index, holder: index.recordKey(holder as Bytes) }));
}
