/** Whether a title can be had on a day. `reserve`, open ranges and timelines all ask here, so they always agree. */
import type { View } from '../storage/store.js';
import type { DayRange } from '../tables/calendars.js';
import type { Outcome } from '../tables/descriptors.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import { allocate, hasRoom, lowestFreeCopy, overlap } from './allocation.js';
import type { Allocation, Booking, Mark, BookedDays } from './allocation.js';
import type { Calendar, LoanDays, Objection } from './calendar.js';
import { Chart, sharesSheets } from './chart.js';
import type { Schedule } from './schedule.js';

export interface Terms {
  readonly calendar: Calendar;
  readonly today: number;
  readonly extraLeadDays?: number;
  readonly extraTurnaroundDays?: number;
}

interface Offer extends Allocation {
  readonly days: LoanDays;
}

interface Choice {
  readonly offer: Offer;
  readonly outcome: Outcome;
}

const noMoves: readonly Booking[] = [];

export class Availability {
  private readonly copies: number;
  /** What was last read from the chart, and for which days. */
  private marks: Mark[] = [];
  private readFor: BookedDays | undefined;
  /** Read only once some have to move. */
  private bookings: Booking[] | undefined;

  constructor(
    private readonly schedule: Schedule,
    private readonly view: View,
    private readonly header: { readonly key: Bytes; readonly row: Row },
    private readonly terms: Terms,
    /** Only this copy will do. */
    private readonly copy?: number,
  ) {
    this.copies = schedule.copiesOf(header.row);
  }

  on(use: number): Offer | Objection | 'no copy is free' {
    const { calendar, today, extraLeadDays, extraTurnaroundDays } = this.terms;
    const days = calendar.loanDays(use, today, extraLeadDays, extraTurnaroundDays);
    if (typeof days === 'string') return days;
    if (!this.schedule.canHold(days)) return 'would be out longer than the record can hold';
    const { schedule, view, header, copies, copy } = this;
    if (!this.readFor || !sharesSheets(this.readFor, days)) {
      this.marks = new Chart(header.key).read(view, days);
      this.readFor = days;
    }
    if (copy !== undefined) {
      const taken =
        copy < 1 || copy > copies || this.marks.some((other) => other.copy === copy && overlap(other, days));
      return taken ? 'no copy is free' : { days, copy, moves: noMoves };
    }
    const free = lowestFreeCopy(this.marks, copies, days);
    if (free !== undefined) return { days, copy: free, moves: noMoves };
    if (!schedule.rearrange || !hasRoom(this.marks, copies, days)) return 'no copy is free';
    const found = allocate((this.bookings ??= schedule.bookings(view, header.key, today)), copies, days);
    return found ? { days, copy: found.copy, moves: found.moves } : 'no copy is free';
  }

  /** The first day to be had: the wanted one, the alternate, those round the wanted one, those round the alternate. */
  best(wanted: number | undefined, alternate: number | undefined, withinDays: number): Choice | undefined {
    return (
      this.attempt(wanted, 'exact') ??
      this.attempt(alternate, 'alternate') ??
      this.around(wanted, withinDays, 'near') ??
      this.around(alternate, withinDays, 'nearAlternate')
    );
  }

  private attempt(day: number | undefined, outcome: Outcome): Choice | undefined {
    const offer = day === undefined ? undefined : this.on(day);
    return typeof offer === 'object' ? { offer, outcome } : undefined;
  }

  private around(day: number | undefined, withinDays: number, outcome: Outcome): Choice | undefined {
    for (let distance = 1; day !== undefined && distance <= withinDays; distance++) {
      const found = this.attempt(day - distance, outcome) ?? this.attempt(day + distance, outcome);
      if (found) return found;
    }
    return undefined;
  }

  /** Runs of days that could be booked. A day that is not open doesn't break a run, and never starts or ends one. */
  openRanges(first: number, last: number): DayRange[] {
    const ranges: { first: number; last: number }[] = [];
    let running = false;
    for (let day = first; day <= last; day++) {
      const offer = this.on(day);
      if (offer === 'not open') continue;
      if (typeof offer !== 'string') {
        if (running) ranges[ranges.length - 1].last = day;
        else ranges.push({ first: day, last: day });
      }
      running = typeof offer !== 'string';
    }
    return ranges;
  }
}
