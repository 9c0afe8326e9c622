/** A field's value as people read it. */
import type { FieldValue } from '../../runtime/transactions/answers.js';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import { commonWords } from './common.js';
import { localDate, localDatetime, localMoney, localNumber, localTime } from './locale.js';

export type ValueRules = Pick<FieldOutline, 'kind' | 'places' | 'choices'>;

const byKind: Partial<Record<ValueRules['kind'], (text: string) => string>> = {
  date: localDate,
  time: localTime,
  datetime: localDatetime,
  money: localMoney,
};

/** A whole number gets no marks between its thousands, since it is so often a year or a reference. */
export function valueText(value: FieldValue | null | undefined, rules?: ValueRules): string {
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return value.map((one) => valueText(one, rules)).join('; ');
  if (typeof value === 'boolean') return value ? commonWords.yes : commonWords.no;
  const text = String(value);
  const meaning = rules?.choices?.find((choice) => choice.value === text)?.meaning;
  if (meaning) return meaning;
  if (rules?.kind === 'decimal') return localNumber(value, rules.places);
  return (rules && byKind[rules.kind]?.(text)) ?? text;
}
