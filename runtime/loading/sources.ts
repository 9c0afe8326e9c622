/** What a bulk load reads its rows from. */
import type { CopyKind } from '../records/copies.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Row } from '../values/value.js';

export interface SourceRow {
  readonly place: number;
  /** Each value fits its field, unless there are `faults`. */
  readonly row: Row;
  readonly faults?: readonly { readonly field?: string; readonly reason: string }[];
  /** The load gives them the row's keys. They are stored with the row, or skipped with it. */
  readonly copies?: readonly Row[];
  /** Rows that have the same are one record. The first good one is stored, and the others only add their copies. */
  readonly identity?: string;
}

export interface RowSource {
  readonly kind: RecordKind;
  /** The fields that take their defaults where they are absent. Left out, all of them do. */
  readonly defaulted?: readonly Field[];
  /** What the rows' copies are, if they can have any. Asked once reading has begun. */
  readonly copies?: CopyKind;
  /** A row that is stored already, just as it is, is no fault. Asked once the rows are read. */
  readonly mayBeStored?: boolean;
  /** May be called again, to start over without some bad rows. */
  rows(): AsyncIterable<readonly SourceRow[]>;
  /** The fields that a replaced record or copy keeps, since the rows say nothing of them. Asked once the rows are read. */
  lacking?(kind: RecordKind): readonly Field[];
  /** `line 7`. */
  describe(place: number): string;
}

/** What one source gives, less the rows that are known so far to be bad. */
export interface SourceCount {
  records: number;
  copies: number;
}
