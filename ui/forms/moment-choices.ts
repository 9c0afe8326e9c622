/** What the boxes for days and times offer. Any other day or minute can still be typed. */
import { isoDate, parseIsoDate } from '../../runtime/values/dates.js';
import { isoTime, minutesPerDay } from '../../runtime/values/times.js';
import { localDay, localTime } from '../words/locale.js';
import type { Suggestion } from './combobox.js';

const daysOffered = 28;
const halfHours = Array.from({ length: minutesPerDay / 30 }, (_, at) => isoTime(at * 30));
/** The night comes last, as it is seldom wanted. */
const fromMorning = [...halfHours.filter((time) => time >= '08:00'), ...halfHours.filter((time) => time < '08:00')];

export function dayOf(date: string): number {
  return parseIsoDate(date) ?? NaN;
}

export function daysAfter(date: string, days: number): string {
  return isoDate(dayOf(date) + days);
}

/** The coming weeks, unless other `days` are given. */
export function dayChoices(typed: string, today: string, days?: readonly string[]): Suggestion[] {
  return (days ?? Array.from({ length: daysOffered }, (_, at) => daysAfter(today, at)))
    .map((day) => ({ value: day, label: localDay(day), aside: day }))
    .filter(({ value, label }) => `${value} ${label}`.toLowerCase().includes(typed.toLowerCase()));
}

export function timeChoices(typed: string, range?: readonly string[]): Suggestion[] {
  return fromMorning
    .filter((time) => !range || (time >= range[0] && time <= range[1]))
    .filter((time) => time.startsWith(typed) || time.startsWith(`0${typed}`))
    .map((value) => ({ value, label: localTime(value) }));
}

/** The coming days, each at 09:00, until a day has been typed; and then the times of that day. */
export function datetimeChoices(typed: string, today: string): Suggestion[] {
  const day = typed.slice(0, 10);
  if (parseIsoDate(day) === undefined)
    return dayChoices(typed, today).map((choice) => ({ ...choice, value: `${choice.value} 09:00` }));
  return timeChoices(typed.slice(11)).map((time) => ({ ...time, value: `${day} ${time.value}`, aside: localDay(day) }));
}
