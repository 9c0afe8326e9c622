import { datePart, datetimeOf, isoDatetime } from '../values/times.js';

/** Asked anew for each group of requests, so that a desk left running sees the date change. */
export interface Clock {
  today(): number;
  /** The minute within today. Without it, it is always 00:00. */
  now?(): number;
  /** Now to the millisecond, in ISO 8601 with the zone's offset. A clock that is fixed has none. */
  instant?(): string;
}

/** Reads the clock once, so that the day and the minute agree even at midnight. */
export function readClock(clock: Clock): { today: number; now: number } {
  const now = clock.now?.() ?? datetimeOf(clock.today(), 0);
  return { today: datePart(now), now };
}

/** The time of an entry in the history. */
export function timeOn(clock: Clock): string {
  return clock.instant?.() ?? isoDatetime(readClock(clock).now);
}
