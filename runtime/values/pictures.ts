/** Date pictures, such as MDD or D/M/YY. */
import { civilDate, existingDay } from './dates.js';

const parts = /YYYY|YY|Y|MM|M|DD|D/g;
const digitsOf: Record<string, string> = {
  YYYY: '\\d{4}',
  YY: '\\d\\d',
  Y: '\\d',
  MM: '\\d\\d',
  M: '\\d\\d?',
  DD: '\\d\\d',
  D: '\\d\\d?',
};

/** Each of year, month and day at most once, with nothing but punctuation and spaces between. */
export function isDatePicture(picture: string): boolean {
  const letters = (picture.match(parts) ?? []).map((part) => part[0]);
  return (
    letters.length > 0 && new Set(letters).size === letters.length && !/[\p{L}\p{N}]/u.test(picture.replace(parts, ''))
  );
}

export function dateInPicture(date: number, picture: string): string {
  const { year, month, day } = civilDate(date);
  return picture.replace(parts, (part) => {
    const value = part[0] === 'Y' ? year % 10 ** part.length : part[0] === 'M' ? month : day;
    return String(value).padStart(part.length, '0');
  });
}

/** With no year the date is the next such day, today included. A year of one or two digits is the nearest such. */
export function dateFromPicture(text: string, picture: string, today: number): number | undefined {
  const pattern = picture
    .replace(/[^YMD]/g, (mark) => `[${mark.replace(/[\\\]^]/, '\\$&')}]`)
    .replace(parts, (part) => `(?<${part[0]}>${digitsOf[part]})`);
  const found = new RegExp(`^${pattern}$`).exec(text)?.groups;
  if (!found) return undefined;
  const month = Number(found.M ?? 1);
  const day = Number(found.D ?? 1);
  const thisYear = civilDate(today).year;
  if (found.Y?.length === 4) return existingDay(Number(found.Y), month, day);
  if (found.Y) {
    const span = 10 ** found.Y.length;
    return existingDay(Number(found.Y) + span * Math.round((thisYear - Number(found.Y)) / span), month, day);
  }
  // The next 29 February can be eight years off.
  for (let year = thisYear; year <= thisYear + 8; year++) {
    const date = existingDay(year, month, day);
    if (date !== undefined && date >= today) return date;
  }
  return undefined;
}
