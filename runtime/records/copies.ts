/** The records that can hang from a title, and so be read and written along with it. */
import type { View } from '../storage/store.js';
import type { Scalar } from '../values/constraints.js';
import type { Bytes } from '../values/bytes.js';
import { readTogether } from '../storage/fetching.js';
import type { Row } from '../values/value.js';
import type { Field } from './field.js';
import { rangeUnder } from './key-spaces.js';
import type { RecordKind } from './record-kind.js';
import { referencesFrom } from './references.js';
import type { Schema } from './schema.js';

export interface CopyKind {
  readonly kind: RecordKind;
  /** The fields of a copy that hold its title's keys, in the order of those keys. */
  readonly link: readonly Field[];
}

/** The file's details, and then each other file that names one of these records in just one way. */
export function copyKindsOf(schema: Schema, titles: RecordKind): CopyKind[] {
  if (titles.header) return [];
  const details = schema.details(titles.file.number);
  const files = schema.kinds.flatMap((kind) => {
    if (kind.header || kind === titles) return [];
    const [reference, ...others] = referencesFrom(schema, kind).filter(({ target }) => target === titles);
    const namesOne = reference && others.length === 0 && !reference.keys.some(({ type }) => type.repeated);
    return namesOne ? [{ kind, link: reference.keys }] : [];
  });
  return details ? [{ kind: details, link: titles.keys }, ...files] : files;
}

/** The key of the title that a copy belongs to, if it belongs to one. */
export function titleKeyOf(titles: RecordKind, { link }: CopyKind, copy: Row): Bytes | undefined {
  const values = link.map(({ slot }) => copy[slot]);
  return values.includes(undefined) ? undefined : titles.keyOf(values);
}

/** Gives a function that reads one title's copies, in key order. Undefined where no index leads to them. */
export function copyFinder(
  schema: Schema,
  titles: RecordKind,
  copies: CopyKind,
): ((view: View, title: Row) => Row[]) | undefined {
  const { kind, link } = copies;
  if (kind.header) {
    return (view, title) => {
      const rows: Row[] = [];
      for (const cursor = view.scan(rangeUnder(titles.keyOf(title))); cursor.next();) {
        if (kind.owns(cursor.key)) rows.push(kind.unpack(cursor.key, cursor.record));
      }
      return rows;
    };
  }
  const index = schema.indexesOn(kind).find(({ fields }) => fields[0].field === link[0]);
  if (!index) return undefined;
  return (view, title) => {
    const keys: Bytes[] = [];
    const cursor = view.scan(rangeUnder(index.space + index.fields[0].part(title[0] as Scalar)));
    while (cursor.next()) keys.push(index.recordKey(cursor.key));
    const rows = readTogether(keys.sort(), (key) => kind.unpack(key, view.get(key) as Bytes));
    // Keys that file alike share a place in the index.
    return rows.filter((row) => titleKeyOf(titles, copies, row) === titles.keyOf(title));
  };
}
