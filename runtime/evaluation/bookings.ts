/** What expressions and selections ask about bookings, and the terms that they share with `reserve`. */
import { Availability } from '../booking/availability.js';
import type { Terms } from '../booking/calendar.js';
import { freeRanges } from '../booking/free-ranges.js';
import { Occupancy, storedBookings } from '../booking/occupancy.js';
import { scheduleOf, type Schedule } from '../booking/schedule.js';
import { limits } from '../limits.js';
import type { DayRange } from '../tables/calendars.js';
import type { CalendarChoice, Expression, Source } from '../tables/expressions.js';
import { minutesPerDay } from '../values/times.js';
import type { ExpressionCompiler } from './compiler.js';
import { Refused, type Compiled, type FoundRecord } from './frame.js';
import { compileCalendar } from './open-days.js';

/** Free ranges are looked for no further ahead than this, whatever is asked. */
const longestFreeRangeDays = 10 * 366;

/** A number of days from the definition's own arithmetic. Absent is none. */
export function compileDays(
  compiler: ExpressionCompiler,
  expression: Expression | undefined,
  what: string,
): Compiled<number> {
  const value = expression && compiler.expression<number | undefined>(expression);
  return (frame) => {
    const days = value?.(frame) ?? 0;
    if (days < 0 || days > limits.withinDays)
      throw new Refused(`${what} must be 0 to ${limits.withinDays} days, not ${days}`);
    return days;
  };
}

export function compileTerms(compiler: ExpressionCompiler, choice: CalendarChoice): Compiled<Terms> {
  const calendar = compileCalendar(compiler, choice.number);
  const lead = compileDays(compiler, choice.extraLead, 'The extra lead');
  const turnaround = compileDays(compiler, choice.extraTurnaround, 'The extra turnaround');
  return (frame) => ({
    calendar: calendar(frame),
    now: frame.now,
    extraLeadDays: lead(frame),
    extraTurnaroundDays: turnaround(frame),
  });
}

export function compileFreeRanges(
  compiler: ExpressionCompiler,
  source: Source & { kind: 'free' },
): Compiled<readonly DayRange[]> {
  const schedule = scheduleOf(compiler.schema.details(source.file)) as Schedule;
  const header = compiler.expression<FoundRecord | undefined>(source.header);
  const [first, last] = [source.first, source.last].map((day) => compiler.expression<number | undefined>(day));
  const terms = compileTerms(compiler, source.calendar);
  const longest = longestFreeRangeDays * (schedule.isByMinute ? minutesPerDay : 1);
  return (frame) => {
    const foundRecord = header(frame);
    const asked = first(frame);
    const end = last(frame);
    if (!foundRecord || asked === undefined || end === undefined) return [];
    const start = Math.max(asked, schedule.presentAt(frame.now));
    if (end - start > longest) throw new Refused('Open ranges can be listed for ten years at most');
    const title = { key: foundRecord.key, row: frame.records.rowOf(foundRecord) };
    const availability = new Availability(schedule, frame.records.view, title, terms(frame));
    if (!source.chosenRanges) return availability.openRanges(start, end);
    return freeRanges(availability, start, end, frame.records.watch);
  };
}

export function compileAtRisk(
  compiler: ExpressionCompiler,
  expression: Expression & { op: 'atRisk' },
): Compiled<boolean> {
  const schedule = scheduleOf(compiler.schema.details(expression.file)) as Schedule;
  const record = compiler.expression<FoundRecord | undefined>(expression.record);
  return (frame) => {
    const foundRecord = record(frame);
    if (!foundRecord) return false;
    const { key } = foundRecord;
    const booking = schedule.bookingOf(key, frame.records.rowOf(foundRecord));
    const source = storedBookings(schedule, frame.records.view, key.slice(0, schedule.headers.headerKeyLength(key)));
    // The number of copies has no bearing on it, so the header need not be read.
    return new Occupancy(schedule, source, Infinity, frame.now).isAtRisk(booking);
  };
}
