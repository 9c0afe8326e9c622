/** A date is a day number: days since 1970-01-01 in the Gregorian calendar. No time zone is involved. */
import { digitsAt } from './decimals.js';

interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const daysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const daysBefore1970 = 719_162;

function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function startOfYear(year: number): number {
  const past = year - 1;
  return past * 365 + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400) - daysBefore1970;
}

function startOfMonth(year: number, month: number): number {
  return daysBeforeMonth[month - 1] + (month > 2 && isLeap(year) ? 1 : 0);
}

export function dayNumber(year: number, month: number, day: number): number {
  return startOfYear(year) + startOfMonth(year, month) + day - 1;
}

export const firstDay = dayNumber(1, 1, 1);
export const lastDay = dayNumber(9999, 12, 31);

/** The day number, or undefined if the calendar has no such day. */
export function existingDay(year: number, month: number, day: number): number | undefined {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1) return undefined;
  return day > startOfMonth(year, month + 1) - startOfMonth(year, month) ? undefined : dayNumber(year, month, day);
}

/** The same day of a later or earlier month, or that month's last day if it is shorter. Undefined beyond the calendar. */
export function monthsAfter(date: number, months: number): number | undefined {
  const { year, month, day } = civilDate(date);
  const count = 12 * year + month - 1 + months;
  const [newYear, newMonth] = [Math.floor(count / 12), (count % 12) + 1];
  const days = startOfMonth(newYear, newMonth + 1) - startOfMonth(newYear, newMonth);
  return count < 12 ? undefined : existingDay(newYear, newMonth, Math.min(day, days));
}

export function civilDate(date: number): CivilDate {
  let year = 1970 + Math.floor(date / 365.2425);
  if (startOfYear(year) > date) year--;
  else if (startOfYear(year + 1) <= date) year++;
  const ofYear = date - startOfYear(year);
  let month = Math.floor(ofYear / 31) + 1;
  if (startOfMonth(year, month + 1) <= ofYear) month++;
  return { year, month, day: ofYear - startOfMonth(year, month) + 1 };
}

/** 0 is Monday. */
export function weekdayOf(date: number): number {
  return (((date + 3) % 7) + 7) % 7;
}

export function parseIsoDate(text: string): number | undefined {
  if (text.length !== 10 || text[4] !== '-' || text[7] !== '-') return undefined;
  const year = digitsAt(text, 0, 4);
  const month = digitsAt(text, 5, 7);
  const day = digitsAt(text, 8, 10);
  return Number.isNaN(year + month + day) ? undefined : existingDay(year, month, day);
}

/** The same few hundred days are written again and again. */
const recent = new Array<{ date: number; text: string } | undefined>(1024).fill(undefined);

export function isoDate(date: number): string {
  const place = date & (recent.length - 1);
  if (recent[place]?.date === date) return recent[place].text;
  const { year, month, day } = civilDate(date);
  const digits = (value: number, length: number): string => String(value).padStart(length, '0');
  const text = [digits(year, 4), digits(month, 2), digits(day, 2)].join('-');
  recent[place] = { date, text };
  return text;
}

/** The date on this machine's wall clock. Front ends call it; the runtime is told what today is. */
export function localToday(): number {
  const now = new Date();
  return dayNumber(now.getFullYear(), now.getMonth() + 1, now.getDate());
}
