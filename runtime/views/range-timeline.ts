/** The part of a timeline that is for a title booked from a chosen start to a chosen end, by the day or by the minute. */
import type { Span } from '../booking/allocation.js';
import type { Availability } from '../booking/availability.js';
import type { Calendar } from '../booking/calendar.js';
import { Obstacle } from '../booking/obstacles.js';
import type { Schedule } from '../booking/schedule.js';
import type { ValueType } from '../values/constraints.js';
import { readValue } from '../values/read.js';
import { datetimeOf, minutesPerDay } from '../values/times.js';
import { plainText } from '../values/write.js';
import type { ChosenRange, RangeVerdict } from './timeline-views.js';

const minutesPerHour = 60;
/** A longer day than this is shown by the half hour, and a shorter one by the quarter. */
const longDayMinutes = 12 * minutesPerHour;
/** What is shown of a day that is closed and has no bookings. */
const closedDayHours = { opens: 9 * minutesPerHour, closes: 17 * minutesPerHour };

/** The start and the end that would book one column of the chart. */
export interface Slot {
  readonly start: number;
  readonly end: number;
}

function typeOf({ isByMinute }: Schedule): ValueType {
  return { kind: isByMinute ? 'datetime' : 'date' };
}

export function momentText(schedule: Schedule, moment: number): string {
  return plainText(typeOf(schedule), moment);
}

/** Whole hours of `day`: those in which it is open, and those in which a booking begins or ends. */
export function slotsOfDay(calendar: Calendar, day: number, bookings: readonly Span[]): Slot[] {
  const midnight = datetimeOf(day, 0);
  const periods = calendar.hoursOn(day);
  const edges = [
    ...(periods.length > 0 ? periods : [closedDayHours]).flatMap(({ opens, closes }) => [opens, closes]),
    ...bookings.flatMap(({ from, until }) => [from - midnight, until + 1 - midnight]),
  ].filter((minute) => minute >= 0 && minute <= minutesPerDay);
  const first = Math.floor(Math.min(...edges) / minutesPerHour) * minutesPerHour;
  const last = Math.ceil(Math.max(...edges) / minutesPerHour) * minutesPerHour;
  const step = last - first > longDayMinutes ? 30 : 15;
  return Array.from({ length: (last - first) / step }, (_, at) => {
    const start = midnight + first + at * step;
    return { start, end: start + step };
  });
}

/** What `reserve` would make of this range. */
export function verdictOn(availability: Availability, { start, end }: Slot): RangeVerdict {
  const { schedule } = availability;
  const range = { start: momentText(schedule, start), end: momentText(schedule, end) };
  const offer = availability.between(start, end);
  if (offer instanceof Obstacle) return { ...range, refused: { kind: offer.kind, message: offer.message } };
  return { ...range, offer: { copy: offer.copy, moves: offer.moves.length } };
}

/** Undefined for a range that is still being typed. */
export function readRange(schedule: Schedule, range: ChosenRange | undefined): Slot | undefined {
  const rules = { type: typeOf(schedule) };
  const start = readValue(rules, range?.start);
  const end = readValue(rules, range?.end);
  return typeof start === 'number' && typeof end === 'number' ? { start, end } : undefined;
}
