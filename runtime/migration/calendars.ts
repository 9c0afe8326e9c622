/** Which future bookings a change of calendar touches. They are only listed: what was promised is not altered. */
import { Calendar } from '../booking/calendar.js';
import { outsideHours, shownMinute } from '../booking/chosen-range.js';
import { scheduleOf, type Schedule } from '../booking/schedule.js';
import { streamRecords } from '../evaluation/stream.js';
import { Schema } from '../records/schema.js';
import type { Snapshot } from '../storage/store.js';
import { DayFlag, type DeliveryTable } from '../tables/calendars.js';
import type { Tables } from '../tables/tables.js';
import { firstDay, isoDate } from '../values/dates.js';
import { datetimeOf } from '../values/times.js';
import type { Row } from '../values/value.js';
import { counted } from '../wording.js';

const bookingsListed = 100;

/** Only what decides a booking's days. */
function calendarOf(table: DeliveryTable): Calendar {
  return new Calendar({ ...table, name: '', doc: undefined, advanceDays: undefined, closures: undefined });
}

/** A booking does not record its calendar, so it is taken to be from any whose days it covers. */
function effect({ roles, isByMinute }: Schedule, row: Row, before: Calendar, after: Calendar): string | undefined {
  const [from, until] = [row[roles.from.slot], row[roles.until.slot]] as number[];
  const back = (roles.return && (row[roles.return.slot] as number | undefined)) ?? until;
  if (isByMinute) {
    if (outsideHours(before, from)) return undefined;
    const lost = [from, back].find((time) => !outsideHours(before, time) && outsideHours(after, time));
    return lost === undefined ? undefined : `${shownMinute(lost)} is outside opening hours`;
  }
  if (!(before.flagsOn(from) & DayFlag.ships)) return undefined;
  const use = roles.use && (row[roles.use.slot] as number | undefined);
  const lostEnd = (): string | undefined => {
    if (!(after.flagsOn(from) & DayFlag.ships)) return `${isoDate(from)} is not a shipping day`;
    const losesReturn = before.flagsOn(back) & ~after.flagsOn(back) & DayFlag.returns;
    return losesReturn ? `${isoDate(back)} is not a return day` : undefined;
  };
  if (use === undefined) return lostEnd();
  const was = before.loanDays(use, firstDay);
  const is = after.loanDays(use, firstDay);
  // A range that the borrower chose starts on its day of use, and need not be what that day would have given.
  const isChosen = use === from && (typeof was === 'string' || was.from !== from || was.until !== until);
  if (isChosen) return lostEnd();
  if (typeof was === 'string' || was.from < from || was.until > until) return undefined;
  if (typeof is === 'string') return `${isoDate(use)} ${is.startsWith('not') ? 'is ' : ''}${is}`;
  if (is.from === was.from && is.until === was.until && is.return === was.return) return undefined;
  return `it would ship on ${isoDate(is.from)} and return on ${isoDate(is.return)}`;
}

/** A heading and a line for each booking, or nothing. The snapshot has the layout of `stored`. */
export async function affectedBookings(
  stored: Tables,
  wanted: Tables,
  snapshot: Snapshot,
  today: number,
): Promise<string[]> {
  const changed = stored.calendars.flatMap((old) => {
    const now = wanted.calendars.find(({ number }) => number === old.number);
    const before = calendarOf(old);
    const after = now && calendarOf(now);
    return now && after && JSON.stringify(before.table) !== JSON.stringify(after.table)
      ? [{ name: now.name, before, after }]
      : [];
  });
  if (changed.length === 0) return [];

  const lines: string[] = [];
  let count = 0;
  for (const schedule of new Schema(stored).kinds.flatMap((kind) => scheduleOf(kind) ?? [])) {
    for await (const batch of streamRecords(snapshot, schedule.details)) {
      for (const { key, row } of batch) {
        const booking = schedule.bookingOf(key, row);
        if (booking.until < schedule.presentAt(datetimeOf(today, 0))) continue;
        const effects = changed.flatMap(({ name, before, after }) => {
          const found = effect(schedule, row, before, after);
          return found ? [`by ${name}, ${found}`] : [];
        });
        if (effects.length > 0 && count++ < bookingsListed)
          lines.push(`  ${schedule.describe(booking)}: ${effects.join('; ')}`);
      }
    }
  }
  if (count === 0) return [];
  const heading = `The change of calendar affects ${counted(count, 'booking, which keeps its', 'bookings, which keep their')} dates:`;
  return [heading, ...lines, ...(count > lines.length ? [`  and ${count - lines.length} more`] : [])];
}
