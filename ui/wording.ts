/** Values and days as people read them. Nothing here depends on the browser's language or time zone. */
import type { FieldValue } from '../runtime/transactions/answers.js';
import { civilDate, isoDate, parseIsoDate, weekdayOf } from '../runtime/values/dates.js';
import type { FieldOutline } from '../runtime/views/outline-views.js';
import { counted } from '../runtime/wording.js';

const weekdays = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const months = 'January February March April May June July August September October November December'.split(' ');

export function dayOf(date: string): number {
  return parseIsoDate(date) ?? NaN;
}

export function daysAfter(date: string, days: number): string {
  return isoDate(dayOf(date) + days);
}

export function weekdayName(date: string): string {
  return weekdays[weekdayOf(dayOf(date))];
}

export function monthName(date: string): string {
  const { year, month } = civilDate(dayOf(date));
  return `${months[month - 1]} ${year}`;
}

/** `Tue 12 Jan`. */
export function spokenDay(date: string): string {
  const { month, day } = civilDate(dayOf(date));
  return `${weekdayName(date)} ${day} ${months[month - 1].slice(0, 3)}`;
}

/** A date as `spokenDay` has it, or a datetime as `Tue 12 Jan 09:30`. */
export function spokenMoment(moment: string): string {
  const [date, time] = moment.split('T');
  return time === undefined ? spokenDay(date) : `${spokenDay(date)} ${time}`;
}

export function valueText(value: FieldValue | null | undefined, field?: FieldOutline): string {
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return value.map((one) => valueText(one, field)).join('; ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' && field?.places) return value.toFixed(field.places);
  return field?.choices?.find((choice) => choice.value === value)?.meaning || String(value);
}

/** What a field takes, in a few words. */
export function ruleText({ kind, length, range, places, separator, picture }: FieldOutline): string {
  const rules = {
    text: length ? `Up to ${counted(length, 'character')}` : 'Text of any length',
    number: length ? `Up to ${counted(length, 'digit')}` : 'A whole number',
    decimal: `A number to ${counted(places ?? 0, 'place')}`,
    money: 'An amount, such as 12.50',
    date: `${picture ? `${picture} or ` : ''}YYYY-MM-DD`,
    time: `${picture ? `${picture} or ` : ''}HH:mm`,
    datetime: `${picture ? `${picture} or ` : ''}YYYY-MM-DD HH:mm`,
    flag: '',
    code: '',
  };
  const rule = range ? `${range[0]} to ${range[1]}` : rules[kind];
  return separator ? [rule, `Put ${separator.trim()} between values`].filter(Boolean).join('. ') : rule;
}
