/** What happens to a title's bookings when its copies are lowered. */
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { afterMoves, type Booking } from './allocation.js';
import { listedBookings, Occupancy } from './occupancy.js';
import type { Schedule } from './schedule.js';

/** Takes current bookings off the copies above `copies`. Those that cannot move are `inTheWay`. */
export function withdrawCopies(
  schedule: Schedule,
  bookings: readonly Booking[],
  copies: number,
  now: number,
): { moves: Booking[]; inTheWay: Booking[] } {
  const present = schedule.presentAt(now);
  const stranded = bookings.filter(({ copy, until, isOut }) => copy > copies && (until >= present || isOut));
  let placed = bookings.filter(({ copy }) => copy <= copies);
  const inTheWay: Booking[] = [];
  for (const booking of stranded.sort((a, b) => a.from - b.from)) {
    const occupancy = new Occupancy(schedule, listedBookings(placed), copies, now);
    const mayMove = schedule.rearrange && !booking.isPinned && !occupancy.hasGone(booking);
    const found = mayMove ? occupancy.allocate(booking) : undefined;
    if (found) placed = [...afterMoves(placed, found.moves), { ...booking, copy: found.copy }];
    else inTheWay.push(booking);
  }
  const copyBefore = new Map(bookings.map(({ key, copy }) => [key, copy]));
  return { moves: placed.filter(({ key, copy }) => copy !== copyBefore.get(key)), inTheWay };
}

/** The stored bookings that a withdrawal may move, and those that could be in their way. */
export function bookingsForWithdrawal(schedule: Schedule, view: View, headerKey: Bytes, now: number): Booking[] {
  const present = schedule.presentAt(now);
  const current = schedule.bookings(view, headerKey, present);
  const uncollected = schedule.roles.out ? current.filter(({ isOut }) => !isOut) : [];
  const earliest = uncollected.reduce((least, { from }) => Math.min(least, from), present);
  return earliest < present ? schedule.bookings(view, headerKey, earliest) : current;
}
