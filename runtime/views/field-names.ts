/** Which record the value of a field or an input names. */
import type { Field } from '../records/field.js';
import type { FieldOutline } from './outline-views.js';
import type { Sight } from './sight.js';
import type { WrittenRecord } from './step-survey.js';

type Lookups = readonly WrittenRecord[];

export function referenceLookups(fields: readonly Field[]): Lookups {
  return fields.flatMap(({ descriptor: { references, onInput } }) =>
    [references, onInput.through].flatMap((named) =>
      named ? [{ record: { file: named.file, detail: false }, keys: named.keys }] : [],
    ),
  );
}

/** The first record that this field is a key of, where the fields at hand give all of the keys before it. */
export function namedBy(sight: Sight, field: Field, atHand: readonly Field[], lookups: Lookups): FieldOutline['names'] {
  for (const { record, keys } of lookups) {
    const position = keys.indexOf(field.number);
    const after = keys.slice(0, position).flatMap((key) => atHand.find(({ number }) => number === key)?.name ?? []);
    const kind = sight.schema.kind(record);
    if (position >= 0 && after.length === position && sight.mayRead(kind)) return { file: kind.name, after };
  }
  return undefined;
}
