/**
 * All that the forms, records, timeline and reports ask of the runtime. Everything in and out is plain JSON, so the
 * same pages work over a worker's messages and over HTTP. A question that cannot be answered throws a CarrelError.
 */
import type { Objection } from '../booking/calendar.js';
import type { ObstacleKind } from '../booking/obstacles.js';
import type { ReportFormat } from '../printing/format-names.js';
import type { ValueKind } from '../values/constraints.js';
import type { Answer, AnswerRow } from '../transactions/answers.js';

export interface Views {
  outline(): Promise<Outline>;
  run(request: RunRequest): Promise<Ran>;
  records(query: RecordQuery): Promise<RecordPage>;
  timeline(query: TimelineQuery): Promise<Timeline>;
  report(query: ReportQuery): Promise<ReportFile>;
}

export const viewMethods = ['outline', 'run', 'records', 'timeline', 'report'] as const satisfies (keyof Views)[];

export interface Outline {
  readonly system: string;
  readonly doc?: string;
  readonly today: string;
  /** The declared transactions, and then each file's maintenance. */
  readonly transactions: readonly TransactionOutline[];
  readonly files: readonly FileOutline[];
  readonly reports: readonly ReportOutline[];
  readonly reportFormats: readonly ReportFormat[];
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
  readonly columns: readonly { readonly name: string; readonly label: string }[];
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
  /** For details, the file of their headers. */
  readonly header?: string;
  readonly keys: readonly string[];
  /** The field that holds a record's title or name. */
  readonly knownBy?: string;
  /** Keys included, hidden fields not. */
  readonly fields: readonly FieldOutline[];
  /** Each of these records has a timeline. */
  readonly booked: boolean;
}

export interface ReportOutline {
  readonly name: string;
  readonly label: string;
  readonly doc?: string;
  readonly parameters: readonly FieldOutline[];
  readonly columns: number;
}

export interface RunRequest {
  readonly name: string;
  readonly with: Readonly<Record<string, unknown>>;
  /** Makes it safe to send again. */
  readonly requestId?: string;
}

export interface Ran {
  readonly answer: Answer;
  /** Each row as a terminal shows it. */
  readonly lines: readonly string[];
  /** The first hundred. */
  readonly changes: readonly Change[];
}

export interface ShownRecord {
  /** Tells it from every other record. */
  readonly id: string;
  /** Empty where one of them is hidden. */
  readonly keys: readonly string[];
  /** What a person would call it: its title or name, or failing that its first few values. */
  readonly label: string;
  readonly values: AnswerRow;
}

export interface Change {
  readonly file: string;
  readonly how: 'added' | 'changed' | 'deleted';
  /** As it now stands or, if deleted, as it was. */
  readonly record: ShownRecord;
  /** The fields that were changed, each with what it held. Null stands for no value. */
  readonly before: Readonly<Record<string, AnswerRow[string] | null>>;
}

export interface RecordQuery {
  readonly file: string;
  /** Only the records whose first keys are these. */
  readonly under?: readonly string[];
  /** Finds a key, then the starts of indexed text, then any record that holds all of its words. */
  readonly search?: string;
  /** The search finds only the records whose title or name has each of its words as a whole word. */
  readonly byName?: boolean;
  /** The `next` of the page before. */
  readonly after?: string;
  /** 50 by default, and at most 200. */
  readonly limit?: number;
}

export interface RecordPage {
  readonly records: readonly ShownRecord[];
  /** There may be more. The work for a page is bounded, so a short or empty page can have a `next` too. */
  readonly next?: string;
}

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

export interface ReportQuery {
  readonly name: string;
  readonly with?: Readonly<Record<string, unknown>>;
  readonly format: ReportFormat;
  /** For a preview in text: stop after this many. */
  readonly pages?: number;
}

export interface ReportFile {
  readonly fileName: string;
  readonly mediaType: string;
  /** In base 64 for a PDF. */
  readonly content: string;
  /** False where `pages` left some out. */
  readonly complete: boolean;
  /** Such as of characters that no font has. */
  readonly warnings: readonly string[];
}
