/**
 * All that the pages ask of the runtime. Everything in and out is plain JSON, so the
 * same pages work over a worker's messages and over HTTP. A question that cannot be answered throws a CarrelError.
 */
import type { ReportFormat } from '../printing/format-names.js';
import type { Answer, AnswerRow } from '../transactions/answers.js';
import type { HistoryQuestion, PastPage, UndoQuestion } from './history-views.js';
import type { Outline } from './outline-views.js';
import type { RecordAddress, RecordLink, ShownRecord } from './record-views.js';
import type {
  FindQuery,
  FoundGroup,
  Identified,
  TableFileQuery,
  TablePage,
  TableQuery,
  TableSelection,
} from './table-views.js';
import type { Timeline, TimelineQuery } from './timeline-views.js';

export type { RecordAddress, RecordLink, ShownRecord };

export interface Views {
  outline(): Promise<Outline>;
  pulse(): Promise<Pulse>;
  run(request: RunRequest): Promise<Ran>;
  records(query: RecordQuery): Promise<RecordPage>;
  record(query: RecordAddress): Promise<WholeRecord>;
  table(query: TableQuery): Promise<TablePage>;
  count(selection: TableSelection): Promise<{ readonly count: number }>;
  tableFile(query: TableFileQuery): Promise<SavedFile>;
  identify(query: FindQuery): Promise<readonly Identified[]>;
  find(query: FindQuery): Promise<readonly FoundGroup[]>;
  timeline(query: TimelineQuery): Promise<Timeline>;
  report(query: ReportQuery): Promise<ReportFile>;
  history(query: HistoryQuestion): Promise<PastPage>;
  undo(request: UndoQuestion): Promise<Ran>;
}

/** What each question names, and so what the caller must be granted. The rest answer with only what is granted. */
export const viewSubjects = {
  outline: undefined,
  pulse: undefined,
  run: 'transaction',
  records: 'file',
  record: 'file',
  table: 'file',
  count: 'file',
  tableFile: 'file',
  identify: undefined,
  find: undefined,
  timeline: 'file',
  report: 'report',
  history: 'duty',
  undo: 'duty',
} as const satisfies Record<keyof Views, string | undefined>;

export const viewMethods = Object.keys(viewSubjects) as (keyof Views)[];

/** Each mark differs from the one before whenever its subject may have changed. */
export interface Pulse {
  readonly definition: string;
  readonly records: string;
  readonly today: string;
}

export interface RunRequest {
  readonly name: string;
  readonly with: Readonly<Record<string, unknown>>;
  /** For a file's `change`: what some fields are believed to hold, or null. It is refused if one of them does not. */
  readonly expected?: Readonly<Record<string, unknown>>;
  /** Makes it safe to send again. */
  readonly requestId?: string;
}

export interface Ran {
  readonly answer: Answer;
  /** Each row as a terminal shows it. */
  readonly lines: readonly string[];
  /** For each line, whether the definition worded it with `as`. */
  readonly areSentences: readonly boolean[];
  /** The first hundred. */
  readonly changes: readonly Change[];
  /** Its number in the history, if it has an entry there. */
  readonly entry?: number;
}

export interface WholeRecord {
  /** Left out where there is no such record. */
  readonly record?: ShownRecord;
  /** Where the record was imported from MARC and kept: that record with the edits made since, as an export gives it. */
  readonly marc?: ShownMarc;
}

export interface ShownMarc {
  readonly leader: string;
  /** A control field has a `value`. Any other has two `indicators`, in which a space is a blank, and `subfields`. */
  readonly fields: readonly {
    readonly tag: string;
    readonly value?: string;
    readonly indicators?: string;
    readonly subfields: readonly { readonly code: string; readonly value: string }[];
  }[];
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

export interface ReportQuery {
  readonly name: string;
  readonly with?: Readonly<Record<string, unknown>>;
  readonly format: ReportFormat;
  /** For a preview in text or HTML: stop after this many. */
  readonly pages?: number;
}

export interface SavedFile {
  readonly fileName: string;
  readonly mediaType: string;
  readonly content: string;
  readonly isBase64: boolean;
}

export interface ReportFile extends SavedFile {
  /** False where `pages` left some out. */
  readonly complete: boolean;
  /** Such as of characters that no font has. */
  readonly warnings: readonly string[];
}
