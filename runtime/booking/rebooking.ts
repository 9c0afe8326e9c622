/** Whether a booking that has been written with its own copy can stand, and what must move so that it can. */
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { overlap, type Booking, type Span } from './allocation.js';
import { Occupancy, storedBookings } from './occupancy.js';
import type { BookingFault, Schedule } from './schedule.js';

export interface WrittenBooking {
  readonly headerKey: Bytes;
  readonly copies: number;
  /** As it is now stored and marked on the chart. */
  readonly booking: Booking;
  readonly before?: Booking;
}

/** The moves, which may include one of the booking itself. */
export function settleBooking(
  schedule: Schedule,
  view: View,
  now: number,
  written: WrittenBooking,
): readonly Booking[] | BookingFault {
  const { headerKey, copies, booking, before } = written;
  const fault = schedule.fault(booking, [], copies, now);
  if (fault) return fault;
  if (before && !takesMore(booking, before)) return [];
  const source = storedBookings(schedule, view, headerKey, booking);
  const occupancy = new Occupancy(schedule, source, copies, now);
  const { present } = occupancy;
  const mayMove =
    schedule.rearrange && before?.copy === booking.copy && !booking.isPinned && !occupancy.hasGone(before);

  if (booking.until >= present) {
    const moves = placeCurrent(schedule, occupancy, written, mayMove);
    if (moves) return moves;
  } else {
    // It is over, so no other moves for it. If it is out all the same, its copy must be on the shelf.
    const marks = source.marksDuring(booking);
    const suits = (copy: number): boolean =>
      !marks.some((mark) => mark.copy === copy && overlap(mark, booking)) &&
      !(booking.isOut && occupancy.holderOf(copy));
    if (suits(booking.copy)) return [];
    for (let copy = 1; mayMove && booking.isOut && copy <= copies; copy++)
      if (suits(copy)) return [{ ...booking, copy }];
  }

  const field = schedule.roles.copy;
  const holder = occupancy.holderOf(booking.copy);
  if (holder && (booking.isOut || occupancy.isAtRisk(booking)))
    return { field, reason: `copy ${booking.copy} is still out with ${schedule.describeWithBorrower(view, holder)}` };
  const span = spanTaken(booking, present);
  const clash = schedule.fault({ ...booking, ...span }, source.bookingsFrom(span.from), copies, now);
  return clash ?? { field, reason: 'the copies that are left are needed for bookings whose own copy is overdue' };
}

function takesMore(booking: Booking, before: Booking): boolean {
  const isLonger = booking.from < before.from || booking.until > before.until;
  return isLonger || booking.copy !== before.copy || (booking.isOut === true && !before.isOut);
}

/** A copy that is collected early is taken from now. */
function spanTaken({ from, until, isOut }: Booking, present: number): Span {
  return { from: isOut ? Math.min(from, present) : from, until };
}

/** It keeps its copy if it can, even where others must move for that. Otherwise it takes another, if it `mayMove`. */
function placeCurrent(
  schedule: Schedule,
  occupancy: Occupancy,
  { booking, before }: WrittenBooking,
  mayMove: boolean,
): readonly Booking[] | undefined {
  const { present } = occupancy;
  const span = spanTaken(booking, present);
  const held = before && { ...before, ...spanTaken(before, present) };
  const hasNewDates = before !== undefined && (before.from !== booking.from || before.until !== booking.until);
  const movesNothing = !hasNewDates && !booking.isPinned && !booking.isOut;
  const kept = occupancy.allocate(span, { copy: booking.copy, held, movesNothing });
  if (kept || !mayMove) return kept?.moves;

  const moved = occupancy.allocate(span, { held });
  if (moved) return [...moved.moves, { ...booking, copy: moved.copy }];
  // It is being collected late, and the copy that is on the shelf may have come back only after it was to start.
  if (!booking.isOut || booking.from >= present || schedule.roles.from.isKey) return undefined;
  const late = occupancy.allocate({ from: present, until: booking.until }, { held });
  return late && [...late.moves, { ...booking, from: present, copy: late.copy }];
}
