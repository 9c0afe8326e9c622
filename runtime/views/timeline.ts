/** A title's bookings over the calendar, and what asking for each day would bring. */
import { Availability } from '../booking/availability.js';
import type { Terms } from '../booking/calendar.js';
import type { Booking } from '../booking/allocation.js';
import { Occupancy, storedBookings } from '../booking/occupancy.js';
import { scheduleOf, type Schedule } from '../booking/schedule.js';
import { CarrelError } from '../errors.js';
import type { FoundRecord } from '../evaluation/frame.js';
import { readClock } from '../library/clock.js';
import type { OpenLibrary } from '../library/open-library.js';
import { limits } from '../limits.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Snapshot } from '../storage/store.js';
import { DayFlag } from '../tables/calendars.js';
import type { Tables } from '../tables/tables.js';
import type { Expression } from '../tables/expressions.js';
import { firstDay, isoDate, lastDay, parseIsoDate, weekdayOf } from '../values/dates.js';
import { datetimeOf } from '../values/times.js';
import { quoted } from '../values/value.js';
import { countIn, keyPrefix, keysIn, textIn } from './questions.js';
import { momentText, readRange, slotsOfDay, verdictOn } from './range-timeline.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import { surveySteps, type Reservation } from './step-survey.js';
import type { DaysOfUse, Timeline, TimelineBooking, TimelineDay, TimelineQuery } from './timeline-views.js';

/** The schedule of these headers, unless a timeline would give away what the caller cannot see. */
export function shownSchedule(sight: Sight, headers: RecordKind): Schedule | undefined {
  const schedule = scheduleOf(sight.schema.details(headers.file.number));
  if (!schedule || headers.header || !sight.mayRead(schedule.details)) return undefined;
  const { copies, copy, from, until } = schedule.roles;
  const isSeen =
    sight.seesAll(headers, [copies, ...headers.keys]) && sight.seesAll(schedule.details, [copy, from, until]);
  return isSeen ? schedule : undefined;
}

function reservationsOf(tables: Tables, file: number): Reservation[] {
  return tables.transactions
    .flatMap((transaction) => surveySteps(tables, transaction).reservations)
    .filter(({ attempt }) => attempt.file === file);
}

/** The calendars that the file's `reserve` steps use for this title. One that depends on the request may be any. */
function termsOffered(
  { tables, evaluator, schema }: OpenLibrary,
  file: number,
  title: FoundRecord,
  now: number,
): Terms[] {
  const known = (expression: Expression | undefined): number | undefined => {
    if (expression?.op === 'value') return Number(expression.value);
    const field = expression?.op === 'field' && expression.file === file && schema.field(file, expression.field);
    return field && !field.inDetail ? (title.row[field.slot] as number | undefined) : undefined;
  };
  const choices = reservationsOf(tables, file).map(({ attempt: { calendar } }) => ({
    number: known(calendar.number),
    extraLeadDays: known(calendar.extraLead),
    extraTurnaroundDays: known(calendar.extraTurnaround),
  }));
  const offered = (choices.length > 0 ? choices : [{ number: undefined }]).flatMap(({ number, ...extras }) =>
    [...evaluator.calendars.values()]
      .filter(({ table }) => number === undefined || table.number === number)
      .map((calendar) => ({ calendar, now, ...extras })),
  );
  return offered.filter((terms, at) => offered.findIndex(({ calendar }) => calendar === terms.calendar) === at);
}

function daysOfUse(
  schedule: Schedule,
  copy: number,
  days: { from: number; use?: number; return?: number; until: number },
): DaysOfUse {
  const text = (moment: number): string => momentText(schedule, moment);
  const [use, back] = [days.use, days.return].map((moment) => (moment === undefined ? undefined : text(moment)));
  return { copy, from: text(days.from), use, return: back, until: text(days.until) };
}

/** Where the return day is not stored, it is that of a calendar which gives this booking's other days. */
function returnDay({ from, until }: Booking, use: number, offered: readonly Terms[]): number | undefined {
  for (const { calendar, extraLeadDays, extraTurnaroundDays } of offered) {
    const days = calendar.loanDays(use, from, extraLeadDays, extraTurnaroundDays);
    if (typeof days === 'object' && days.until === until) return days.return;
  }
  return undefined;
}

function dayOf(day: number, terms: Terms | undefined, availability: Availability | undefined): TimelineDay {
  const flags = terms?.calendar.flagsOn(day) ?? DayFlag.open;
  const offer = availability?.on(day);
  return {
    date: isoDate(day),
    open: (flags & DayFlag.open) !== 0,
    ships: (flags & DayFlag.ships) !== 0,
    returns: (flags & DayFlag.returns) !== 0,
    exam: (flags & DayFlag.exam) !== 0,
    ...(typeof offer === 'object'
      ? { offer: { ...daysOfUse(availability!.schedule, offer.copy, offer.days), moves: offer.moves.length } }
      : { refused: offer }),
  };
}

function daysAsked({ first, days = 35 }: TimelineQuery, today: number): number[] {
  const start =
    first === undefined ? Math.max(firstDay, today - weekdayOf(today)) : parseIsoDate(textIn('first', first));
  if (start === undefined) throw new CarrelError('input', 'first must be a date in the form YYYY-MM-DD');
  const length = Math.min(countIn('days', days, limits.withinDays), lastDay - start + 1);
  return Array.from({ length }, (_, at) => start + at);
}

export async function timelineOf(
  library: OpenLibrary,
  snapshot: Snapshot,
  headers: RecordKind,
  query: TimelineQuery,
  sight: Sight,
): Promise<Timeline> {
  const schedule = shownSchedule(sight, headers);
  if (!schedule) throw new CarrelError('input', `${headers.name} has no bookings to show`);
  const { details, roles } = schedule;
  const { today, now } = readClock(library.settings);
  const { isByMinute } = schedule;
  const days = daysAsked(isByMinute ? { ...query, first: query.first ?? isoDate(today), days: 1 } : query, today);
  const lastDayShown = days[days.length - 1];
  const shown = isByMinute
    ? { from: datetimeOf(days[0], 0), until: datetimeOf(lastDayShown + 1, 0) - 1 }
    : { from: days[0], until: lastDayShown };
  const reservations = reservationsOf(library.tables, headers.file.number);
  const isByRange = isByMinute || (reservations.length > 0 && reservations.every(({ range }) => range));
  const presenter = new Presenter(sight, snapshot);
  const { records } = presenter;

  const keys = keysIn('title', query.title, headers);
  const key = keys.length === headers.keys.length ? keyPrefix(headers, keys) : undefined;
  const title = key === undefined ? undefined : await fetching(() => records.find(headers, key));
  if (!title) throw new CarrelError('input', `There is no ${headers.name} ${quoted(keys.join('/'))}`);

  const offered = termsOffered(library, headers.file.number, title, now).map((each) => ({
    ...each,
    calendar: records.withClosures(each.calendar),
  }));
  const calendars = offered.map(({ calendar }) => calendar.table.name);
  const terms: Terms | undefined = offered[query.calendar === undefined ? 0 : calendars.indexOf(query.calendar)];
  if (query.calendar !== undefined && !terms) {
    throw new CarrelError('input', `${headers.name} is booked by these calendars only: ${calendars.join(', ')}`);
  }

  const isSeen = (field: Field | undefined): field is Field => field !== undefined && sight.sees(details, field);
  const described = (booking: Booking): TimelineBooking[] => {
    const foundRecord = records.find(details, booking.key) as FoundRecord;
    const dayIn = (field?: Field): number | undefined =>
      isSeen(field) ? (foundRecord.row[field.slot] as number | undefined) : undefined;
    const use = dayIn(roles.use);
    const back =
      roles.return || use === undefined || isByRange ? dayIn(roles.return) : returnDay(booking, use, offered);
    const record = presenter.record(details, foundRecord);
    const [borrower] = Object.values(record.links).flatMap(([{ label, keys }]) => label || keys.join('/') || []);
    const occupancy = new Occupancy(
      schedule,
      storedBookings(schedule, snapshot, title.key),
      schedule.copiesOf(title.row),
      now,
    );
    const showsOut = isSeen(roles.out);
    const showsPinned = isSeen(roles.pinned);
    return [
      {
        ...daysOfUse(schedule, booking.copy, {
          from: booking.from,
          use,
          return: back,
          until: schedule.storedUntil(booking),
        }),
        ...(showsOut && {
          isOut: booking.isOut,
          isOverdue: occupancy.isOverdue(booking),
          isAtRisk: occupancy.isAtRisk(booking),
        }),
        ...(showsPinned && { isPinned: booking.isPinned }),
        record,
        borrower,
      },
    ];
  };
  const fromStart = await fetching(() => schedule.bookings(snapshot, title.key, shown.from));
  const bookings = fromStart.filter(({ from }) => from <= shown.until);
  return {
    title: await fetching(() => presenter.record(headers, title)),
    copies: schedule.copiesOf(title.row),
    calendar: terms?.calendar.table.name,
    calendars,
    ...(await fetching(() => {
      // Made anew for each try, since it remembers what it has read.
      const availability = terms && new Availability(schedule, snapshot, title, terms);
      if (!isByRange) return { days: days.map((day) => dayOf(day, terms, availability)) };
      const plainDays = days.map((day) => dayOf(day, terms, undefined));
      if (!availability) return { days: plainDays, isByMinute, slots: [] };
      const slots = isByMinute
        ? slotsOfDay(terms.calendar, days[0], bookings)
        : days.map((day) => ({ start: day, end: day }));
      const range = readRange(schedule, query.range);
      const verdict = range && verdictOn(availability, range);
      return { days: plainDays, isByMinute, slots: slots.map((slot) => verdictOn(availability, slot)), verdict };
    })),
    bookings: await mapFetching(bookings, described),
  };
}
