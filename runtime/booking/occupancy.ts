/**
 * Decides which copy of a title is free for a span, and which bookings must move for it. Everything that gives or offers
 * a copy asks here, by day and by minute. It knows nothing of calendars.
 */
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { afterMoves, allocate, hasRoom, lowestFreeCopy, overlap } from './allocation.js';
import type { Allocation, Booking, Mark, Span } from './allocation.js';
import { reseat } from './reseating.js';
import type { Schedule } from './schedule.js';

/** Where a title's bookings are read from. Each method may give more than it is asked for. */
export interface BookingSource {
  marksDuring(span: Span): readonly Mark[];
  bookingsFrom(time: number): readonly Booking[];
  /** Just those that are out. */
  bookingsOut(): readonly Booking[];
}

/** Reads the store, and remembers what it has read. The booking `leftOut` is treated as if it were not there. */
export function storedBookings(schedule: Schedule, view: View, headerKey: Bytes, leftOut?: Booking): BookingSource {
  const chart = schedule.chartOf(headerKey);
  const others = (bookings: Booking[]): Booking[] => bookings.filter(({ key }) => key !== leftOut?.key);
  let marksRead: { span: Span; marks: Mark[] } | undefined;
  let bookingsRead: { time: number; bookings: Booking[] } | undefined;
  let out: Booking[] | undefined;
  return {
    marksDuring(span) {
      if (marksRead && chart.covers(marksRead.span, span)) return marksRead.marks;
      const marks = chart.read(view, span);
      const own = leftOut ? marks.findIndex((mark) => isMarkOf(mark, leftOut)) : -1;
      if (own >= 0) marks.splice(own, 1);
      marksRead = { span, marks };
      return marks;
    },
    bookingsFrom(time) {
      if (!bookingsRead || time < bookingsRead.time)
        bookingsRead = { time, bookings: others(schedule.bookings(view, headerKey, time)) };
      return bookingsRead.bookings;
    },
    bookingsOut: () => (out ??= schedule.roles.out ? others(chart.readOut(view)) : []),
  };
}

function isMarkOf(mark: Mark & { key?: Bytes }, { key, copy, from, until }: Booking): boolean {
  return (mark.key ?? key) === key && mark.copy === copy && mark.from === from && mark.until === until;
}

export function listedBookings(bookings: readonly Booking[]): BookingSource {
  return {
    marksDuring: () => bookings,
    bookingsFrom: () => bookings,
    bookingsOut: () => bookings.filter(({ isOut }) => isOut),
  };
}

export interface Demand {
  /** Only this copy will do. */
  readonly copy?: number;
  /** No other booking may move, even where the schedule may rearrange. */
  readonly movesNothing?: boolean;
  /** What the booking has already. Bookings at risk have first claim only on what it asks for beyond that. */
  readonly held?: Mark;
}

const noMoves: readonly Booking[] = [];

export class Occupancy {
  /** Today or, in a schedule of `datetime`, now. */
  readonly present: number;
  private absences: Booking[] | undefined;

  constructor(
    private readonly schedule: Schedule,
    private readonly source: BookingSource,
    readonly copies: number,
    now: number,
  ) {
    this.present = schedule.presentAt(now);
  }

  /** The bookings that are out, each for as long as its copy is really away: from now at the latest, and if overdue for ever. */
  private get away(): readonly Booking[] {
    return (this.absences ??= this.source.bookingsOut().map((booking) => ({
      ...booking,
      from: Math.min(booking.from, this.present),
      until: this.isOverdue(booking) ? Infinity : booking.until,
    })));
  }

  isOverdue({ isOut, until }: Mark): boolean {
    return isOut === true && until < this.present;
  }

  /** It is still to come or under way, and its copy is away with someone else. */
  isAtRisk(mark: Mark): boolean {
    return mark.until >= this.present && this.isShutOut(mark);
  }

  /** The booking with which this copy has left the shelf, if it has. */
  holderOf(copy: number): Booking | undefined {
    return this.source.bookingsOut().find((booking) => booking.copy === copy);
  }

  /** Whether its copy has left, so that it can be given no other. */
  hasGone({ isOut, from }: Mark): boolean {
    return this.schedule.roles.out ? isOut === true : from <= this.present;
  }

  /** What takes up the copies during `span`, and perhaps near it. */
  marksDuring(span: Span): readonly Mark[] {
    return this.withAbsences(this.source.marksDuring(span));
  }

  /** The lowest free copy or, failing that, one that can be freed. */
  allocate(span: Span, demand: Demand = {}): Allocation | undefined {
    const { copies } = this;
    const { copy, held } = demand;
    if (copy !== undefined && (copy < 1 || copy > copies)) return undefined;
    const marks = this.marksDuring(span);
    const contested = this.away.length === 0 ? [] : this.contestedParts(marks, span, held);
    if (contested.length > 0) return this.allocateAfterClaims(marks, contested, span, demand);
    const free = freeCopy(marks, copies, span, copy);
    return free === undefined ? this.makeRoom(marks, span, demand) : { copy: free, moves: noMoves };
  }

  private withAbsences<M extends Mark>(marks: readonly M[]): readonly (M | Booking)[] {
    return this.away.length === 0 ? marks : [...marks.filter(({ isOut }) => !isOut), ...this.away];
  }

  private isShutOut(mark: Mark): boolean {
    return !mark.isOut && this.away.some((absence) => absence.copy === mark.copy && overlap(absence, mark));
  }

  /** A pinned booking wants no other copy, and so claims none. */
  private hasClaim(mark: Mark): boolean {
    return !mark.isPinned && this.isAtRisk(mark);
  }

  /** The parts of `span` that are newly asked for, and that some booking at risk also needs. */
  private contestedParts(marks: readonly Mark[], span: Span, held: Span | undefined): Span[] {
    const from = Math.max(span.from, this.present);
    const before = { from, until: Math.min(span.until, (held?.from ?? Infinity) - 1) };
    const after = { from: Math.max(from, (held?.until ?? Infinity) + 1), until: span.until };
    return [before, after].filter(
      (part) => part.from <= part.until && marks.some((mark) => overlap(mark, part) && this.hasClaim(mark)),
    );
  }

  private allocateAfterClaims(
    marks: readonly Mark[],
    contested: readonly Span[],
    span: Span,
    demand: Demand,
  ): Allocation | undefined {
    const needingCopies = marks.filter((mark) => this.hasClaim(mark) || !this.isShutOut(mark));
    if (!contested.every((part) => hasRoom(needingCopies, this.copies, part))) return undefined;
    const keepsClaims = this.claimsTest(span, demand.held);
    // Of the copies above every one that is booked, any is as good as another.
    const highest = this.source.bookingsFrom(this.present).reduce((most, { copy }) => Math.max(most, copy), 0);
    const all = Array.from({ length: Math.min(this.copies, highest + 1) }, (_, at) => at + 1);
    for (const copy of demand.copy === undefined ? all : [demand.copy]) {
      const isFree = freeCopy(marks, this.copies, span, copy) !== undefined;
      if (isFree && keepsClaims({ copy, moves: noMoves })) return { copy, moves: noMoves };
    }
    const found = this.makeRoom(marks, span, demand);
    return found && keepsClaims(found) ? found : undefined;
  }

  /**
   * Tells whether as many bookings at risk could still be given a copy after an allocation. Where every booking is free
   * to move, there being enough copies is proof of that.
   */
  private claimsTest(span: Span, held: Mark | undefined): (allocation: Allocation) => boolean {
    const current = this.source.bookingsFrom(this.present);
    if (this.schedule.rearrange && !current.some(({ isPinned }) => isPinned)) return () => true;
    const claims = current.filter((booking) => this.hasClaim(booking)).sort((a, b) => a.from - b.from);
    const claimsMet = (bookings: readonly Booking[]): number => {
      let seated = bookings;
      for (const claim of claims) {
        const wanted = { ...claim, from: Math.max(claim.from, this.present) };
        const free = lowestFreeCopy(seated, this.copies, wanted);
        const found = free === undefined ? this.arrange(seated, wanted) : { copy: free, moves: noMoves };
        if (found) seated = [...afterMoves(seated, found.moves), { ...wanted, copy: found.copy }];
      }
      return seated.length - bookings.length;
    };
    const seated = this.seatedFrom(this.present);
    const metBefore = claimsMet(held && !this.isShutOut(held) ? [...seated, { ...held, key: '' }] : seated);
    return ({ copy, moves }) =>
      claimsMet([...afterMoves(seated, moves), { from: span.from, until: span.until, copy, key: '' }]) >= metBefore;
  }

  /** The bookings that really have a copy, which leaves out those whose copy is away. */
  private seatedFrom(time: number): readonly Booking[] {
    const bookings = this.withAbsences(this.source.bookingsFrom(time));
    return bookings.filter((each) => each.until >= time && each.copy <= this.copies && !this.isShutOut(each));
  }

  private makeRoom(marks: readonly Mark[], span: Span, demand: Demand): Allocation | undefined {
    if (!this.schedule.rearrange || demand.movesNothing) return undefined;
    const seated = marks.filter((mark) => mark.copy <= this.copies && !this.isShutOut(mark));
    if (!hasRoom(seated, this.copies, span)) return undefined;
    // A booking that has begun may still move if it was not collected, but only to a copy that has been free all along.
    const begun = this.schedule.roles.out ? this.seatedFrom(this.present).filter((each) => !this.isFixed(each)) : [];
    const earliest = begun.reduce((least, { from }) => Math.min(least, from), Math.min(span.from, this.present));
    return this.arrange(this.seatedFrom(earliest), span, demand);
  }

  /** What is over stays as a record of who had which copy, unless it was never collected because `held` was overdue. */
  private isFixed(mark: Mark, held?: Mark): boolean {
    if (mark.isPinned || this.hasGone(mark)) return true;
    const wasMissed = held?.isOut === true && held.copy === mark.copy && held.until < mark.from;
    return mark.until < this.present && !wasMissed;
  }

  private arrange(seated: readonly Booking[], span: Span, { copy, held }: Demand = {}): Allocation | undefined {
    if (!this.schedule.rearrange) return undefined;
    const isFixed = (booking: Booking): boolean => this.isFixed(booking, held);
    const isClearAhead = !seated.some((booking) => booking.from > span.from && isFixed(booking));
    if (copy === undefined && isClearAhead) return allocate(seated, this.copies, span);

    const wanted: Booking = { key: '', copy: copy ?? 0, from: span.from, until: span.until };
    const fixed = seated.filter(isFixed);
    const movable = seated.filter((booking) => !isFixed(booking));
    if (copy !== undefined && freeCopy(fixed, this.copies, span, copy) === undefined) return undefined;
    (copy === undefined ? movable : fixed).push(wanted);
    movable.sort((a, b) => a.from - b.from);
    const given = reseat(fixed, movable, this.copies);
    if (!given) return undefined;
    const moves = movable.flatMap((booking, at) =>
      booking === wanted || booking.copy === given[at] ? [] : [{ ...booking, copy: given[at] }],
    );
    return { copy: copy ?? given[movable.indexOf(wanted)], moves };
  }
}

/** The copy that is `named` if it is free, or with none named the lowest free one. */
function freeCopy(marks: readonly Mark[], copies: number, span: Span, named: number | undefined): number | undefined {
  if (named === undefined) return lowestFreeCopy(marks, copies, span);
  return marks.some((mark) => mark.copy === named && overlap(mark, span)) ? undefined : named;
}
