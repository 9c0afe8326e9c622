/** Print layouts. Columns count from 1, in display columns. */
import type { Filing } from './descriptors.js';
import type { ValueType } from '../values/constraints.js';
import type { Aggregate, Expression, Query, Typed } from './expressions.js';
import type { LabelSheet, Paper } from './paper.js';

export const symbologies = ['code128', 'code39', 'codabar'] as const;
export type Symbology = (typeof symbologies)[number];

/** Where a value goes. It has `at`, `gap`, or both: then it starts at whichever is further right (`gap n tab m`). */
export interface Placement {
  readonly at?: number;
  /** Clear columns after the end of the value before. */
  readonly gap?: number;
  /** Where wrapped lines start; by default, where the value does. */
  readonly continue?: number;
  /** The last column; by default, the page's. */
  readonly stop?: number;
  /** The value ends at `stop`. */
  readonly right?: boolean;
  /** Keep to this many lines, by dropping the end or the middle. */
  readonly shorten?: { readonly how: 'cut' | 'contract'; readonly lines: number };
  /** The value is drawn as bars of this many lines, and written beneath them. */
  readonly barcode?: { readonly symbology: Symbology; readonly lines: number };
}

export interface Cell extends Typed, Placement {
  /** A column heading for CSV: the field's name, or else the expression as written. */
  readonly name: string;
}

/** One line, which grows where its values wrap. With no cells it is blank. */
export interface Line {
  readonly kind: 'line';
  readonly when?: Expression;
  readonly cells: readonly Cell[];
}

/** Lines for each of a selection, such as the details of the entry's header. */
export interface Repetition {
  readonly kind: 'for';
  readonly query: Query;
  readonly body: readonly EntryPart[];
}

/** A `let` in a repetition, which the parts after it see. */
export interface Binding {
  readonly kind: 'let';
  readonly slot: number;
  readonly value: Expression;
}

export type EntryPart = Line | Repetition | Binding;

/** A run of consecutive entries with equal `by`. Headings see its first record, totals its last. Outermost first. */
export interface Group {
  readonly by: readonly Typed[];
  readonly newPage: boolean;
  readonly headings: readonly Line[];
  readonly totals: readonly Line[];
}

/** A figure gathered over entries. While a total prints, `slot` holds it for that group, or for the whole report. */
export interface Accumulator {
  readonly slot: number;
  readonly aggregate: Aggregate;
  readonly value?: Expression;
}

export interface Parameter {
  readonly name: string;
  readonly slot: number;
  readonly type: ValueType;
  readonly filing?: Filing;
  readonly optional: boolean;
  /** A step or its default may give it a fraction. */
  readonly fractions?: boolean;
  /** May use `today` and earlier parameters. */
  readonly default?: Expression;
  readonly doc?: string;
  readonly label?: string;
}

export interface PageShape {
  readonly lines: number;
  readonly columns: number;
  /** Columns of entries, side by side. */
  readonly across: number;
  /** By default, A4. */
  readonly paper?: Paper;
  /** Each entry has a label to itself, and `lines` and `columns` are those of one label. */
  readonly labels?: LabelSheet;
}

/** Every report on labels has a parameter of this name: the label to start from on the first sheet, counting from 1. */
export const firstLabelName = 'firstLabel';

/** Clear columns between two columns of entries. */
export const gutterColumns = 2;

export function entryColumns({ columns, across }: PageShape): number {
  return Math.floor((columns - gutterColumns * (across - 1)) / across);
}

export interface ReportTable {
  readonly name: string;
  readonly doc?: string;
  readonly label?: string;
  readonly parameters: readonly Parameter[];
  /** Its source is a whole file's headers or details, and it has no limit. */
  readonly query: Query;
  /** The `let`s, in order. Worked out for each record before the query's `where` and `order`, which may use them. */
  readonly lookups: readonly { readonly slot: number; readonly value: Expression }[];
  readonly page: PageShape;
  /** At the top of every page, across its whole width. They see parameters and the page number, but no record. */
  readonly headings: readonly Line[];
  readonly groups: readonly Group[];
  readonly entry: readonly EntryPart[];
  /** Blank lines between entries. */
  readonly spacing: number;
  /** At the end. They see parameters and accumulators, but no record. */
  readonly totals: readonly Line[];
  readonly accumulators: readonly Accumulator[];
  /** Holds `pageNumber`, which only page headings see. */
  readonly pageNumberSlot: number;
  /** Holds `filedUnder`: the value of the first sort key that this entry is filed under. */
  readonly filedUnderSlot: number;
  readonly slots: number;
}

/** A `--where` expression over one kind of record, which it finds in slot 0. */
export interface Filter {
  readonly where: Expression;
  readonly slots: number;
}
