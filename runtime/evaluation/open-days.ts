/** The questions that a definition may ask of a calendar. */
import type { Calendar } from '../booking/calendar.js';
import { limits } from '../limits.js';
import type { Expression, Source } from '../tables/expressions.js';
import { firstDay, isoDate, lastDay } from '../values/dates.js';
import type { ExpressionCompiler } from './compiler.js';
import { Refused, type Compiled } from './frame.js';

/** The calendar with this number, and with the closures that the run can see. */
export function compileCalendar(compiler: ExpressionCompiler, expression: Expression): Compiled<Calendar> {
  const number = compiler.expression<number | undefined>(expression);
  return (frame) => {
    const chosen = number(frame);
    const calendar = chosen === undefined ? undefined : compiler.calendars.get(chosen);
    if (!calendar) throw new Refused(chosen === undefined ? 'No calendar is named' : `There is no calendar ${chosen}`);
    return frame.records.withClosures(calendar);
  };
}

function checkedDay(day: number): number {
  if (day < firstDay || day > lastDay) throw new Refused('A calendar has only the days of the years 1 to 9999');
  return day;
}

function nearestOpen(calendar: Calendar, day: number, step: 1 | -1): number {
  const found = calendar.nearestOpen(checkedDay(day), step);
  if (found !== undefined) return checkedDay(found);
  throw new Refused(
    `${calendar.table.name} has no open day in the year ${step > 0 ? 'from' : 'until'} ${isoDate(day)}`,
  );
}

function openDaysLater(calendar: Calendar, day: number, count: number): number {
  if (Math.abs(count) > limits.openDays)
    throw new Refused(`At most ${limits.openDays} open days can be counted, not ${Math.abs(count)}`);
  const step = count < 0 ? -1 : 1;
  let reached = day;
  for (let left = Math.abs(count); left > 0; left--) reached = nearestOpen(calendar, reached + step, step);
  return reached;
}

export function compileCalendarQuestion(
  compiler: ExpressionCompiler,
  expression: Expression & { op: 'calendar' },
): Compiled<number | boolean | undefined> {
  const calendarOf = compileCalendar(compiler, expression.calendar);
  const dayOf = compiler.expression<number | undefined>(expression.day);
  const countOf = expression.count && compiler.expression<number | undefined>(expression.count);
  return (frame) => {
    const day = dayOf(frame);
    if (day === undefined) return expression.question === 'isOpen' ? false : undefined;
    const calendar = calendarOf(frame);
    switch (expression.question) {
      case 'isOpen':
        return calendar.isOpen(checkedDay(day));
      case 'firstOpen':
        return nearestOpen(calendar, day, 1);
      case 'lastOpen':
        return nearestOpen(calendar, day, -1);
      case 'openDaysAfter':
      case 'openDaysBefore': {
        const count = countOf?.(frame);
        if (count === undefined) return undefined;
        return openDaysLater(calendar, day, expression.question === 'openDaysAfter' ? count : -count);
      }
    }
  };
}

export function compileOpenDays(
  compiler: ExpressionCompiler,
  source: Source & { kind: 'openDays' },
): Compiled<readonly number[]> {
  const calendarOf = compileCalendar(compiler, source.calendar);
  const firstOf = compiler.expression<number | undefined>(source.first);
  const lastOf = compiler.expression<number | undefined>(source.last);
  return (frame) => {
    const first = firstOf(frame);
    const last = lastOf(frame);
    if (first === undefined || last === undefined || last < first) return [];
    if (checkedDay(last) - checkedDay(first) >= limits.openDays) {
      const asked = `${isoDate(first)} to ${isoDate(last)}`;
      throw new Refused(`Open days can be listed over ${limits.openDays} days at most, and ${asked} is longer`);
    }
    const calendar = calendarOf(frame);
    const days: number[] = [];
    for (let day = first; day <= last; day++) if (calendar.isOpen(day)) days.push(day);
    return days;
  };
}
