/** The rows of a grid that are records: those under its headings, without totals or any table that follows. */
import { quoted } from '../../values/value.js';
import { cellText, isBlank } from '../cells/text.js';
import { listed, type InputCell, type RawRecord, type WrittenParts } from '../format.js';
import type { DecimalMark, ReadOptions } from '../options.js';
import { filledCells } from './heading-row.js';
import { distinctHeadings, looseHeading } from './headings.js';
import { TableEnd } from './stacked.js';
import { looksLikeTotals, sumsTheRest } from './totals.js';

/** One way to see an input as rows: split by one separator, or one sheet. */
export interface Grid {
  readonly unit: string;
  readonly extension: string;
  readonly usualMark?: DecimalMark;
  /** Separators alone keep cells in their columns, so a row of the wrong length is suspect. */
  readonly separator?: string;
  /** Said if this grid is chosen. */
  readonly note?: string;
  readonly sample: readonly RawRecord[];
  rows(): AsyncIterable<readonly RawRecord[]>;
  write(rows: AsyncIterable<readonly (readonly InputCell[])[]>): WrittenParts;
}

export class HeadedGrid {
  readonly headings: readonly string[];
  /** The place of the headings, or 0. */
  readonly start: number;
  private readonly fewestCells: number;
  /** The first heading, which is compared with the first cell of every row. */
  private readonly firstHeading: string;
  private hasRepeatedHeadings = false;

  constructor(
    readonly grid: Grid,
    readonly headingRow: RawRecord,
    private readonly options: ReadOptions,
  ) {
    this.start = options.heading === 0 ? 0 : headingRow.place;
    const { sample, separator, unit } = grid;
    this.firstHeading = cellText(headingRow.cells[0]);
    const below = this.ownRows(sample, new TableEnd(filledCells(headingRow).length));
    const texts = headingRow.cells.map((cell) => (this.start ? cellText(cell) : ''));
    const named = texts.findLastIndex((text) => text !== '') + 1;
    const used = Math.max(named, ...below.map(({ cells }) => cells.findLastIndex((cell) => !isBlank(cell)) + 1));
    const width = separator ? Math.min(used, texts.length) : used;
    this.headings = distinctHeadings(Array.from({ length: width }, (_, at) => texts[at] ?? ''));

    // Some programs leave off empty cells at the end of a row, and editors strip tabs there. Otherwise a cell is lost.
    const short = below.filter(({ cells }) => cells.length < named).length;
    const ragged = !separator || separator === '\t' || (short > 1 && short >= below.length / 5);
    this.fewestCells = ragged ? 0 : named;

    if (grid.note) options.note?.(grid.note);
    if (options.heading === undefined && sample.some((row) => row.place < this.start && filledCells(row).length > 0)) {
      options.note?.(`the headings are taken from ${unit} ${this.start}, and what is above them is left out`);
    }
  }

  async *records(): AsyncIterable<readonly RawRecord[]> {
    let held: RawRecord | undefined;
    for await (const records of this.allRecords()) {
      if (records.length === 0) continue;
      if (held) records.unshift(held);
      held = looksLikeTotals(records[records.length - 1]) ? records.pop() : undefined;
      yield records;
    }
    if (!held) return;
    const isTotals = await sumsTheRest(held, this.allRecords());
    if (isTotals) this.options.note?.(`${this.grid.unit} ${held.place} is a row of totals, and is left out`);
    else yield [held];
  }

  async *rowsAt(places: ReadonlySet<number>): AsyncIterable<(readonly InputCell[])[]> {
    for await (const rows of this.grid.rows()) {
      yield rows.filter(({ place }) => place === this.start || places.has(place)).map(({ cells }) => cells);
    }
  }

  private async *allRecords(): AsyncIterable<RawRecord[]> {
    const end = new TableEnd(this.headings.length);
    for await (const rows of this.grid.rows()) {
      yield this.ownRows(rows, end).map((row) => this.checked(row));
      if (this.hasRepeatedHeadings) this.options.note?.('the headings come again further down, and are left out there');
      if (end.next) return this.noteNextTable(end.next);
    }
    const rest: RawRecord[] = [];
    end.release(rest);
    yield rest.map((row) => this.checked(row));
  }

  private ownRows(rows: readonly RawRecord[], end: TableEnd): RawRecord[] {
    const records: RawRecord[] = [];
    for (const row of rows) {
      if (row.place <= this.start) continue;
      if (row.cells.every(isBlank)) end.gap(records);
      else if (this.repeatsHeadings(row)) this.hasRepeatedHeadings = true;
      else if (this.start === 0) records.push(row);
      else end.take(row, records);
      if (end.next) break;
    }
    return records;
  }

  private checked(row: RawRecord): RawRecord {
    const fault = row.fault || row.cells.length === this.headings.length ? undefined : this.lengthFault(row.cells);
    return fault ? { ...row, fault } : row;
  }

  private noteNextTable(headings: RawRecord): void {
    const found = `${this.grid.unit} ${headings.place} starts another table, headed ${listed(filledCells(headings), 4)}`;
    this.options.note?.(
      `${found}. It and all below it are left out. To read that table, use --heading ${headings.place}`,
    );
  }

  /** As where files have been joined, or a listing is headed on every page. */
  private repeatsHeadings({ cells }: RawRecord): boolean {
    const own = this.headingRow.cells;
    if (cellText(cells[0]).length !== this.firstHeading.length || this.start === 0 || own.length < 2) return false;
    const isSame = (at: number): boolean => looseHeading(cellText(cells[at])) === looseHeading(cellText(own[at]));
    const isLikely = cellText(cells[0]).toLowerCase() === this.firstHeading.toLowerCase();
    return isLikely && [...own.keys(), ...cells.keys()].every(isSame);
  }

  private lengthFault(cells: readonly InputCell[]): string | undefined {
    const width = this.headings.length;
    if (cells.length < this.fewestCells) return `there are ${width} headings, and this line has only ${cells.length}`;
    const extra = cells.find((cell, at) => at >= width && !isBlank(cell));
    if (extra === undefined) return undefined;
    const { separator } = this.grid;
    const advice = separator ? `. A value that holds ${quoted(separator)} needs double quotes round it` : '';
    return `${quoted(cellText(extra))} lies beyond the last of the ${width} headings${advice}`;
  }
}
