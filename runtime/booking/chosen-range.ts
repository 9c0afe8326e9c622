/** What a calendar makes of a start and an end that a borrower has chosen, whichever copies are free. */
import { DayFlag } from '../tables/calendars.js';
import { firstDay, isoDate, lastDay } from '../values/dates.js';
import { datePart, datetimeOf, isoTime, minutesPerDay, timePart } from '../values/times.js';
import type { Calendar, LoanDays, Terms } from './calendar.js';
import { Obstacle, tooLong } from './obstacles.js';

const neverOpen = new Obstacle('closed', 'We are closed for the year ahead');
const noSuchDate = new Obstacle('no dates', 'That is not a date of the years 1 to 9999');

export function shownMinute(datetime: number): string {
  return `${isoDate(datePart(datetime))} ${isoTime(timePart(datetime))}`;
}

export function chosenDays(terms: Terms, start: number, end: number): LoanDays | Obstacle {
  const { calendar } = terms;
  if (end < start) return new Obstacle('ends before it starts', 'The end is before the start');
  if (start < firstDay || end > lastDay) return noSuchDate;
  if (start < datePart(terms.now)) return new Obstacle('in the past', `${isoDate(start)} is in the past`);
  const obstacle =
    lacking(calendar, start, DayFlag.ships, 'Nothing goes out') ??
    lacking(calendar, end, DayFlag.returns, 'Nothing can be returned') ??
    tooFarAhead(terms, start);
  if (obstacle) return obstacle;

  const noticed = dayAfterLead(terms);
  if (noticed === undefined) return neverOpen;
  if (start < noticed) return tooLittleNotice(isoDate(calendar.search(noticed, 1, DayFlag.ships) ?? noticed));
  const until = dayAfterTurnaround(terms, end);
  if (until === undefined) return neverOpen;
  return until > lastDay ? tooLong : { from: start, use: start, return: end, until };
}

export function chosenMinutes(terms: Terms, start: number, end: number): LoanDays | Obstacle {
  const { calendar, now } = terms;
  if (end <= start) return new Obstacle('ends before it starts', 'The end must be after the start');
  if (datePart(start) < firstDay || datePart(end) > lastDay) return noSuchDate;
  if (start < now) return new Obstacle('in the past', `${shownMinute(start)} is in the past`);
  const obstacle =
    outsideHours(calendar, start) ?? endOutsideHours(calendar, end) ?? tooFarAhead(terms, datePart(start));
  if (obstacle) return obstacle;

  const noticed = minuteAfterLead(terms);
  if (noticed === undefined) return neverOpen;
  if (start < noticed) return tooLittleNotice(shownMinute(firstOpenMinute(calendar, noticed)));
  const until = minuteAfterTurnaround(terms, end);
  if (until === undefined) return neverOpen;
  return datePart(until) > lastDay ? tooLong : { from: start, use: start, return: end, until };
}

function dayAfterLead({ calendar, now, extraLeadDays = 0 }: Terms): number | undefined {
  const day = calendar.daysOn(datePart(now), calendar.table.leadDays, calendar.table.leadInOpenDays);
  return day === undefined ? undefined : day + extraLeadDays;
}

function dayAfterTurnaround({ calendar, extraTurnaroundDays = 0 }: Terms, end: number): number | undefined {
  const day = calendar.daysOn(end, calendar.table.turnaroundDays, calendar.table.turnaroundInOpenDays);
  return day === undefined ? undefined : day + extraTurnaroundDays;
}

/** Days of lead, and of turnaround, run to the same time of day. */
export function minuteAfterLead(terms: Terms): number | undefined {
  const day = dayAfterLead(terms);
  return day === undefined ? undefined : datetimeOf(day, timePart(terms.now)) + (terms.calendar.table.leadMinutes ?? 0);
}

export function minuteAfterTurnaround(terms: Terms, end: number): number | undefined {
  const day = dayAfterTurnaround(terms, datePart(end));
  return day === undefined ? undefined : datetimeOf(day, timePart(end)) + (terms.calendar.table.turnaroundMinutes ?? 0);
}

function closedOn(day: number): Obstacle {
  return new Obstacle('closed', `We are closed on ${isoDate(day)}`);
}

function tooLittleNotice(earliest: string): Obstacle {
  return new Obstacle('too little notice', `That is too little notice: the earliest start is ${earliest}`);
}

function lacking(calendar: Calendar, day: number, flag: number, words: string): Obstacle | undefined {
  if (calendar.flagsOn(day) & flag) return undefined;
  return calendar.isOpen(day) ? new Obstacle('closed', `${words} on ${isoDate(day)}`) : closedOn(day);
}

function tooFarAhead({ calendar, now }: Terms, start: number): Obstacle | undefined {
  const { advanceDays = Infinity, lastShippingDay = Infinity } = calendar.table;
  const latest = Math.min(datePart(now) + advanceDays, lastShippingDay);
  if (start <= latest) return undefined;
  return new Obstacle('too far ahead', `That is too far ahead: the latest start is on ${isoDate(latest)}`);
}

export function outsideHours(calendar: Calendar, datetime: number): Obstacle | undefined {
  return outsideHoursOn(calendar, datePart(datetime), timePart(datetime));
}

/** Midnight may be the end of one day or the start of the next. If neither will do, the borrower meant the first. */
function endOutsideHours(calendar: Calendar, end: number): Obstacle | undefined {
  const obstacle = outsideHours(calendar, end);
  if (!obstacle || timePart(end) !== 0) return obstacle;
  return outsideHoursOn(calendar, datePart(end) - 1, minutesPerDay);
}

function outsideHoursOn(calendar: Calendar, day: number, time: number): Obstacle | undefined {
  const hours = calendar.hoursOn(day);
  if (hours.length === 0) return closedOn(day);
  if (hours.some(({ opens, closes }) => opens <= time && time <= closes)) return undefined;
  const periods = hours.map(({ opens, closes }) => `${isoTime(opens)} to ${isoTime(closes)}`).join(' and ');
  return new Obstacle(
    'outside hours',
    `${isoTime(time)} is outside opening hours, which are ${periods} on ${isoDate(day)}`,
  );
}

function firstOpenMinute(calendar: Calendar, from: number): number {
  const day = datePart(from);
  const sameDay = calendar.hoursOn(day).find(({ closes }) => timePart(from) < closes);
  if (sameDay) return Math.max(from, datetimeOf(day, sameDay.opens));
  const next = calendar.nearestOpen(day + 1, 1);
  return next === undefined ? from : datetimeOf(next, calendar.hoursOn(next)[0].opens);
}
