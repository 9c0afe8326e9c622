/** Dates and prices as tagged items spell them. */
import { isoDate } from '../../values/dates.js';
import { Misfit, quoted } from '../../values/value.js';
import { speltDate } from '../cells/dates.js';
import type { ReadOptions } from '../options.js';

/** Two-digit years lie in the hundred that start here, unless the reader is told otherwise. */
export const usualYearsFrom = 1950;

export type DateOptions = Pick<ReadOptions, 'dateOrder' | 'yearsFrom' | 'note'>;

/** Spaces may stand beside the mark that parts two numbers. */
function closedUp(text: string, mark: string): string {
  return text
    .split(mark)
    .map((part) => part.trim())
    .join(mark);
}

/** From `9/11/69`, `091169` or a spelling with its century, to YYYY-MM-DD. */
export function plainDate(text: string, { dateOrder = 'dmy', yearsFrom, note }: DateOptions): string | Misfit {
  const figures = closedUp(text, '/').replace(/^(\d\d)(\d\d)(\d\d)$/, '$1/$2/$3');
  const spelt = speltDate(figures, yearsFrom ?? usualYearsFrom);
  const day = spelt?.plain ? (spelt.readings.ymd ?? spelt.readings.dmy) : spelt?.readings[dateOrder];
  if (day === undefined || spelt?.timed) return new Misfit(`${quoted(text)} is not a date, such as 9/11/69 or 091169`);
  if (spelt?.shortYear && yearsFrom === undefined) {
    note?.(`two-digit years are taken as ${usualYearsFrom} to ${usualYearsFrom + 99}; --years-from changes that`);
  }
  return isoDate(day);
}

/** A decimal amount as plain text, or pounds, shillings and pence. */
type Price = string | readonly [pounds: number, shillings: number, pence: number];

/** `2.50`, `D2.50` and `D00250` are decimal. `2.10.6` and `021006` are in pounds, shillings and pence. */
export function readPrice(text: string): Price | Misfit {
  const figures = closedUp(text, '.').replace(/^D +/i, 'D');
  const decimal = /^D?(-?\d+)\.(\d\d)$/i.exec(figures) ?? /^D(\d{3})(\d\d)$/i.exec(figures);
  if (decimal) return `${decimal[1]}.${decimal[2]}`;
  const old = /^(\d{1,12})\.(\d\d?)\.(\d\d?)$/.exec(figures) ?? /^(\d\d)(\d\d)(\d\d)$/.exec(figures);
  if (!old) return new Misfit(`${quoted(text)} is not a price, such as 2.50, D00250, 2.10.6 or 021006`);
  const [pounds, shillings, pence] = old.slice(1).map(Number);
  if (shillings < 20 && pence < 12) return [pounds, shillings, pence];
  return new Misfit(
    `${quoted(text)} is not a price: there are 20 shillings to the pound, and 12 pence to the shilling`,
  );
}
