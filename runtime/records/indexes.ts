/** Orders over records, and the entries that keep the stored ones. */
import { assert, CarrelError } from '../errors.js';
import type { View } from '../storage/store.js';
import type { Filing, OrderTable } from '../tables/descriptors.js';
import type { Scalar } from '../values/constraints.js';
import { storedIndexes } from '../tables/indexes.js';
import type { Bytes } from '../values/bytes.js';
import { isList, quoted, type Row } from '../values/value.js';
import type { Field } from './field.js';
import { orderingPart, PartReader, type PartWriter } from './key-parts.js';
import { indexSpace, rangeUnder, spaceBytes } from './key-spaces.js';
import type { RecordKind } from './record-kind.js';

export interface OrderField {
  readonly field: Field;
  readonly otherwise?: Field;
  readonly filing?: Filing;
  readonly part: PartWriter;
}

function firstValue({ field, otherwise }: OrderField, row: Row): Scalar | undefined {
  const value = row[field.slot] ?? (otherwise && row[otherwise.slot]);
  return isList(value) ? value[0] : value;
}

export class Order {
  readonly fields: readonly OrderField[];

  constructor(
    readonly kind: RecordKind,
    readonly table: OrderTable,
  ) {
    this.fields = table.fields.map(({ field: number, otherwise, filing, descending }) => {
      const field = kind.fields.find((each) => each.number === number);
      assert(field, `${table.name} to name fields of ${kind.name}`);
      const standIn = kind.fields.find((each) => each.number === otherwise);
      return { field, otherwise: standIn, filing, part: orderingPart(field.type, filing, descending) };
    });
  }

  /** Where a record files: one sort key, or one for each distinct value of a repeated first field. */
  sortKeys(row: Row): Bytes[] {
    let rest = '';
    for (let at = 1; at < this.fields.length; at++) {
      rest += this.fields[at].part(firstValue(this.fields[at], row));
    }
    const { field, part } = this.fields[0];
    const value = row[field.slot];
    return isList(value)
      ? [...new Set(value.map((one) => part(one) + rest))]
      : [part(firstValue(this.fields[0], row)) + rest];
  }
}

/** An `index` or `order` of these records, by the name that a user gives. */
export function orderNamed(kind: RecordKind, name: string): Order {
  const tables = kind.file.orders.filter((order) => order.detail === (kind.header !== undefined));
  const table =
    tables.find((each) => each.name === name) ?? tables.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (table) return new Order(kind, table);
  const known =
    tables.length > 0 ? `Its orders are: ${tables.map((each) => each.name).join(', ')}` : 'It declares none';
  throw new CarrelError('input', `${kind.name} has no order ${quoted(name)}. ${known}`);
}

export class Index extends Order {
  /** The fields whose values are in its entries. */
  readonly indexed = this.fields.map(({ field }) => field);

  constructor(
    kind: RecordKind,
    table: OrderTable,
    readonly space: Bytes,
  ) {
    super(kind, table);
  }

  entryKeys(key: Bytes, row: Row): Bytes[] {
    const keys = key.slice(spaceBytes);
    const entries = this.sortKeys(row);
    for (let at = 0; at < entries.length; at++) entries[at] = this.space + entries[at] + keys;
    return entries;
  }

  /** An entry's key without the record's keys. `complete` is false where a value is absent. */
  valuesIn(entryKey: Bytes): { prefix: Bytes; complete: boolean } {
    const reader = new PartReader(entryKey, spaceBytes);
    let complete = true;
    for (let count = this.fields.length; count > 0; count--) {
      complete &&= entryKey.charCodeAt(reader.at) !== 0;
      reader.skip();
    }
    return { prefix: entryKey.slice(0, reader.at), complete };
  }

  /** The key of another record with the same values as this entry. Absent values are the same as nothing. */
  otherHolder(view: View, entryKey: Bytes): Bytes | undefined {
    const { prefix, complete } = this.valuesIn(entryKey);
    if (!complete) return undefined;
    const cursor = view.scan(rangeUnder(prefix));
    while (cursor.next()) if (cursor.key !== entryKey) return this.recordKey(cursor.key);
    return undefined;
  }

  recordKey(entryKey: Bytes): Bytes {
    return this.kind.space + entryKey.slice(this.valuesIn(entryKey).prefix.length);
  }
}

/** An index's entries are told apart by its position among the file's. Twins share entries. */
export function indexesOf(kind: RecordKind): Index[] {
  return storedIndexes(kind.file)
    .map((table, position) => ({ table, position }))
    .filter(({ table }) => table.detail === (kind.header !== undefined))
    .map(({ table, position }) => new Index(kind, table, indexSpace(kind.file.number, position)));
}
