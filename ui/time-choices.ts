/** What a box for a time offers. Any other minute can still be typed. */
import { parseIsoDate } from '../runtime/values/dates.js';
import { isoTime, minutesPerDay } from '../runtime/values/times.js';
import type { ComboboxChoice } from './combobox.js';
import { daysAfter, spokenDay } from './wording.js';

const halfHours = Array.from({ length: minutesPerDay / 30 }, (_, at) => isoTime(at * 30));
/** The night comes last, as it is seldom wanted. */
const fromMorning = [...halfHours.filter((time) => time >= '08:00'), ...halfHours.filter((time) => time < '08:00')];

export function timeChoices(typed: string, range?: readonly string[]): ComboboxChoice[] {
  return fromMorning
    .filter((time) => !range || (time >= range[0] && time <= range[1]))
    .filter((time) => time.startsWith(typed) || time.startsWith(`0${typed}`))
    .map((value) => ({ value, label: '' }));
}

/** The coming days, each at 09:00, until a day has been typed; and then the times of that day. */
export function datetimeChoices(typed: string, today: string): ComboboxChoice[] {
  const day = typed.slice(0, 10);
  if (parseIsoDate(day) !== undefined) {
    return timeChoices(typed.slice(11)).map(({ value }) => ({ value: `${day} ${value}`, label: spokenDay(day) }));
  }
  return Array.from({ length: 28 }, (_, at) => daysAfter(today, at))
    .map((each) => ({ value: `${each} 09:00`, label: spokenDay(each) }))
    .filter(({ value, label }) => `${value} ${label}`.toLowerCase().includes(typed.toLowerCase()));
}
