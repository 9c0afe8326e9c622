/** Finds the headings among the first rows, below any titles. */
import type { RecordKind } from '../../records/record-kind.js';
import { cellText } from '../cells/text.js';
import type { InputCell, RawRecord } from '../format.js';
import type { ReadOptions } from '../options.js';
import { countMatches } from './headings.js';
import { countTopics } from './vocabulary.js';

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

/**
 * How many signs there are that what was taken for headings is a record, in a file that has none. A cell may be a number
 * like the one under it, as 1815 is over 1901, or be found again in its column. A row just above may be as wide.
 */
export function signsOfValues(row: RawRecord, rows: readonly RawRecord[]): number {
  const texts = row.cells.map(cellText);
  if (countTopics(texts) > (/^\d+$/.test(filledCells(row)[0]) ? 1 : 0)) return 0;
  const isSame = ({ cells }: RawRecord): boolean => texts.every((text, at) => text === cellText(cells[at]));
  const others = rows.slice(0, 200).filter((each) => filledCells(each).length > 0 && !isSame(each));
  const next = others.find(({ place }) => place > row.place);
  const shape = (cell: InputCell): string => cellText(cell).replace(/\d/g, '9');
  const isLikeNext = (text: string, at: number): boolean =>
    /^9[9./-]{3,}$/.test(shape(text)) && shape(text) === shape(next?.cells[at]);
  const recurs = (text: string, at: number): boolean =>
    text.length > 1 &&
    others.filter(({ cells }) => cellText(cells[at]) === text).length > Math.min(1, others.length - 1);
  const above = others.filter(
    (each) => each.place < row.place && each.cells.length === texts.length && filledCells(each).length > 2,
  );
  // Years may well be headings, so any number of them is one sign.
  const hasNumbers = /^\d+$/.test(filledCells(row)[0]) || texts.some(isLikeNext);
  return (
    Number(hasNumbers) + texts.filter(recurs).length + Number(above.length > 1 && above.at(-1)?.place === row.place - 1)
  );
}

/** The first row that has usual headings, and is not much narrower than the rows under it. */
function byWords(rows: readonly RawRecord[]): RawRecord | undefined {
  return rows.find((row, at) => {
    const texts = filledCells(row);
    const below = rows.slice(at + 1, at + 4).map((each) => filledCells(each).length);
    const isNote = texts.some((text) => text.endsWith(':')) && !texts.every((text) => text.endsWith(':'));
    return countTopics(texts) > 1 && !isNote && texts.length >= 0.66 * (below.find((count) => count > 0) ?? 0);
  });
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
  const row = (heading === 0 ? undefined : byWords(candidates)) ?? byShape(candidates);
  if (!row) return undefined;
  const width = filledCells(row).length;
  const below = rows.filter((each) => each.place >= row.place && filledCells(each).length > 0);
  const fitting = below.filter(
    ({ cells }) => cells.length >= 2 && filledCells({ place: 0, cells }).length <= row.cells.length,
  );
  // Rows that fit matter most. Width only breaks ties.
  return { row, score: width < 2 ? 0.5 : fitting.length + width / (width + 1) };
}
