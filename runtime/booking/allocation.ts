/** Which copy a booking gets, and which others move to make room. Nothing here reads or writes a store. */
import type { Bytes } from '../values/bytes.js';

export interface BookedDays {
  readonly from: number;
  readonly until: number;
}

/** A copy is out for these days. */
export interface Mark extends BookedDays {
  readonly copy: number;
}

export interface Booking extends Mark {
  /** Of its detail record. */
  readonly key: Bytes;
}

export interface Allocation {
  readonly copy: number;
  /** The bookings that change copy, each with its new one. */
  readonly moves: readonly Booking[];
}

/** Trying more copies as the start seldom saves a move, and each costs a pass over the bookings. */
const startsTried = 8;

export function overlap(a: BookedDays, b: BookedDays): boolean {
  return a.from <= b.until && b.from <= a.until;
}

export function lowestFreeCopy(marks: readonly Mark[], copies: number, span: BookedDays): number | undefined {
  const taken = new Set<number>();
  for (const mark of marks) if (overlap(mark, span)) taken.add(mark.copy);
  let copy = 1;
  while (taken.has(copy)) copy++;
  return copy <= copies ? copy : undefined;
}

/** The lowest free copy or, failing that, one freed by moving bookings that ship after `span` does. */
export function allocate(bookings: readonly Booking[], copies: number, span: BookedDays): Allocation | undefined {
  const copy = lowestFreeCopy(bookings, copies, span);
  if (copy !== undefined) return { copy, moves: [] };
  const live = bookings.filter((booking) => booking.until >= span.from && booking.copy <= copies);
  if (!hasRoom(live, copies, span)) return undefined;

  const lanes = Array.from({ length: copies }, (): Booking[] => []);
  for (const booking of live.sort((a, b) => a.from - b.from)) lanes[booking.copy - 1].push(booking);
  // No lane is empty, or its copy would have been free. Those that stay free longest come first.
  const starts = [...lanes.keys()].filter((lane) => lanes[lane][0].from > span.from);
  starts.sort((a, b) => lanes[b][0].from - lanes[a][0].from);
  return starts
    .slice(0, startsTried)
    .map((lane) => clearLane([...lanes], lane, span))
    .reduce((best, other) => (other.moves.length < best.moves.length ? other : best));
}

/** Whether fewer bookings than copies are out on every day of `span`. The count only rises where a booking starts. */
export function hasRoom(marks: readonly Mark[], copies: number, span: BookedDays): boolean {
  const during = marks.filter((mark) => overlap(mark, span));
  const outOn = (day: number): number =>
    during.reduce((out, { from, until }) => out + Number(from <= day && day <= until), 0);
  return outOn(span.from) < copies && during.every(({ from }) => from <= span.from || outOn(from) < copies);
}

/**
 * Empties one lane over `span`. On the day that its first booking ships some other lane is free, so the two can trade
 * that booking and the chain of those that overlap it. That puts the lane's first booking later, and so it goes on.
 */
function clearLane(lanes: Booking[][], lane: number, span: BookedDays): Allocation {
  while (lanes[lane].length > 0 && lanes[lane][0].from <= span.until) {
    const day = lanes[lane][0].from;
    let best: { other: number; chain: Set<Booking> } | undefined;
    for (const [other, bookings] of lanes.entries()) {
      if (bookings.some(({ from, until }) => from <= day && day <= until)) continue;
      const chain = chainFrom(day, [...lanes[lane], ...bookings]);
      if (!best || chain.size < best.chain.size) best = { other, chain };
    }
    const { other, chain } = best as NonNullable<typeof best>;
    const traded = (mine: Booking[], theirs: Booking[]): Booking[] =>
      [...mine.filter((each) => !chain.has(each)), ...theirs.filter((each) => chain.has(each))].sort(
        (a, b) => a.from - b.from,
      );
    [lanes[lane], lanes[other]] = [traded(lanes[lane], lanes[other]), traded(lanes[other], lanes[lane])];
  }
  const moves = lanes.flatMap((bookings, at) =>
    bookings.filter(({ copy }) => copy !== at + 1).map((booking) => ({ ...booking, copy: at + 1 })),
  );
  return { copy: lane + 1, moves };
}

/** The bookings from `day` on, up to the first night on which none of them is out. */
function chainFrom(day: number, bookings: Booking[]): Set<Booking> {
  const chain = new Set<Booking>();
  let reach = day;
  for (const booking of bookings.filter(({ from }) => from >= day).sort((a, b) => a.from - b.from)) {
    if (booking.from > reach) break;
    chain.add(booking);
    reach = Math.max(reach, booking.until);
  }
  return chain;
}

/** Takes current bookings off the copies above `copies`. Those that cannot move are `inTheWay`. */
export function withdrawCopies(
  bookings: readonly Booking[],
  copies: number,
  today: number,
  rearrange: boolean,
): { moves: Booking[]; inTheWay: Booking[] } {
  const current = bookings.filter(({ until }) => until >= today);
  const placed = new Map(current.filter(({ copy }) => copy <= copies).map((booking) => [booking.key, booking]));
  const inTheWay: Booking[] = [];
  for (const booking of current.filter(({ copy }) => copy > copies).sort((a, b) => a.from - b.from)) {
    const found = rearrange && booking.from > today ? allocate([...placed.values()], copies, booking) : undefined;
    if (!found) inTheWay.push(booking);
    else for (const moved of [...found.moves, { ...booking, copy: found.copy }]) placed.set(moved.key, moved);
  }
  const moves = current.flatMap(({ key, copy }) => {
    const now = placed.get(key);
    return now && now.copy !== copy ? [now] : [];
  });
  return { moves, inTheWay };
}
