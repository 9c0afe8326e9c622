/** How what is stored under a key becomes the columns of a row, and back. */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { rowFault } from '../../records/row-checks.js';
import type { Scalar, ValueType } from '../../values/constraints.js';
import type { Bytes } from '../../values/bytes.js';
import { temporal } from '../../values/temporal.js';
import { misfitOf } from '../../values/fit.js';
import { isList, type Row, type Value } from '../../values/value.js';
import { plainText } from '../../values/write.js';

export interface SqlColumn {
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
}

export interface RowCodec {
  readonly columns: readonly SqlColumn[];
  /** The expressions that `record` takes its values from. */
  readonly selected: readonly string[];
  /** Puts the columns' values in `row`, as JSON that PostgreSQL can turn into their types. */
  fill(row: Record<string, unknown>, key: Bytes, record: Bytes): void;
  /** Throws for values that Carrel could not have stored. */
  record(key: Bytes, values: readonly unknown[]): Bytes;
}

export function hexOf(bytes: Bytes): string {
  return bytes === '' ? '\\x' : `\\x${Buffer.from(bytes, 'latin1').toString('hex')}`;
}

export function bytesOf(value: unknown): Bytes {
  return (value as Buffer).toString('latin1');
}

/** For index entries, counters and the like, which are no concern of a reader in SQL. */
export const plainBytes: RowCodec = {
  columns: [{ name: 'record', type: 'bytea', required: true }],
  selected: ['record'],
  fill: (row, _key, record) => void (row.record = hexOf(record)),
  record: (_key, [record]) => bytesOf(record),
};

/** A column is named after its field's number, so that a new name changes only the views. */
export function columnOf({ number, type, mayBeAbsent }: Field): SqlColumn {
  return { name: `f${Number(number)}`, type: sqlType(type) + (type.repeated ? '[]' : ''), required: !mayBeAbsent };
}

function sqlType({ kind, places }: ValueType): string {
  if (kind === 'decimal' || kind === 'money') return `numeric(18, ${Number(places)})`;
  return {
    text: 'text',
    code: 'text',
    number: 'bigint',
    date: 'date',
    time: 'time',
    datetime: 'timestamp',
    flag: 'boolean',
  }[kind];
}

function written(type: ValueType, value: Scalar): Scalar {
  return typeof value === 'number' && type.kind !== 'number' ? plainText(type, value) : value;
}

/** What no field can hold, such as a null in a list or a date BC, gives undefined. */
function scalarFrom({ kind, places = 0 }: ValueType, json: unknown): Scalar | undefined {
  if (json === null) return undefined;
  if (kind in temporal) return temporal[kind]!.read(json as string);
  if (kind === 'text' || kind === 'code') return typeof json === 'string' ? json : undefined;
  if (kind === 'flag') return typeof json === 'boolean' ? json : undefined;
  // A double is within a fifth of the last place of any 15 digits, so rounding gives them back exactly.
  return typeof json === 'number' ? Math.round(json * 10 ** places) : undefined;
}

/** A column for each field, keys included. */
export class TypedFields implements RowCodec {
  readonly columns: readonly SqlColumn[];
  readonly selected: readonly string[];

  constructor(
    private readonly kind: RecordKind,
    private readonly place: string,
  ) {
    this.columns = kind.fields.map(columnOf);
    // JSON has one way to write a date or a list, whatever the server's settings.
    this.selected = this.columns.map(({ name, type }) => (type === 'text' ? name : `to_json(${name})`));
  }

  fill(row: Record<string, unknown>, key: Bytes, record: Bytes): void {
    const values = this.kind.unpack(key, record);
    this.kind.fields.forEach(({ type, slot }, at) => {
      const value = values[slot];
      if (value === undefined) return;
      row[this.columns[at].name] = isList(value) ? value.map((one) => written(type, one)) : written(type, value);
    });
  }

  record(key: Bytes, values: readonly unknown[]): Bytes {
    const row = this.kind.keysFrom(key);
    this.kind.fields.forEach((field, at) => {
      const value = this.valueFrom(field, values[at], row);
      if (field.isKey && value !== row[field.slot]) throw this.damage(row, field, 'it differs from the row’s key');
      const reason = misfitOf(field, value);
      if (reason) throw this.damage(row, field, reason);
      row[field.slot] = value;
    });
    const fault = rowFault(this.kind, row);
    if (fault) throw this.damage(row, fault.field, fault.reason);
    return this.kind.pack(row);
  }

  private valueFrom(field: Field, json: unknown, row: Row): Value {
    if (json === null) return undefined;
    const scalar = (one: unknown): Scalar => {
      const value = scalarFrom(field.type, one);
      if (value === undefined) throw this.damage(row, field, `${JSON.stringify(one)} is not a ${field.type.kind}`);
      return value;
    };
    if (!field.type.repeated) return scalar(json);
    return (json as unknown[]).length > 0 ? (json as unknown[]).map(scalar) : undefined;
  }

  private damage(row: Row, field: Field, reason: string): CarrelError {
    const where = `${this.kind.describe(row)}, ${field.name}`;
    return new CarrelError('damaged', `${where}: ${reason}. Its row in ${this.place} was changed outside Carrel`);
  }
}
