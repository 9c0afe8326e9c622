/**
 * Dates and numbers as the browser's language writes them. A date here is the library's own day, and not an instant,
 * so each is formatted in UTC, which no time zone can move.
 */

const dateFormats = new Map<string, Intl.DateTimeFormat>();
const numberFormats = new Map<number, Intl.NumberFormat>();

function formatted(moment: string, options: Intl.DateTimeFormatOptions): string {
  const instant = new Date(`${moment.slice(0, 10)}T${moment.slice(11, 16) || '00:00'}Z`);
  if (Number.isNaN(instant.getTime())) return moment;
  const key = JSON.stringify(options);
  const format = dateFormats.get(key) ?? new Intl.DateTimeFormat(navigator.languages, { ...options, timeZone: 'UTC' });
  dateFormats.set(key, format);
  return format.format(instant);
}

const dayParts = { day: 'numeric', month: 'short', year: 'numeric' } as const;

/** `12 Jan 2027`, from `2027-01-12`. */
export function localDate(date: string): string {
  return formatted(date, dayParts);
}

/** `Tue, 12 Jan 2027`. */
export function localWeekdayAndDate(date: string): string {
  return formatted(date, { ...dayParts, weekday: 'short' });
}

/** `Tue 12 Jan`. */
export function localDay(date: string): string {
  return formatted(date, { weekday: 'short', day: 'numeric', month: 'short' });
}

/** `T`. */
export function localWeekdayLetter(date: string): string {
  return formatted(date, { weekday: 'narrow' });
}

/** `January 2027`. */
export function localMonth(date: string): string {
  return formatted(date, { month: 'long', year: 'numeric' });
}

/** `14:30` or `2:30 PM`, from `14:30`. */
export function localTime(time: string): string {
  return /^\d\d:\d\d$/.test(time) ? formatted(`2000-01-01T${time}`, { timeStyle: 'short' }) : time;
}

/** `12 Jan 2027, 14:30`, from `2027-01-12T14:30`. Any seconds and offset are left off. */
export function localDatetime(moment: string): string {
  return formatted(moment, { dateStyle: 'medium', timeStyle: 'short' });
}

/** With the marks between thousands. An amount is given as its text, so that no digit is lost. */
export function localNumber(value: number | string, places = 0): string {
  const format =
    numberFormats.get(places) ??
    new Intl.NumberFormat(navigator.languages, { minimumFractionDigits: places, maximumFractionDigits: places });
  numberFormats.set(places, format);
  return format.format(value as number);
}

/** A definition names no currency, so none is shown. */
export function localMoney(amount: string): string {
  return localNumber(amount, 2);
}

export function decimalMark(): string {
  const parts = new Intl.NumberFormat(navigator.languages).formatToParts(0.5);
  return parts.find(({ type }) => type === 'decimal')?.value ?? '.';
}

/** The order in which a date is written in figures, such as day, month, year. */
export function dateOrder(): string[] {
  const parts = new Intl.DateTimeFormat(navigator.languages).formatToParts(0);
  return parts.map(({ type }) => type).filter((type) => type in dayParts);
}
