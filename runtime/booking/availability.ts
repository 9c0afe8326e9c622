/**
 * Whether a title can be had on a day, or for a range: what its calendar allows, and then which copy is free.
 * `reserve`, `free` and timelines all ask here, so they always agree.
 */
import type { View } from '../storage/store.js';
import type { DayRange } from '../tables/calendars.js';
import type { Outcome } from '../tables/descriptors.js';
import type { Bytes } from '../values/bytes.js';
import { datePart } from '../values/times.js';
import type { Row } from '../values/value.js';
import type { Allocation } from './allocation.js';
import type { LoanDays, Objection, Terms } from './calendar.js';
import { chosenDays, chosenMinutes } from './chosen-range.js';
import { noCopyFree, noDates, Obstacle, obstacleFor, tooLong } from './obstacles.js';
import { Occupancy, storedBookings } from './occupancy.js';
import type { Schedule } from './schedule.js';

export interface Offer extends Allocation {
  readonly days: LoanDays;
}

export interface Choice {
  readonly offer: Offer;
  readonly outcome: Outcome;
}

export interface Wishes {
  /** Only this copy will do. */
  readonly copy?: number;
  /** The copy leaves the shelf at once, and so must be free from now. */
  readonly isOut?: boolean;
}

/** It remembers what it reads, so it must not be kept once the title's bookings have changed. */
export class Availability {
  readonly occupancy: Occupancy;

  constructor(
    readonly schedule: Schedule,
    view: View,
    header: { readonly key: Bytes; readonly row: Row },
    readonly terms: Terms,
    private readonly wishes: Wishes = {},
  ) {
    const bookings = storedBookings(schedule, view, header.key);
    this.occupancy = new Occupancy(schedule, bookings, schedule.copiesOf(header.row), terms.now);
  }

  /** For a day of use. Only a schedule of dates has those. */
  on(use: number): Offer | Objection | 'no copy is free' {
    const { calendar, now, extraLeadDays, extraTurnaroundDays } = this.terms;
    const days = calendar.loanDays(use, datePart(now), extraLeadDays, extraTurnaroundDays);
    if (typeof days === 'string') return days;
    if (!this.schedule.canHold(days)) return 'would be out longer than the record can hold';
    return this.offerFor(days) ?? 'no copy is free';
  }

  /** For just this range: of dates or, in a schedule by minute, of datetimes. */
  between(start: number, end: number): Offer | Obstacle {
    const days = (this.schedule.isByMinute ? chosenMinutes : chosenDays)(this.terms, start, end);
    if (days instanceof Obstacle) return days;
    if (!this.schedule.canHold(days)) return tooLong;
    return this.offerFor(days) ?? this.lackOfCopy();
  }

  private offerFor(days: LoanDays): Offer | undefined {
    const { occupancy, wishes } = this;
    const from = wishes.isOut ? occupancy.present : days.from;
    const found = occupancy.allocate({ from, until: this.schedule.lastTaken(days.until) }, wishes);
    return found && { days, copy: found.copy, moves: found.moves };
  }

  private lackOfCopy(): Obstacle {
    const { copy } = this.wishes;
    if (copy === undefined) return noCopyFree;
    if (copy < 1 || copy > this.occupancy.copies) return new Obstacle('no such copy', `There is no copy ${copy}`);
    return new Obstacle('no copy is free', `Copy ${copy} is not free`);
  }

  /**
   * The first day to be had: the wanted one, the alternate, those round the wanted one, those round the alternate.
   * If there is none, what stood in the way of the wanted one.
   */
  best(wanted: number | undefined, alternate: number | undefined, withinDays: number): Choice | Obstacle {
    const first = wanted === undefined ? undefined : this.on(wanted);
    if (typeof first === 'object') return { offer: first, outcome: 'exact' };
    const found =
      this.attempt(alternate, 'alternate') ??
      this.around(wanted, withinDays, 'near') ??
      this.around(alternate, withinDays, 'nearAlternate');
    if (found) return found;
    if (first === undefined) return noDates;
    return first === 'no copy is free' ? this.lackOfCopy() : obstacleFor[first];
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
