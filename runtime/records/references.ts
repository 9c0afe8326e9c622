/** The records that a record names through `references`. */
import type { Bytes } from '../values/bytes.js';
import { isList, type Row, type Value } from '../values/value.js';
import type { Field } from './field.js';
import type { RecordKind } from './record-kind.js';
import type { Schema } from './schema.js';

export class Reference {
  constructor(
    /** The kind of record that does the naming. */
    readonly source: RecordKind,
    /** The field that carries the option. */
    readonly field: Field,
    /** The fields that give the target's keys. */
    readonly keys: readonly Field[],
    readonly target: RecordKind,
  ) {}

  /** None where a key is absent, and one for each value of a repeated field. */
  keysNamedBy(row: Row): Bytes[] {
    const only = this.keys.length === 1 ? row[this.keys[0].slot] : undefined;
    if (only !== undefined && !isList(only)) return [this.target.keyStartingWith(only)];
    let choices: Value[][] = [[]];
    for (const { slot } of this.keys) {
      const value = row[slot];
      if (value === undefined) return [];
      choices = isList(value)
        ? choices.flatMap((chosen) => value.map((one) => [...chosen, one]))
        : choices.map((chosen) => [...chosen, value]);
    }
    return choices.map((values) => this.target.keyOf(values));
  }

  missing(key: Bytes): string {
    return `there is no ${this.target.describe(this.target.keysFrom(key))}`;
  }
}

export function referencesFrom(schema: Schema, kind: RecordKind): Reference[] {
  // A header's key is checked with the header, not again with each of its details.
  return kind.own.flatMap((field) => {
    const { references, fileNumber } = field.descriptor;
    if (!references) return [];
    const keys = references.keys.map((number) => schema.field(fileNumber, number));
    return [new Reference(kind, field, keys, schema.headers(references.file))];
  });
}
