/** What is stored where a row replaces a record, and its input has no place for some of the fields. */
import type { Field } from '../records/field.js';
import { completeRow, oversize, rowFault } from '../records/row-checks.js';
import type { Rules } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';

/** The `given` record with the `kept` fields of the `stored` one, or why the two do not go together. */
export function replacement(
  { kind, references }: Rules,
  key: Bytes,
  stored: Bytes,
  given: Bytes,
  kept: readonly Field[],
): Bytes | { field?: string; reason: string } {
  if (kept.length === 0) return given;
  const before = kind.unpack(key, stored);
  const after = kind.unpack(key, given);
  const row = [...after];
  for (const { slot } of kept) row[slot] = before[slot];
  const digits = kept.filter(({ descriptor }) => descriptor.onInput.check?.of);
  for (const { slot } of digits) row[slot] = undefined;
  completeRow(kind, row, undefined, digits);
  const fault = rowFault(kind, row);
  if (fault) return { field: fault.field.name, reason: fault.reason };

  // A key that is part old and part new names a record that nobody has looked for.
  const mixed = references.find((reference) => {
    const checked = [before, after].flatMap((each) => reference.keysNamedBy(each));
    return reference.keysNamedBy(row).some((named) => !checked.includes(named));
  });
  if (mixed) {
    const names = mixed.keys.map(({ name }) => name).join(' and ');
    return { field: mixed.field.name, reason: `${names} name one of ${mixed.target.name} together, so give them all` };
  }
  const record = kind.pack(row);
  const reason = oversize(key, record);
  return reason ? { reason } : record;
}
