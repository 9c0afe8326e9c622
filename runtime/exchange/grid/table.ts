/** Rows under headings: what delimited text and workbooks have in common. */
import type { RecordKind } from '../../records/record-kind.js';
import { inputError, listed, type FormatReader, type RawRecord } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { bind } from './binding.js';
import { HeadedGrid, type Grid } from './headed-grid.js';
import { filledCells, findHeadingRow, signsOfValues } from './heading-row.js';
import { expectedHeadings } from './headings.js';

/** As in a definition that was inferred from a file with no headings. */
function hasOnlyPositions(kind: RecordKind): boolean {
  return kind.columns.every(
    ({ name, descriptor }) => descriptor.auto || /^column ?\d+$/.test(descriptor.column ?? name),
  );
}

/** The grid whose headings are the most convincing; of equals, the first. */
function headingsAmong(
  grids: readonly Grid[],
  input: Input,
  options: ReadOptions,
  kind?: RecordKind,
): { grid: Grid; row: RawRecord } {
  const found = grids.flatMap((grid) => {
    const heading = findHeadingRow(grid.sample, options, kind);
    return heading ? [{ grid, ...heading }] : [];
  });
  const best = found.toSorted((a, b) => b.score - a.score)[0];
  if (best?.row.fault && options.heading !== 0)
    throw inputError(input, `${best.grid.unit} ${best.row.place}`, best.row.fault);
  if (best) return best;

  const grid = grids.find(({ sample }) => sample.some((row) => filledCells(row).length > 0));
  if (!grid) throw inputError(input, undefined, 'the file is empty: it has no headings and no records');
  const first = findHeadingRow(grid.sample, options)?.row;
  if (first?.fault) throw inputError(input, `${grid.unit} ${first.place}`, first.fault);
  if (!kind || !first) throw inputError(input, `${grid.unit} ${options.heading}`, 'there are no headings here');
  throw inputError(
    input,
    `${grid.unit} ${first.place}`,
    `no heading names a field of ${kind.name}. It has ${listed(filledCells(first), 8)}, and the fields are ` +
      `${expectedHeadings(kind)}. Give a field its heading with \`column "…"\`, or use --heading 0 if there are none`,
  );
}

/** A reader for any format that can offer its input as grids. */
export function gridReader(gridsOf: (input: Input, options: ReadOptions) => Promise<Grid[]>): FormatReader {
  return {
    async open(kind, input, given, copyKinds = []) {
      const grids = await gridsOf(input, given);
      const lacksHeadings =
        given.heading === undefined &&
        hasOnlyPositions(kind) &&
        !grids.some(({ sample }) => findHeadingRow(sample, given, kind));
      const options = lacksHeadings ? { ...given, heading: 0 } : given;
      const { grid, row } = headingsAmong(grids, input, options, kind);
      return bind(kind, new HeadedGrid(grid, row, options), input, options, copyKinds);
    },
    async explore(input, options) {
      const { grid, row } = headingsAmong(await gridsOf(input, options), input, options);
      const { unit, usualMark } = grid;
      const signs = options.heading === undefined ? signsOfValues(row, grid.sample) : 0;
      if (signs === 1) {
        const cause = `${listed(filledCells(row), 4)} look like values, not headings`;
        const advice = `Use --heading 0 if the file has none, or --heading ${row.place} if these are they`;
        throw inputError(input, `${unit} ${row.place}`, `${cause}. ${advice}`);
      }
      if (signs > 1)
        options.note?.(
          `there seem to be no headings, so every ${unit} is a record. If there are, name their ${unit} with --heading`,
        );
      const table = new HeadedGrid(grid, row, signs > 1 ? { ...options, heading: 0 } : options);
      const columns = table.headings.map((heading) => ({ heading }));
      return { unit, usualMark, columns, isTable: true, records: () => table.records() };
    },
  };
}
