/**
 * Lays out a sheet of labels as one page, in which each label is a block of lines and columns with a gutter after it.
 * Text is printed from that as it is; `formats/sheet.ts` moves each block to its label's place on the paper.
 */
import { labelsOnSheet, type LabelSheet } from '../../tables/paper.js';
import { gutterColumns, type PageShape } from '../../tables/reports.js';
import { quoted } from '../../values/value.js';
import { textOf } from './columns.js';
import type { Layout, Page } from './layout.js';
import { layLines, type Piece, type PrintRow, type TextLine } from './lines.js';

interface LabelOptions {
  readonly firstLabel: number;
  readonly warn?: (message: string) => void;
}

/** The lines and columns from the start of one label's block to that of the next. */
export function labelPitch({ lines, columns }: PageShape): { lines: number; columns: number } {
  return { lines: lines + 1, columns: columns + gutterColumns };
}

export class LabelLayout implements Layout {
  private readonly complete: Page[] = [];
  private rows: Piece[][] = [];
  /** How many labels of this sheet are used, or passed over. */
  private used: number;
  private sheets = 0;
  private overflows = 0;
  private firstOverflow = '';

  constructor(
    private readonly shape: PageShape,
    private readonly labels: LabelSheet,
    private readonly options: LabelOptions,
  ) {
    this.used = options.firstLabel - 1;
  }

  /** Labels have no headings or totals, so all that a group can do is to start a new sheet. */
  openGroup(_headings: readonly TextLine[], newPage = false): void {
    if (newPage && this.rows.length > 0) this.finishSheet();
  }

  closeGroup(): void {}

  /** An entry that is too tall for its label runs on to the next, so that no text is lost. */
  entry(lines: readonly TextLine[]): void {
    const { lines: depth, columns } = this.shape;
    const rows = layLines(lines, columns);
    if (rows.length === 0) return;
    const height = rows.findLastIndex((row) => row.length > 0) + 1;
    if (height > depth && this.overflows++ === 0) {
      const words = rows.flat().find((piece) => !piece.bars);
      this.firstOverflow = words ? textOf(words.text) : '';
    }
    for (let at = 0; at === 0 || at < height; at += depth) this.fillLabel(rows.slice(at, at + depth));
  }

  end(): void {
    if (this.rows.length > 0 || this.sheets === 0) this.finishSheet();
    if (this.overflows === 0) return;
    const others = this.overflows > 1 ? ` So did ${this.overflows - 1} more.` : '';
    this.options.warn?.(
      `The entry that starts ${quoted(this.firstOverflow)} has more than the ${this.shape.lines} lines of a label, ` +
        `and ran on to the next.${others} To keep a value to one line, write "cut 1 line" after it.`,
    );
  }

  takePage(): Page | undefined {
    return this.complete.shift();
  }

  private fillLabel(rows: readonly PrintRow[]): void {
    const pitch = labelPitch(this.shape);
    const top = Math.floor(this.used / this.labels.across) * pitch.lines;
    const shift = (this.used % this.labels.across) * pitch.columns;
    while (this.rows.length < top + rows.length) this.rows.push([]);
    rows.forEach((row, at) =>
      this.rows[top + at].push(...row.map((each) => ({ ...each, column: each.column + shift }))),
    );
    if (++this.used === labelsOnSheet(this.labels)) this.finishSheet();
  }

  private finishSheet(): void {
    this.complete.push(this.rows.slice(0, this.rows.findLastIndex((row) => row.length > 0) + 1));
    this.rows = [];
    this.used = 0;
    this.sheets++;
  }
}
