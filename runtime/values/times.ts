/**
 * A time is the minutes from midnight, and a datetime the minutes from 1970-01-01 00:00. Both go by the wall clock: no
 * time zone is involved, and every day has 24 hours.
 */
import { dayNumber, isoDate, lastDay, parseIsoDate } from './dates.js';

export const minutesPerDay = 24 * 60;

export function datetimeOf(date: number, time: number): number {
  return date * minutesPerDay + time;
}

export function datePart(datetime: number): number {
  return Math.floor(datetime / minutesPerDay);
}

export function timePart(datetime: number): number {
  return datetime - datePart(datetime) * minutesPerDay;
}

/** "09:30". A sum that has left its day is written as it is, such as "24:30" or "-00:15". */
export function isoTime(time: number): string {
  const minutes = Math.abs(time);
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${time < 0 ? '-' : ''}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/** "2027-01-12T09:30". */
export function isoDatetime(datetime: number): string {
  return `${isoDate(datePart(datetime))}T${isoTime(timePart(datetime))}`;
}

/** Reads "09:30" or "9:30", from 00:00 to 24:00. Seconds may follow if they are zero, as other programs write them. */
export function parseIsoTime(text: string): number | undefined {
  const found = /^(\d\d?):([0-5]\d)(?::00(?:\.0+)?)?$/.exec(text);
  if (!found) return undefined;
  const time = Number(found[1]) * 60 + Number(found[2]);
  return time <= minutesPerDay ? time : undefined;
}

/** Reads "2027-01-12T09:30", or the same with a space for the T. */
export function parseIsoDatetime(text: string): number | undefined {
  if (text[10] !== 'T' && text[10] !== 't' && text[10] !== ' ') return undefined;
  const date = parseIsoDate(text.slice(0, 10));
  const time = parseIsoTime(text.slice(11));
  if (date === undefined || time === undefined) return undefined;
  const datetime = datetimeOf(date, time);
  return datePart(datetime) <= lastDay ? datetime : undefined;
}

/** The minute on this machine's wall clock. Front ends call it; the runtime is told what now is. */
export function localNow(): number {
  const now = new Date();
  const date = dayNumber(now.getFullYear(), now.getMonth() + 1, now.getDate());
  return datetimeOf(date, now.getHours() * 60 + now.getMinutes());
}

let lastInstant = 0;

/** Milliseconds since 1970. Each is later than the one before, so things done in one millisecond can still be ordered. */
export function nextInstant(): number {
  const now = Date.now();
  const isJustBehind = now <= lastInstant && lastInstant - now < 1000;
  return (lastInstant = isJustBehind ? lastInstant + 1 : now);
}

/** The machine's clock to the millisecond, with its zone: `2027-01-04T09:30:12.345+01:00`. */
export function localInstant(instant = nextInstant()): string {
  const offset = -new Date(instant).getTimezoneOffset();
  const wallClock = new Date(instant + offset * 60_000).toISOString().slice(0, -'Z'.length);
  return `${wallClock}${offset < 0 ? '-' : '+'}${isoTime(Math.abs(offset))}`;
}
