/** Reads the keys by which a caller names a record. */
import { CarrelError } from '../errors.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Bytes } from '../values/bytes.js';
import { readValue } from '../values/read.js';
import { Misfit } from '../values/value.js';

/** The values of the keys in order, or by name among any other fields. They are read as a transaction's inputs are. */
export type GivenKey = readonly unknown[] | Readonly<Record<string, unknown>>;

export function keyFrom(kind: RecordKind, given: GivenKey, today: number): Bytes {
  const names = kind.keys.map(({ name }) => name);
  const values: readonly unknown[] = Array.isArray(given)
    ? given
    : names.map((name) => (given as Record<string, unknown>)[name]);
  if (values.length !== names.length) {
    const cause = `a record of ${kind.name} is named by its ${names.join(' and ')}`;
    throw new CarrelError('input', `key: ${cause}, so give ${names.length}, not ${values.length}`);
  }
  const row = kind.keys.map((field, at) => {
    const value = readValue(field, values[at], today) ?? new Misfit('a value is needed');
    if (value instanceof Misfit) throw new CarrelError('input', `${field.name}: ${value.reason}`);
    return value;
  });
  return kind.keyOf(row);
}
