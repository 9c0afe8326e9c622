/** `auto` numbers. The store keeps the highest that each such field has ever held, so that none is used twice. */
import type { View, Write } from '../storage/store.js';
import { checkDigitFor } from '../values/check-digits.js';
import type { Field } from './field.js';
import { numberPart, PartReader } from './key-parts.js';
import { counterKey } from './key-spaces.js';

export function lastNumber(view: View, { descriptor }: Field): number {
  const record = view.get(counterKey(descriptor.fileNumber, descriptor.number));
  return record === undefined ? 0 : new PartReader(record, 0).number();
}

export function counterWrite({ descriptor }: Field, last: number): Write {
  return { key: counterKey(descriptor.fileNumber, descriptor.number), record: numberPart(last) };
}

/** The least number above `last` that is in the field's range and, where it has one, ends in its check digit. */
export function numberAfter({ descriptor: { low, onInput } }: Field, last: number): number {
  const least = Math.max(last + 1, low ?? 1);
  const { check } = onInput;
  if (!check || check.of) return least;
  for (let stem = Math.max(Math.floor(least / 10), 1); ; stem++) {
    const digit = checkDigitFor(check, String(stem));
    if (digit < 10 && stem * 10 + digit >= least) return stem * 10 + digit;
  }
}
