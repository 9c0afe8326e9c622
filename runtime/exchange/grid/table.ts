/** Rows under headings: what delimited text and workbooks have in common. */
import type { RecordKind } from '../../records/record-kind.js';
import { splitList } from '../../values/lists.js';
import { quoted } from '../../values/value.js';
import { cellText, isBlank } from '../cells/text.js';
import {
  inputError,
  isRequired,
  listed,
  type InputCell,
  type CellSource,
  type WrittenParts,
  type RawRecord,
  type FormatReader,
} from '../format.js';
import type { Input } from '../input.js';
import type { DecimalMark, ReadOptions } from '../options.js';
import { filledCells, findHeadingRow, looksLikeValues } from './heading-row.js';
import { distinctHeadings, expectedHeadings, matchHeadings } from './headings.js';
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

class HeadedGrid {
  readonly headings: readonly string[];
  /** The place of the headings, or 0. */
  readonly start: number;
  private readonly fewestCells: number;

  constructor(
    readonly grid: Grid,
    readonly headingRow: RawRecord,
    private readonly options: ReadOptions,
  ) {
    this.start = options.heading === 0 ? 0 : headingRow.place;
    const { sample, separator, unit } = grid;
    const below = sample.filter((row) => row.place > this.start && !row.cells.every(isBlank));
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
    const width = this.headings.length;
    for await (const rows of this.grid.rows()) {
      const records: RawRecord[] = [];
      for (const row of rows) {
        if (row.place <= this.start || row.cells.every(isBlank)) continue;
        if (this.repeatsHeadings(row)) {
          this.options.note?.('the headings come again further down, and are left out there');
          continue;
        }
        const fault = row.cells.length === width ? undefined : this.lengthFault(row.cells);
        records.push(fault ? { ...row, fault } : row);
      }
      yield records;
    }
  }

  /** As where files have been joined, or a listing is headed on every page. */
  private repeatsHeadings({ cells }: RawRecord): boolean {
    const own = this.headingRow.cells;
    if (cells[0] !== own[0] || this.start === 0 || this.headings.length < 2) return false;
    return cells.length === own.length && cells.every((cell, at) => cellText(cell) === cellText(own[at]));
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

/** The grid whose headings are the most convincing; of equals, the first. */
function tableAmong(grids: readonly Grid[], input: Input, options: ReadOptions, kind?: RecordKind): HeadedGrid {
  const found = grids.flatMap((grid) => {
    const heading = findHeadingRow(grid.sample, options, kind);
    return heading ? [{ grid, ...heading }] : [];
  });
  const best = found.toSorted((a, b) => b.score - a.score)[0];
  if (best) return new HeadedGrid(best.grid, best.row, options);

  const grid = grids.find(({ sample }) => sample.some((row) => filledCells(row).length > 0));
  if (!grid) throw inputError(input, undefined, 'the file is empty: it has no headings and no records');
  const first = findHeadingRow(grid.sample, options)?.row;
  if (!kind || !first) throw inputError(input, `${grid.unit} ${options.heading}`, 'there are no headings here');
  throw inputError(
    input,
    `${grid.unit} ${first.place}`,
    `no heading names a field of ${kind.name}. It has ${listed(filledCells(first), 8)}, and the fields are ` +
      `${expectedHeadings(kind)}. Give a field its heading with \`column "…"\`, or use --heading 0 if there are none`,
  );
}

/** The values of a repeated field may be spread over several columns with one heading. */
async function* gathering(
  kind: RecordKind,
  table: HeadedGrid,
  positions: readonly (readonly number[])[],
): AsyncIterable<RawRecord[]> {
  const cellFor = (cells: readonly InputCell[], slot: number): InputCell => {
    const own = positions[slot].map((at) => cells[at]);
    const { descriptor } = kind.fields[slot];
    return own.length < 2
      ? own[0]
      : own.flatMap((cell) => (typeof cell === 'string' ? splitList(cell, descriptor) : cell));
  };
  for await (const records of table.records()) {
    yield records.map((record) => ({ ...record, cells: positions.map((_, slot) => cellFor(record.cells, slot)) }));
  }
}

function bind(kind: RecordKind, table: HeadedGrid, input: Input, options: ReadOptions): CellSource {
  const { grid, headings, start } = table;
  const refuse = (cause: string): Error => inputError(input, start ? `${grid.unit} ${start}` : undefined, cause);
  const isOwnExport = headings.join() === kind.columns.map(({ name }) => name).join();

  let matching = matchHeadings(kind, headings, isOwnExport);
  if (start === 0 && matching.unused.length === headings.length) {
    const names = headings.map((heading, at) => kind.columns[at]?.name ?? heading);
    matching = matchHeadings(kind, names, true);
  }
  const { positions, unused } = matching;
  for (const field of kind.columns) {
    const own = positions[field.slot].map((at) => at + 1);
    if (own.length > 1 && !field.type.repeated) {
      throw refuse(`columns ${own.join(' and ')} are both headed for ${field.name}. Rename one of them`);
    }
  }
  const missing = kind.columns.filter((field) => isRequired(field) && positions[field.slot].length === 0);
  if (missing.length > 0) {
    throw refuse(
      `there is no column for ${missing.map(({ name }) => name).join(', ')}, which ${kind.name} needs. The headings are ` +
        `${listed(headings)}. Rename one, or give the field its heading with \`column "…"\``,
    );
  }
  const leftOut = unused.filter((at) => grid.sample.some(({ place, cells }) => place >= start && !isBlank(cells[at])));
  if (leftOut.length > 0)
    options.note?.(
      `columns left unused: ${listed(
        leftOut.map((at) => headings[at]),
        120,
      )}`,
    );

  const gathers = positions.some((own) => own.length > 1);
  return {
    unit: grid.unit,
    usualMark: grid.usualMark,
    positions: gathers ? undefined : positions.map((own) => own[0]),
    records: () => (gathers ? gathering(kind, table, positions) : table.records()),
    supplies: ({ slot }) => positions[slot].length > 0,
    rejectsExtension: grid.extension,
    rejects: (places) => grid.write(table.rowsAt(places)),
  };
}

/** A reader for any format that can offer its input as grids. */
export function gridReader(gridsOf: (input: Input, options: ReadOptions) => Promise<Grid[]>): FormatReader {
  return {
    open: async (kind, input, options) =>
      bind(kind, tableAmong(await gridsOf(input, options), input, options, kind), input, options),
    async explore(input, options) {
      const table = tableAmong(await gridsOf(input, options), input, options);
      const { unit, usualMark } = table.grid;
      const next = table.grid.sample.find((row) => row.place > table.start && !row.cells.every(isBlank));
      if (options.heading === undefined && looksLikeValues(table.headingRow, next)) {
        const cause = `${listed(filledCells(table.headingRow), 4)} look like values, not headings`;
        const advice = `Use --heading 0 if the file has none, or --heading ${table.start} if these are they`;
        throw inputError(input, `${unit} ${table.start}`, `${cause}. ${advice}`);
      }
      const columns = table.headings.map((heading) => ({ heading }));
      return { unit, usualMark, columns, records: () => table.records() };
    },
  };
}
