/** Finds the headings among the first rows, below any titles. */
import type { RecordKind } from '../../records/record-kind.js';
import { cellText } from '../cells/text.js';
import type { InputCell, RawRecord } from '../format.js';
import type { ReadOptions } from '../options.js';
import { countMatches } from './headings.js';

interface HeadingRow {
  readonly row: RawRecord;
  /** How sure the finding is, for choosing among separators or sheets. */
  readonly score: number;
}

export function filledCells({ cells }: RawRecord): string[] {
  return cells.map(cellText).filter((text) => text !== '');
}

/** The share of a row's cells that are not numbers or dates. */
function wordiness(row: RawRecord): number {
  const texts = filledCells(row);
  return texts.filter((text) => /\p{L}/u.test(text) || !/\d/.test(text)).length / texts.length;
}

/** A plain list, in which the row at `wide` only happens to hold a separator. What is above it is then no title. */
function isOneColumn(rows: readonly RawRecord[], counts: readonly number[], wide: number): boolean {
  const above = counts.slice(
    counts.findIndex((count) => count > 0),
    wide,
  );
  const below = rows.filter((_, at) => at > wide && counts[at] > 0);
  const single = below.filter(({ cells }) => cells.length === 1).length;
  const isList = below.length === 0 ? above.length > 1 : single > below.length / 2;
  return isList && above.length > 0 && above.every((count) => count === 1);
}

/** Headings such as 1815 over 1901 are more likely the first record of a file that has none. */
export function looksLikeValues(row: RawRecord, next?: RawRecord): boolean {
  const shape = (cell: InputCell): string => cellText(cell).replace(/\d/g, '9');
  const isLikeNext = (cell: InputCell, at: number): boolean =>
    /^9[9./-]{3,}$/.test(shape(cell)) && shape(cell) === shape(next?.cells[at]);
  return /^\d+$/.test(filledCells(row)[0]) || row.cells.some(isLikeNext);
}

/** With no fields to look for, titles are told from headings by being narrower than the table. */
function byShape(rows: readonly RawRecord[]): RawRecord | undefined {
  const counts = rows.map((row) => filledCells(row).length);
  const most = Math.max(0, ...counts);
  if (most === 0) return undefined;
  const full = counts.indexOf(most);
  // A few columns may lack a heading, so a narrower row above can still be the one, unless a gap sets it apart.
  const enough = Math.max(2, most * (wordiness(rows[full]) === 1 ? 0.66 : 0.5));
  // The widest row may be a bad one, with a stray separator.
  const lengths = rows.filter((_, at) => counts[at] > 1).map(({ cells }) => cells.length);
  const usualLength = lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? most;
  let found = full;
  for (let at = full - 1; at >= 0 && rows[at].place + 20 > rows[full].place; at--) {
    if (counts[at] === 0 && wordiness(rows[found]) === 1) break;
    const spans = rows[at].cells.length >= Math.min(most, usualLength) || counts[at] >= 0.75 * most;
    if (spans && counts[at] >= enough && wordiness(rows[at]) > 0.5) found = at;
  }
  return isOneColumn(rows, counts, found) ? rows[counts.findIndex((count) => count > 0)] : rows[found];
}

/** The first row that names the most fields or, with no definition, the first that looks like headings. */
export function findHeadingRow(
  rows: readonly RawRecord[],
  { heading }: ReadOptions,
  kind?: RecordKind,
): HeadingRow | undefined {
  const candidates = heading ? rows.filter(({ place }) => place === heading) : rows.slice(0, 100);
  if (kind && heading !== 0) {
    const scores = candidates.map((row) => countMatches(kind, filledCells(row)));
    const score = Math.max(0, ...scores);
    return score > 0 ? { row: candidates[scores.indexOf(score)], score } : undefined;
  }
  const row = byShape(candidates);
  if (!row) return undefined;
  const width = filledCells(row).length;
  const below = rows.filter((each) => each.place >= row.place && filledCells(each).length > 0);
  const fitting = below.filter(
    ({ cells }) => cells.length >= 2 && filledCells({ place: 0, cells }).length <= row.cells.length,
  );
  // Rows that fit matter most. Width only breaks ties.
  return { row, score: width < 2 ? 0.5 : fitting.length + width / (width + 1) };
}
