/** Which copy a booking gets, and which others move to make room. Nothing here reads or writes a store. */
import type { Bytes } from '../values/bytes.js';

/** Days, or in a schedule of `datetime` minutes. Both ends are included. */
export interface Span {
  readonly from: number;
  readonly until: number;
}

/** A copy is taken for this span. */
export interface Mark extends Span {
  readonly copy: number;
  readonly isOut?: boolean;
  readonly isPinned?: boolean;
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

export function overlap(a: Span, b: Span): boolean {
  return a.from <= b.until && b.from <= a.until;
}

export function lowestFreeCopy(marks: readonly Mark[], copies: number, span: Span): number | undefined {
  // Some copy up to one more than the number of marks is sure to be free.
  const taken = new Array<boolean | undefined>(marks.length + 2);
  for (const mark of marks) if (mark.copy <= marks.length && overlap(mark, span)) taken[mark.copy] = true;
  let copy = 1;
  while (taken[copy]) copy++;
  return copy <= copies ? copy : undefined;
}

/** The lowest free copy or, failing that, one freed by moving bookings that ship after `span` does. */
export function allocate(bookings: readonly Booking[], copies: number, span: Span): Allocation | undefined {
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

/** Whether there are fewer bookings than copies all through `span`. The count only rises where a booking starts. */
export function hasRoom(marks: readonly Span[], copies: number, span: Span): boolean {
  const during = marks.filter((mark) => overlap(mark, span));
  if (during.length < copies) return true;
  const starts = during.map(({ from }) => from).sort((a, b) => a - b);
  const ends = during.map(({ until }) => until).sort((a, b) => a - b);
  let ended = 0;
  for (const [earlier, start] of starts.entries()) {
    while (ends[ended] < start) ended++;
    if (earlier + 1 - ended >= copies) return false;
  }
  return copies > 0;
}

/** The bookings once these moves have been made. */
export function afterMoves(bookings: readonly Booking[], moves: readonly Booking[]): Booking[] {
  const moved = new Map(moves.map((booking) => [booking.key, booking]));
  return bookings.map((booking) => moved.get(booking.key) ?? booking);
}

/**
 * Empties one lane over `span`. On the day that its first booking ships some other lane is free, so the two can trade
 * that booking and the chain of those that overlap it. That puts the lane's first booking later, and so it goes on.
 */
function clearLane(lanes: Booking[][], lane: number, span: Span): Allocation {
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
