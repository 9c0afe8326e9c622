/** The longest ranges that `reserve … from … to` would grant. Each one is found by asking just that. */
import { DayFlag, type DayRange } from '../tables/calendars.js';
import { datePart, datetimeOf } from '../values/times.js';
import { unwatched, type Watch } from '../watch.js';
import type { Availability } from './availability.js';
import type { Calendar } from './calendar.js';
import { minuteAfterLead, minuteAfterTurnaround } from './chosen-range.js';
import { Obstacle } from './obstacles.js';

type RangeTest = (start: number, end: number) => boolean;

/** None lies within another, though those of different copies may overlap. By minute, none runs past a closing time. */
export function freeRanges(
  availability: Availability,
  first: number,
  last: number,
  watch: Watch = unwatched,
): DayRange[] {
  if (last < first) return [];
  const isFree = (start: number, end: number): boolean => {
    watch.tick();
    return !(availability.between(start, end) instanceof Obstacle);
  };
  if (availability.schedule.isByMinute) return freeMinutes(availability, isFree, first, last);
  return freeDays(availability.terms.calendar, isFree, first, last);
}

function freeDays(calendar: Calendar, isFree: RangeTest, first: number, last: number): DayRange[] {
  const days = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const having = (flag: number): number[] => days.filter((day) => calendar.flagsOn(day) & flag);
  return longestRanges(isFree, having(DayFlag.ships), having(DayFlag.returns), 0);
}

function freeMinutes({ terms, occupancy }: Availability, isFree: RangeTest, first: number, last: number): DayRange[] {
  const earliest = Math.max(first, minuteAfterLead(terms) ?? Infinity);
  if (earliest >= last) return [];
  const marks = occupancy.marksDuring({ from: earliest, until: minuteAfterTurnaround(terms, last) ?? last });
  return openPeriods(terms.calendar, earliest, last).flatMap((period) => {
    // A longest range starts as the doors open or a copy comes free, and ends as they close or just in time for a booking.
    const days = Array.from({ length: datePart(period.last) - datePart(period.first) + 1 }, (_, at) =>
      datetimeOf(datePart(period.first) + at, 0),
    );
    const turnarounds = new Set(days.map((day) => (minuteAfterTurnaround(terms, day) ?? day) - day));
    const starts = [period.first, ...marks.map(({ until }) => until + 1)];
    const ends = [period.last, ...[...turnarounds].flatMap((minutes) => marks.map(({ from }) => from - minutes))];
    const within = (times: number[]): number[] =>
      [...new Set(times.filter((time) => period.first <= time && time <= period.last))].sort((a, b) => a - b);
    return longestRanges(isFree, within(starts), within(ends), 1);
  });
}

/** Hours that run on through midnight are one period. */
function openPeriods(calendar: Calendar, first: number, last: number): DayRange[] {
  const periods: { first: number; last: number }[] = [];
  for (let day = datePart(first); day <= datePart(last); day++) {
    for (const { opens, closes } of calendar.hoursOn(day)) {
      const period = { first: Math.max(first, datetimeOf(day, opens)), last: Math.min(last, datetimeOf(day, closes)) };
      const previous = periods.at(-1);
      if (period.first >= period.last) continue;
      if (previous?.last === period.first) previous.last = period.last;
      else periods.push(period);
    }
  }
  return periods;
}

/** A later start never has an earlier furthest end, so one pass over each list finds them all. */
function longestRanges(
  isFree: RangeTest,
  starts: readonly number[],
  ends: readonly number[],
  shortest: number,
): DayRange[] {
  const ranges: DayRange[] = [];
  let next = 0;
  for (const first of starts) {
    while (next < ends.length && ends[next] < first + shortest) next++;
    const tried = next;
    while (next < ends.length && isFree(first, ends[next])) next++;
    if (next > tried) ranges.push({ first, last: ends[next - 1] });
  }
  return ranges;
}
