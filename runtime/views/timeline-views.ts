/** The question and the answer of a title's timeline. */
import type { Objection } from '../booking/calendar.js';
import type { ObstacleKind } from '../booking/obstacles.js';
import type { ShownRecord } from './record-views.js';

export interface TimelineQuery {
  readonly file: string;
  /** The keys of the title. */
  readonly title: readonly string[];
  /** By default, the Monday of this week. A title that is booked by the minute shows this one day: by default, today. */
  readonly first?: string;
  /** 35 by default, and at most 366. */
  readonly days?: number;
  readonly calendar?: string;
  /** A range to give a verdict on. */
  readonly range?: ChosenRange;
}

/** Dates, or datetimes. */
export interface ChosenRange {
  readonly start: string;
  readonly end: string;
}

/** It has either the copy that the range would get, and how many other bookings would change copy, or a refusal. */
export interface RangeVerdict extends ChosenRange {
  readonly offer?: { readonly copy: number; readonly moves: number };
  readonly refused?: { readonly kind: ObstacleKind; readonly message: string };
}

export interface Timeline {
  readonly title: ShownRecord;
  readonly copies: number;
  /** One of `calendars`, unless there are none. */
  readonly calendar?: string;
  readonly calendars: readonly string[];
  readonly days: readonly TimelineDay[];
  readonly bookings: readonly TimelineBooking[];
  readonly isByMinute?: boolean;
  /** For a title that is booked from a start to an end: each day, or each part of the one day, as a range by itself. */
  readonly slots?: readonly RangeVerdict[];
  /** On the query's `range`. */
  readonly verdict?: RangeVerdict;
}

export interface TimelineDay {
  readonly date: string;
  readonly open: boolean;
  readonly ships: boolean;
  readonly returns: boolean;
  readonly exam: boolean;
  /** Why it cannot be the day of use of a new booking. */
  readonly refused?: Objection | 'no copy is free';
  /** What a booking for this day would get, and how many others would change copy for it. */
  readonly offer?: DaysOfUse & { readonly moves: number };
}

/** The days for which one use takes a copy. By the minute, they are datetimes. */
export interface DaysOfUse {
  readonly copy: number;
  readonly from: string;
  readonly use?: string;
  readonly return?: string;
  readonly until: string;
}

export interface TimelineBooking extends DaysOfUse {
  readonly record: ShownRecord;
  /** The name of the first record that it references, or failing that its keys. */
  readonly borrower?: string;
  readonly isOut?: boolean;
  readonly isOverdue?: boolean;
  readonly isPinned?: boolean;
  readonly isAtRisk?: boolean;
}
