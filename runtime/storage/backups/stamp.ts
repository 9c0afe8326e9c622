/** When something was done, as backups and their journal record it. */
import { localInstant, nextInstant } from '../../values/times.js';

export interface Stamp {
  /** As `2027-01-12T09:30:05.250`: the library's date, which may have been fixed, and the computer's time of day. */
  readonly time: string;
  /** Milliseconds since 1970 by the computer's clock, whatever the library's has been fixed at. */
  readonly instant: number;
}

/** `today` is the date, where that has been fixed. */
export function stampNow(today?: string): Stamp {
  const instant = nextInstant();
  const time = localInstant(instant).slice(0, 'YYYY-MM-DDTHH:mm:ss.sss'.length);
  return { time: today === undefined ? time : today + time.slice(today.length), instant };
}

export function dayOf({ time }: Stamp): string {
  return time.slice(0, 'YYYY-MM-DD'.length);
}

export function toTheSecond({ time }: Stamp): string {
  return time.slice(0, 'YYYY-MM-DDTHH:mm:ss'.length);
}
