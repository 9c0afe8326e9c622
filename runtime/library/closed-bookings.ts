/** Lists the bookings that go out, are used or come back on a day that a stored record closes. None is altered. */
import type { ClosureFile } from '../booking/closures.js';
import { scheduleOf, type Schedule } from '../booking/schedule.js';
import type { Evaluator } from '../evaluation/expressions.js';
import { streamRecords } from '../evaluation/stream.js';
import { fetching, type Snapshot } from '../storage/store.js';
import type { DayRange } from '../tables/calendars.js';
import { isHidden } from '../transactions/output.js';
import type { Bytes } from '../values/bytes.js';
import { isoDate } from '../values/dates.js';
import { datePart } from '../values/times.js';
import type { Row } from '../values/value.js';
import { counted } from '../wording.js';

const bookingsListed = 100;

/**
 * A heading and a line for each booking, or nothing. `keys` are those of the closures to look at, and without them all
 * are. A booking does not record its calendar, so those of every schedule are considered.
 */
export async function closedBookings(
  { schema, calendars }: Evaluator,
  snapshot: Snapshot,
  today: number,
  keys?: readonly Bytes[],
): Promise<string | undefined> {
  const schedules = schema.kinds.flatMap((kind) => scheduleOf(kind) ?? []).filter(mayBeShown);
  if (schedules.length === 0) return undefined;
  const files = [...calendars.values()].flatMap(({ closureFiles }) => closureFiles);
  const closed = await fetching(() => files.flatMap((file) => daysClosed(file, snapshot, today, keys)));
  if (closed.length === 0) return undefined;
  const isClosed = (day: number): boolean =>
    day >= today && closed.some(({ first, last }) => first <= day && day <= last);

  const lines: string[] = [];
  let count = 0;
  for (const schedule of schedules) {
    for await (const batch of streamRecords(snapshot, schedule.details)) {
      for (const { key, row } of batch) {
        const day = daysAtDesk(schedule, row).find(isClosed);
        if (day !== undefined && count++ < bookingsListed)
          lines.push(`  ${schedule.describe(schedule.bookingOf(key, row))}: ${isoDate(day)} is closed`);
      }
    }
  }
  if (count === 0) return undefined;
  const heading = `Closed days affect ${counted(count, 'booking, which keeps its', 'bookings, which keep their')} dates:`;
  return [heading, ...lines, ...(count > lines.length ? [`  and ${count - lines.length} more`] : [])].join('\n');
}

function mayBeShown({ details, roles }: Schedule): boolean {
  return ![...details.keys, roles.copy, roles.from, roles.until].some(isHidden);
}

function daysClosed(file: ClosureFile, snapshot: Snapshot, today: number, keys?: readonly Bytes[]): DayRange[] {
  if (!keys) return file.ending(snapshot, today, undefined);
  const { kind } = file.index;
  return keys.flatMap((key) => {
    const record = key.startsWith(kind.space) ? snapshot.get(key) : undefined;
    return record === undefined ? [] : file.daysOf(kind.unpack(key, record)).filter(({ last }) => last >= today);
  });
}

/** A loan may run over a closed day, so only these matter. With no `return`, `until` is the best sign of that day. */
function daysAtDesk({ roles, isByMinute }: Schedule, row: Row): number[] {
  const end = roles.return ?? roles.until;
  return [roles.from, roles.use, end].flatMap((field) => {
    const time = field && !isHidden(field) ? (row[field.slot] as number | undefined) : undefined;
    if (time === undefined || !isByMinute) return time ?? [];
    // A booking that ends at midnight takes no minute of the day that begins then.
    return datePart(field === end ? time - 1 : time);
  });
}
