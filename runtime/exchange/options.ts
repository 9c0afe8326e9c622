import type { FormatName } from './format-names.js';

export const dateOrders = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof dateOrders)[number];

export const decimalMarks = ['point', 'comma'] as const;
export type DecimalMark = (typeof decimalMarks)[number];

/** How to read a file. Whatever is left out is found from the file itself. */
export interface ReadOptions {
  readonly format?: FormatName;
  /** Such as `utf-8`, `windows-1250`, `cp850` or, for MARC, `marc-8`. */
  readonly encoding?: string;
  /** What parts the cells of a line. */
  readonly separator?: string;
  /** False where a double quote is ordinary text, even at the start of a cell. True where quotes round a cell are no part of it. */
  readonly quotes?: boolean;
  /** The line or row that holds the headings, from 1. With 0 there is none, and columns follow the fields' order. */
  readonly heading?: number;
  /** A workbook's sheet, by its name or its position from 1. */
  readonly sheet?: string;
  /** How to read 01/02/2024. */
  readonly dateOrder?: DateOrder;
  /** Two-digit years lie in the hundred years that start with this one. */
  readonly yearsFrom?: number;
  /** YYYY-MM-DD. Without `yearsFrom`, the two-digit year of a field's `typed` picture is the one nearest to it. */
  readonly today?: string;
  /** How to read 1,234 and 1.234. */
  readonly decimal?: DecimalMark;
  /** Hears of columns left unused and of guesses that are worth checking, each once. */
  readonly note?: (message: string) => void;
  readonly progress?: (bytesRead: number) => void;
}
