/** The questions and answers of tables and of the one box. Values are spelt as they would be typed. */
import type { ShownRecord } from './record-views.js';

/** A record passes if it meets all that is given. Of a list, any one value will do. */
export interface ColumnFilter {
  readonly field: string;
  readonly equal?: string;
  /** Words, each of which is somewhere in the value or in the name of the record that it refers to. */
  readonly contains?: string;
  /** Both ends are included. */
  readonly low?: string;
  readonly high?: string;
}

export interface TableSelection {
  readonly file: string;
  readonly search?: string;
  readonly filters?: readonly ColumnFilter[];
  /** Without one, a search gives the best first. */
  readonly order?: { readonly field: string; readonly descending?: boolean };
}

export const mostTablePages = 2000;

export interface TableQuery extends TableSelection {
  /** The first is 1. */
  readonly page?: number;
  /** Rows to a page: 50 by default, and at most 200. */
  readonly limit?: number;
}

export interface TablePage {
  readonly records: readonly ShownRecord[];
  readonly hasMore: boolean;
}

export interface TableFileQuery extends TableSelection {
  readonly columns: readonly string[];
  readonly format: 'csv' | 'xlsx';
}

export interface FindQuery {
  readonly text: string;
  /** The most records of each file. */
  readonly limit?: number;
}

export interface Identified {
  readonly record: ShownRecord;
  /** It was found by an `auto` number, which other files are likely to have too, and which nobody scans. */
  readonly isCounted: boolean;
}

export interface FoundGroup {
  readonly file: string;
  readonly records: readonly ShownRecord[];
  /** There may be more, which the file's own table would find. */
  readonly hasMore: boolean;
}
