/**
 * What daily work has left for the staff, as JSON. The routes need the duty `printouts`.
 *
 *   GET  /printouts                    a PrintoutList
 *   GET  /printouts/:id?format=html    the printout itself, ready to print: `text` (the default), `html` or `pdf`
 *   POST /printouts/:id/collected      takes a Collecting, and gives the Printout as it now is
 *
 * Days are written as 2027-01-04, and moments as 2027-01-04T21:00, by the library's clock.
 */

export interface Printout {
  /** Never given twice. A later printout has a higher number. */
  readonly id: number;
  /** A report that the work printed, the rows of its answer, or why it was not done. */
  readonly kind: 'report' | 'answer' | 'failure';
  /** The label of the report or, for an answer or a failure, of the transaction. */
  readonly title: string;
  readonly transaction: string;
  /** The day that the work was for. Where the server was catching up, that is before `made`. */
  readonly day: string;
  readonly made: string;
  /** The last day on which it is kept. */
  readonly keptUntil: string;
  readonly pages: number;
  /** For a failure: why. */
  readonly message?: string;
  readonly collected?: { readonly at: string; readonly who?: string };
}

/** A transaction that runs each day. */
export interface DailyWork {
  readonly transaction: string;
  readonly label: string;
  /** Such as 21:00. */
  readonly time: string;
  /** The latest day for which it has run, whether or not it succeeded. */
  readonly lastDay?: string;
  /** When it is next due. A moment in the past means that it is behind. */
  readonly next: string;
}

export interface PrintoutList {
  /** Newest first. */
  readonly printouts: readonly Printout[];
  readonly work: readonly DailyWork[];
}

export interface Collecting {
  /** False puts it back among those that are waiting. By default, true. */
  readonly collected?: boolean;
}
