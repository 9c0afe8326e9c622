/** Entries as callers get them. These types are public. */
import type { JsonValue } from '../values/write.js';

/** As a transaction answers with it: an absent value is left out, and so is a hidden field. */
export type ShownRow = Record<string, JsonValue>;

export interface ShownChange {
  /** `Items` or `Items.Loan`. */
  readonly file: string;
  /** Null where the record was added. */
  readonly before: ShownRow | null;
  /** Null where the record was deleted. */
  readonly after: ShownRow | null;
}

export interface ShownEntry {
  readonly number: number;
  /** `2027-01-04T09:30:12.345+01:00`, or `2027-01-04T09:30` where the clock was fixed. */
  readonly time: string;
  readonly who: string | null;
  /** A transaction's name, or `undo`, `import`, `migrate` or `forget`. */
  readonly run: string;
  /** Where the history of a file or a record was asked for, only the changes to that. */
  readonly changes: readonly ShownChange[];
  /** How many more records it changed, if any. */
  readonly otherChanges?: number;
  /** Stands in for the changes, where they were too many to keep. Such an entry cannot be undone. */
  readonly summary?: readonly { readonly file: string; readonly records: number }[];
  /** What an import read, or a migration altered. */
  readonly note?: string;
  readonly undoes?: number;
  readonly undoneBy?: number;
  /** Some of its records or values have been erased, so it cannot be undone. */
  readonly partlyForgotten?: true;
}

export interface HistoryPage {
  /** Newest first. */
  readonly entries: readonly ShownEntry[];
  /** The `before` of the next page, if there is one. */
  readonly next?: number;
}

export interface Forgotten {
  /** How many entries of the history held the record, or named it. */
  readonly entries: number;
  /** The records that are stored now and are this one, are its details, or name it. They have not been touched. */
  readonly stillStored: readonly { readonly file: string; readonly records: number }[];
}
