/**
 * The layout engine. Entries, group headings and totals are pushed in, and whole pages are taken out. It knows nothing
 * of records or expressions, and holds only what has not been taken.
 */
import { assert, CarrelError } from '../../errors.js';
import { entryColumns, gutterColumns, type PageShape } from '../../tables/reports.js';
import { layLines, type PrintRow, type TextLine } from './lines.js';

/** Blank rows at the foot are left out. */
export type Page = readonly PrintRow[];

export interface LayoutOptions {
  readonly page: PageShape;
  /** Blank lines between entries. */
  readonly spacing?: number;
  /** The lines at the top of a page. If it throws, nothing has changed and `takePage` may be called again. */
  readonly heading?: (pageNumber: number) => readonly TextLine[];
}

/** Rows that stay together if they can. */
interface RowGroup {
  readonly newPage: boolean;
  /** Blank rows above it, unless it opens a column. */
  readonly space: number;
  /** The headings of the groups that it starts. */
  readonly headings: readonly PrintRow[];
  readonly body: readonly PrintRow[];
  /** The headings of the groups that started earlier. */
  readonly repeated: readonly PrintRow[];
}

interface OpenGroup {
  readonly headings: readonly PrintRow[];
  readonly newPage: boolean;
  hasEntries: boolean;
}

/** An entry that must be split anyway starts in a column that has room for this many of its lines. */
const leastFirstLines = 2;

function blank(rows: number): PrintRow[] {
  return new Array<PrintRow>(rows).fill([]);
}

/** What a listing asks of pages and of sheets of labels alike. */
export type Layout = Pick<PageLayout, 'openGroup' | 'closeGroup' | 'entry' | 'end' | 'takePage'>;

export class PageLayout {
  private readonly width: number;
  private readonly groups: OpenGroup[] = [];
  /** How many of the open groups have had their headings queued, and those headings. */
  private headed = 0;
  private running: readonly PrintRow[] = [];
  private spaceOwed = 0;
  private ended = false;

  private queue: RowGroup[] = [];
  private next = 0;
  /** Rows of the next block, its headings included, that earlier columns have taken. */
  private rowsTaken = 0;
  private pages = 0;
  private open: { readonly heading: PrintRow[]; readonly columns: PrintRow[][] } | undefined;

  constructor(private readonly options: LayoutOptions) {
    this.width = entryColumns(options.page);
    assert(this.width > 0, 'a page with room for its columns');
  }

  /** Starts a group inside those that are open. Its headings print with whatever comes next. */
  openGroup(headings: readonly TextLine[], newPage = false): void {
    const rows = layLines(headings, this.width, true);
    this.groups.push({ headings: rows.length > 0 ? [...rows, []] : [], newPage, hasEntries: false });
  }

  /** Ends the innermost group. */
  closeGroup(totals: readonly TextLine[] = []): void {
    const group = this.groups.at(-1);
    assert(group, 'a group to close');
    if (totals.length > 0 || this.headed < this.groups.length) this.push(layLines(totals, this.width, true));
    if (totals.length > 0 && group.hasEntries) this.spaceOwed = 1;
    this.groups.pop();
    this.markHeaded();
  }

  entry(lines: readonly TextLine[]): void {
    if (lines.length === 0) return;
    this.push(layLines(lines, this.width));
    for (const group of this.groups) group.hasEntries = true;
  }

  /** Closes any groups that are open, and lets the last page go. */
  end(totals: readonly TextLine[] = []): void {
    while (this.groups.length > 0) this.closeGroup();
    this.spaceOwed = 1;
    if (totals.length > 0) this.push(layLines(totals, this.width, true));
    this.ended = true;
  }

  /** The next page that is complete, if there is one. A report with nothing in it still has one page. */
  takePage(): Page | undefined {
    const waiting = this.next < this.queue.length;
    if (!this.open && (waiting || (this.ended && this.pages === 0))) this.startPage();
    if (!this.open) return undefined;
    const { heading, columns } = this.open;
    const depth = this.options.page.lines - heading.length;
    while (this.next < this.queue.length) {
      const block = this.queue[this.next];
      if (block.newPage && this.rowsTaken === 0 && columns[0].length > 0) return this.finishPage(heading, columns);
      if (this.fill(columns.at(-1)!, depth, block)) this.next++;
      else if (columns.length < this.options.page.across) columns.push([]);
      else return this.finishPage(heading, columns);
    }
    this.queue = [];
    this.next = 0;
    return this.ended ? this.finishPage(heading, columns) : undefined;
  }

  private push(body: readonly PrintRow[]): void {
    const starting = this.groups.slice(this.headed);
    const headings = starting.flatMap((group) => group.headings);
    const newPage = starting.some((group) => group.newPage);
    const space = Math.max(this.options.spacing ?? 0, this.spaceOwed, headings.length > 0 ? 1 : 0);
    this.spaceOwed = 0;
    // Headings with nothing under them are a block of their own, without the blank row that would part them from it.
    const rows = body.length > 0 ? { headings, body } : { headings: [], body: headings.slice(0, -1) };
    if (rows.body.length > 0) this.queue.push({ newPage, space, ...rows, repeated: this.running });
    if (starting.length > 0) this.markHeaded();
  }

  private markHeaded(): void {
    this.headed = this.groups.length;
    this.running = this.groups.flatMap((group) => group.headings);
  }

  private startPage(): void {
    const { lines, columns } = this.options.page;
    const heading = layLines(this.options.heading?.(this.pages + 1) ?? [], columns, true);
    if (heading.length >= lines) {
      throw new CarrelError('input', `The page heading takes ${heading.length} lines, which fills a page of ${lines}.`);
    }
    if (heading.length > 0 && heading.length + 1 < lines) heading.push([]);
    this.pages++;
    this.open = { heading, columns: [[]] };
  }

  /** Puts into the column as much of the block as belongs there. Says whether that was all of it. */
  private fill(column: PrintRow[], depth: number, block: RowGroup): boolean {
    const { headings, body } = block;
    const size = headings.length + body.length;
    const tall = body.length > depth;
    if (column.length > 0) {
      const least = tall ? headings.length + leastFirstLines : size;
      if (column.length + block.space + least > depth) return false;
      column.push(...blank(block.space));
    } else {
      const fresh = this.rowsTaken === 0;
      const repeated = fresh ? block.repeated : [...block.repeated, ...headings];
      // Repeated headings are a courtesy, and give way where they would split an entry or crowd it out.
      const own = fresh ? headings.length : 0;
      if (repeated.length + own + (tall ? depth / 2 : body.length) <= depth) column.push(...repeated);
    }
    // An entry that fits a column, but not under its headings, is parted from them rather than split.
    const parted = !tall && size > depth && this.rowsTaken < headings.length;
    const last = Math.min(parted ? headings.length : size, this.rowsTaken + depth - column.length);
    for (let at = this.rowsTaken; at < last; at++) column.push(headings[at] ?? body[at - headings.length]);
    this.rowsTaken = last === size ? 0 : last;
    return last === size;
  }

  private finishPage(heading: readonly PrintRow[], [first, ...others]: readonly PrintRow[][]): Page {
    this.open = undefined;
    others.forEach((column, index) => {
      const shift = (index + 1) * (this.width + gutterColumns);
      column.forEach((row, at) => {
        first[at] = [...(first[at] ?? []), ...row.map((piece) => ({ ...piece, column: piece.column + shift }))];
      });
    });
    const rows = [...heading, ...first];
    return rows.slice(0, rows.findLastIndex((row) => row.length > 0) + 1);
  }
}
