import { datePart, datetimeOf } from '../values/times.js';

/** Asked anew for each group of requests, so that a desk left running sees the date change. */
export interface Clock {
  today(): number;
  /** The minute within today. Without it, it is always 00:00. */
  now?(): number;
}

/** Reads the clock once, so that the day and the minute agree even at midnight. */
export function readClock(clock: Clock): { today: number; now: number } {
  const now = clock.now?.() ?? datetimeOf(clock.today(), 0);
  return { today: datePart(now), now };
}
