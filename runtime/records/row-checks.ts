/** What makes a Row whole and storable, beyond each value's fit to its own field. */
import { limits } from '../limits.js';
import type { Bytes } from '../values/bytes.js';
import { checkDigitFor } from '../values/check-digits.js';
import { isoDate } from '../values/dates.js';
import { misfitOf } from '../values/fit.js';
import { keptIsbn } from '../values/isbn.js';
import { isList, type Row, type Value } from '../values/value.js';
import type { Field } from './field.js';
import type { RecordKind } from './record-kind.js';

interface FieldFault {
  readonly field: Field;
  readonly reason: string;
}

/** The digit that a `check … of` field should hold. Undefined for any other field, or while a value is missing. */
export function expectedDigit(field: Field, siblings: readonly Field[], valueOf: (field: Field) => Value): Value {
  const { check } = field.descriptor.onInput;
  if (!check?.of) return undefined;
  let digits = '';
  for (const number of check.of) {
    const checked = siblings.find((sibling) => sibling.number === number);
    const value = checked && valueOf(checked);
    if (!checked || value === undefined) return undefined;
    digits += String(value).padStart(checked.descriptor.length, '0');
  }
  const digit = checkDigitFor(check, digits);
  return field.type.kind === 'number' ? digit : digit === 10 ? 'X' : String(digit);
}

/** Puts each value of a `typed isbn` field in the form that is kept. */
export function respellIsbns(kind: RecordKind, row: Row): void {
  for (const { slot } of kind.isbns) {
    const value = row[slot];
    if (isList(value)) row[slot] = value.map((one) => keptIsbn(one as string));
    else if (value !== undefined) row[slot] = keptIsbn(value as string);
  }
}

export function defaultOf(field: Field, today: number | undefined): Value {
  return field.defaultsToToday ? today : field.default;
}

/** Gives absent fields of a new record their defaults and check digits. `auto` numbers must be there already. */
export function completeRow(kind: RecordKind, row: Row, today: number | undefined, fields = kind.fields): void {
  for (const field of fields) row[field.slot] ??= defaultOf(field, today);
  respellIsbns(kind, row);
  for (const field of kind.dependent) {
    if (field.descriptor.onInput.check?.of && fields.includes(field))
      row[field.slot] ??= expectedDigit(field, kind.fields, ({ slot }) => row[slot]);
  }
}

export function rowFault(kind: RecordKind, row: Row): FieldFault | undefined {
  for (const field of kind.fields) {
    // The compiler checks every other default against its field's limits.
    const reason = field.defaultsToToday && misfitOf(field, row[field.slot]);
    if (reason) return { field, reason };
    if (row[field.slot] === undefined && !field.mayBeAbsent) return { field, reason: 'a value is needed' };
  }
  for (const field of kind.dependent) {
    if (row[field.slot] === undefined) continue;
    const reason = displacementFault(kind, field, row) ?? digitFault(field, kind.fields, ({ slot }) => row[slot]);
    if (reason) return { field, reason };
  }
  return undefined;
}

export function digitFault(
  field: Field,
  siblings: readonly Field[],
  valueOf: (field: Field) => Value,
): string | undefined {
  const given = valueOf(field);
  const expected = expectedDigit(field, siblings, valueOf);
  if (given === undefined || expected === undefined) return undefined;
  if (expected === 10) return 'no single digit can check this number';
  return given === expected ? undefined : `${given} is the wrong check digit`;
}

function displacementFault(kind: RecordKind, field: Field, row: Row): string | undefined {
  const { packing, bits } = field.descriptor;
  if (packing?.kind !== 'displacement') return undefined;
  const from = kind.fields.find(({ number }) => number === packing.from) as Field;
  const date = row[field.slot] as number;
  const days = (date - (row[from.slot] as number)) * (packing.backwards ? -1 : 1);
  if (days >= 0 && days < 2 ** bits) return undefined;
  return `${isoDate(date)} is not 0 to ${2 ** bits - 1} days ${packing.backwards ? 'before' : 'after'} ${from.name}`;
}

export function oversize(key: Bytes, record: Bytes): string | undefined {
  const bytes = key.length + record.length;
  return bytes > limits.recordBytes
    ? `the record takes ${bytes} bytes, and the limit is ${limits.recordBytes}`
    : undefined;
}
