/** Dates as people and spreadsheets spell them. */
import { existingDay } from '../../values/dates.js';
import { dateOrders, type DateOrder } from '../options.js';
import { narrowed } from './numbers.js';
import { unbracketed } from './text.js';

/** The day that a spelling means in each order that it allows. */
export type DateReadings = Partial<Record<DateOrder, number>>;

export interface SpeltDate {
  readonly readings: DateReadings;
  /** The spelling settles its own order, and says nothing of the file's: 2024/1/2, 2 Jan 2024. */
  readonly plain: boolean;
  /** The year has two digits. Without `yearsFrom`, the readings tell only which orders are possible. */
  readonly shortYear: boolean;
  /** A time other than midnight follows. */
  readonly timed: boolean;
}

const monthNames = [
  'january janvier januar enero gennaio janeiro januari',
  'february fevrier februar febrero febbraio fevereiro februari',
  'march mars marz mrz marzo marco maart',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juin juni junio giugno junho',
  'july juillet juli julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october octobre oktober octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december decembre dezember diciembre dicembre dezembro',
].map((names) => names.split(' '));

/** Three letters or more that start the name of only one month. */
function monthNamed(word: string): number | undefined {
  const start = word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const months = monthNames.flatMap((names, at) => (names.some((name) => name.startsWith(start)) ? [at + 1] : []));
  return months.length === 1 ? months[0] : undefined;
}

const time = /[T ](\d\d?):(\d\d(?::\d\d(?:\.\d+)?)?) ?([ap]m)? ?(?:Z|[+-]\d\d:?\d\d)?$/i;
const weekday = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const yearFirst = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)|(\d\d)(\d\d)|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/;
const inFigures = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const dayThenName =
  /^(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?[- /]?(?:de |of )?(?<name>\p{L}{3,})\.?,?[- /]?(?:de )?(?<year>\d{4}|\d\d)$/u;
const nameThenDay = /^(?<name>\p{L}{3,})\.?[- ](?<day>\d\d?)(?:st|nd|rd|th)?,?[- ](?<year>\d{4}|\d\d)$/u;

/** Undefined for what is no date in any order. */
export function speltDate(written: string, yearsFrom = 1950): SpeltDate | undefined {
  const whole = unbracketed(narrowed(written)).replace(weekday, '');
  const clock = time.exec(whole);
  const text = clock ? whole.slice(0, clock.index).replace(/,$/, '') : whole;
  const midnight = clock?.[3]?.toLowerCase() === 'am' ? 12 : 0;
  const timed = clock !== null && (Number(clock[1]) !== midnight || /[1-9]/.test(clock[2]));

  const dayOf = (year: string, month: string | number, day: string): number | undefined => {
    if (year.length === 1 || day.length > 2) return undefined;
    const full = year.length === 4 ? Number(year) : yearsFrom + ((Number(year) - (yearsFrom % 100) + 100) % 100);
    return existingDay(full, Number(month), Number(day));
  };
  const spelt = (readings: DateReadings, plain: boolean, year: string): SpeltDate | undefined =>
    ordersOf(readings).length > 0 ? { readings, plain, shortYear: year.length === 2, timed } : undefined;

  const iso = yearFirst.exec(text);
  if (iso) return spelt({ ymd: dayOf(iso[1], iso[3] ?? iso[5] ?? iso[7], iso[4] ?? iso[6] ?? iso[8]) }, true, iso[1]);
  const figures = inFigures.exec(text);
  if (figures) {
    const [, first, , second, third] = figures;
    const dmy = dayOf(third, second, first);
    const mdy = dayOf(third, first, second);
    const ymd = dayOf(first, second, third);
    return spelt({ dmy, mdy, ymd }, false, third);
  }
  const named = (dayThenName.exec(text) ?? nameThenDay.exec(text))?.groups;
  const month = named && monthNamed(named.name);
  return named && month ? spelt({ dmy: dayOf(named.year, month, named.day) }, true, named.year) : undefined;
}

export function ordersOf(readings: DateReadings): DateOrder[] {
  return dateOrders.filter((order) => readings[order] !== undefined);
}

/** The day, if all these orders agree on it. */
export function agreedDay(readings: DateReadings, orders = ordersOf(readings)): number | undefined {
  return orders.every((order) => readings[order] === readings[orders[0]]) ? readings[orders[0]] : undefined;
}
