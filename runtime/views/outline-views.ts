/** What a definition offers one caller, in the terms that the pages need. */
import type { ReportFormat } from '../printing/format-names.js';
import type { ValueKind } from '../values/constraints.js';

export interface Outline {
  readonly system: string;
  readonly doc?: string;
  readonly today: string;
  /** The declared transactions, and then each file's maintenance. */
  readonly transactions: readonly TransactionOutline[];
  readonly files: readonly FileOutline[];
  readonly reports: readonly ReportOutline[];
  readonly reportFormats: readonly ReportFormat[];
  /** The caller may save a table as a spreadsheet. */
  readonly mayExport: boolean;
  /** Both are false where the system keeps no history. */
  readonly maySeeHistory: boolean;
  readonly mayUndo: boolean;
}

/** Values are spelt as they would be typed. */
export interface FieldOutline {
  readonly name: string;
  /** What people are shown in place of the name. Files, transactions and reports have one too. */
  readonly label: string;
  readonly kind: ValueKind;
  readonly optional: boolean;
  readonly doc?: string;
  /** Set for a repeated field: what parts its values. */
  readonly separator?: string;
  /** The most characters or digits. */
  readonly length?: number;
  readonly places?: number;
  readonly range?: readonly [low: string, high: string];
  readonly choices?: readonly { readonly value: string; readonly meaning?: string }[];
  readonly default?: string;
  readonly auto?: boolean;
  /** It has no value to be seen, and is typed unseen. */
  readonly isHidden?: boolean;
  /** As the input of a transaction: it stays from one run to the next. */
  readonly isGiven?: boolean;
  /** A date picture that may be typed. */
  readonly picture?: string;
  /** The value is a key of a record of `file`. The fields `after` give the keys that come before it. */
  readonly names?: { readonly file: string; readonly after: readonly string[] };
}

export interface TransactionOutline {
  readonly name: string;
  readonly label: string;
  readonly doc?: string;
  /** `17-73`. Maintenance has none. */
  readonly code?: string;
  /** `Items`, or for maintenance perhaps `Items.Loan`. */
  readonly file: string;
  readonly inputs: readonly FieldOutline[];
  /** The columns that its answers may have. */
  readonly columns: readonly ColumnOutline[];
  /** The records that it can be run on. */
  readonly takes: readonly Taking[];
  /** It reserves a copy in `file`. Where inputs plainly give the title's keys and the day or range wanted, these are they. */
  readonly books?: {
    readonly file: string;
    readonly title?: readonly string[];
    readonly day?: string;
    readonly range?: RangeInputs;
  };
  /** It can store something. One that cannot is safe to run twice, and needs no request id. */
  readonly writes: boolean;
  /** The inputs that are keys of the stored records that it changes. */
  readonly changedKeys: readonly string[];
  readonly deletes: readonly Deletion[];
  /** Deleting is its purpose, and not just part of other work, as the end of a loan is part of a return. */
  readonly asksFirst: boolean;
}

export interface ColumnOutline extends Pick<FieldOutline, 'name' | 'label' | 'kind' | 'places' | 'choices'> {
  /** It is the only key of this file. */
  readonly keyOf?: string;
}

/** How a record fills in a transaction or a report: each input, with the field of the record that gives its value. */
export interface Taking {
  readonly file: string;
  readonly inputs: readonly (readonly [input: string, field: string])[];
}

/** The input that gives a date or a datetime, or else the two that give a datetime's day and time. */
export interface MomentInputs {
  readonly whole?: string;
  readonly date?: string;
  readonly time?: string;
}

export interface RangeInputs {
  readonly start: MomentInputs;
  readonly end: MomentInputs;
}

/** A record, or several of one file, that a transaction can delete. */
export interface Deletion {
  /** Left out where the caller may not read the file. */
  readonly file?: string;
  /** The inputs that give the record's keys. Left out where the steps work out which record it is. */
  readonly keys?: readonly string[];
}

export interface FileOutline {
  /** `Items` or `Items.Loan`. */
  readonly name: string;
  readonly label: string;
  readonly doc?: string;
  /** For details, their label where it is plain whose they are. */
  readonly shortLabel?: string;
  /** For details, the file of their headers. */
  readonly header?: string;
  readonly keys: readonly string[];
  /** The field that holds a record's title or name. */
  readonly knownBy?: string;
  /** Keys included, hidden fields not. */
  readonly fields: readonly FieldOutline[];
  /** Each of these records has a timeline. */
  readonly booked: boolean;
  /** A declared transaction adds its records, so adding one by hand would pass by that transaction's rules. */
  readonly isWrittenByTasks: boolean;
  /** The fields by which other records refer to one of these, in the order of its keys. Its details come first. */
  readonly referrers: readonly Referrer[];
}

export interface Referrer {
  readonly file: string;
  readonly fields: readonly string[];
  /** At most one record can refer to each. */
  readonly isOneToOne: boolean;
}

export interface ReportOutline {
  readonly name: string;
  readonly label: string;
  readonly doc?: string;
  readonly parameters: readonly FieldOutline[];
  readonly columns: number;
  readonly takes: readonly Taking[];
}
