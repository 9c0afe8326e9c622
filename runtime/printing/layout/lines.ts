/**
 * Places the values of one line, from left to right and never backwards, by the rules of the Durham PRINT program.
 * Values that lie side by side form a band, which is as deep as the deepest of them.
 */
import type { Placement, Symbology } from '../../tables/reports.js';
import { columnsOf, textOf, type Columns } from './columns.js';
import { longestWord, shorten, widestCharacter, wrap } from './wrapping.js';

export interface PlacedText {
  readonly text: string;
  readonly placement: Placement;
}

/** With no text in it, a line is blank. */
export type TextLine = readonly PlacedText[];

export interface Piece {
  /** Its first column, from 1. */
  readonly column: number;
  readonly text: Columns;
  readonly bold: boolean;
  /** One line of a barcode's bars, counting from 0. Its text is then spaces, as many as the barcode's place has. */
  readonly bars?: { readonly symbology: Symbology; readonly value: string; readonly line: number };
}

/** The width of a barcode's place, where it has no `stop`. */
const barcodeColumns = 30;

/** One line of print. Its pieces run from left to right, and do not overlap. */
export type PrintRow = readonly Piece[];

function lastColumn(row: PrintRow | undefined): number {
  const last = row?.at(-1);
  return last ? last.column + last.text.length - 1 : 0;
}

export function layLines(lines: readonly TextLine[], width: number, bold = false): PrintRow[] {
  const rows: Piece[][] = [];
  for (const line of lines) {
    const first = rows.length;
    const band = new Band(rows, width, bold);
    for (const { text, placement } of line) band.place(columnsOf(text), placement);
    if (rows.length === first) rows.push([]);
  }
  return rows;
}

class Band {
  private top: number;
  /** The rightmost column that the band's values have reached in any of their lines. */
  private end = 0;
  /** Where the band's first and latest values start; 0 before there is one. */
  private left = 0;
  private latest = 0;

  constructor(
    private readonly rows: Piece[][],
    private readonly width: number,
    private readonly bold: boolean,
  ) {
    this.top = rows.length;
  }

  place(text: Columns, placement: Placement): void {
    if (text.length === 0) return this.placeNothing(placement);
    const widest = widestCharacter(text);
    const stop = Math.max(Math.min(placement.stop ?? this.width, this.width), widest);
    const lastStart = stop - widest + 1;
    const start = this.startOf(text, placement, stop, lastStart);
    this.left ||= start;
    this.latest = start;
    if (placement.barcode) {
      const last = placement.stop === undefined ? Math.min(stop, start + barcodeColumns - 1) : stop;
      return this.placeBarcode(text, placement.barcode, start, last);
    }

    const { rows, top } = this;
    const wanted = Math.min(placement.continue ?? start, lastStart);
    const indent = placement.gap === undefined ? wanted : Math.max(wanted, start);
    // A wrapped line reaches back to the left only where no earlier value is in its way.
    const from = (line: number): number =>
      line === 0 || (indent < start && rows[top + line]?.length && lastColumn(rows[top + line]) >= indent - 1)
        ? start
        : indent;
    const room = (line: number): number => stop - from(line) + 1;
    const lines = placement.shorten ? shorten(text, room, placement.shorten) : wrap(text, room);
    lines.forEach((part, line) => {
      const column = placement.right ? stop - part.length + 1 : from(line);
      const row = (rows[top + line] ??= []);
      if (part.length === 0) return;
      row.push({ column, text: part, bold: this.bold });
      this.end = Math.max(this.end, column + part.length - 1);
    });
  }

  /** A barcode takes all of its place, since the blank on each side of its bars is part of it. */
  private placeBarcode(text: Columns, barcode: NonNullable<Placement['barcode']>, start: number, stop: number): void {
    const { rows, top, bold } = this;
    const { symbology, lines } = barcode;
    const room = stop - start + 1;
    const value = textOf(text);
    for (let line = 0; line < lines; line++) {
      (rows[top + line] ??= []).push({ column: start, text: ' '.repeat(room), bold, bars: { symbology, value, line } });
    }
    wrap(text, () => room).forEach((part, line) => {
      const row = (rows[top + lines + line] ??= []);
      if (part.length > 0) row.push({ column: start + Math.floor((room - part.length) / 2), text: part, bold });
    });
    this.end = Math.max(this.end, stop);
  }

  /** Moves down to a new band where the value cannot start in this one. */
  private startOf(text: Columns, placement: Placement, stop: number, lastStart: number): number {
    const { at, gap } = placement;
    if (gap === undefined) {
      const start = Math.min(at ?? 1, lastStart);
      if (start <= this.end) this.moveDown();
      return start;
    }
    const start = Math.max(this.end + gap + 1, at ?? 1);
    const room = stop - start + 1;
    if (text.length <= room) return start;
    // Pushed so far right that its words would be broken, it is better off below. One that is shortened need not be.
    const below = Math.min(at ?? placement.continue ?? (this.left || start), lastStart);
    if (start <= lastStart && (below >= start || placement.shorten || longestWord(text) <= room)) return start;
    this.moveDown();
    return below;
  }

  /** An empty value keeps its column, so that what follows it does not slide left, but it adds no gap and no line. */
  private placeNothing({ at, gap }: Placement): void {
    if (at === undefined) return;
    if (gap === undefined && at <= this.latest && at <= this.end) this.moveDown();
    this.end = Math.max(this.end, at - 1);
    this.left ||= at;
  }

  private moveDown(): void {
    this.top = this.rows.length;
    this.end = this.left = this.latest = 0;
  }
}
