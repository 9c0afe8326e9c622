/** What daily work has left for the staff, as JSON. Days are written as 2027-01-04, and moments as 2027-01-04T21:00. */
import type { Printout } from '../library/printouts.js';

export type { Printout };

/** A transaction that runs each day. */
export interface DailyWork {
  readonly transaction: string;
  readonly label: string;
  /** When it is next due. A moment in the past means that it is behind. */
  readonly next: string;
}

/** The answer to `GET /printouts`. */
export interface PrintoutList {
  /** Newest first. */
  readonly printouts: readonly Printout[];
  readonly work: readonly DailyWork[];
}

/** The answer to `GET /printouts/ID`. A form feed begins each page after the first. */
export interface PrintoutText {
  readonly printout: Printout;
  readonly text: string;
}
