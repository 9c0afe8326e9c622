/** Joins a table's columns to the fields of a kind of record, and of its copies. */
import type { CopyKind } from '../../records/copies.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { splitList } from '../../values/lists.js';
import { quoted } from '../../values/value.js';
import { isBlank } from '../cells/text.js';
import {
  inputError,
  isRequired,
  listed,
  type CellLayout,
  type CellSource,
  type InputCell,
  type RawRecord,
} from '../format.js';
import type { Input } from '../input.js';
import { firstFewNotes } from '../notes.js';
import type { ReadOptions } from '../options.js';
import { matchCopies, withCopies, type CopyMatching } from './copies.js';
import type { HeadedGrid } from './headed-grid.js';
import { matchHeadings, withSynonyms, type Matching } from './headings.js';

/** The values of a repeated field may be spread over several columns with one heading. */
function isSpread({ positions }: Matching): boolean {
  return positions.some((own) => own.length > 1);
}

/** A row's cells in the order of the fields' slots. */
function gathered(kind: RecordKind, { positions }: Matching, cells: readonly InputCell[]): InputCell[] {
  return positions.map((columns, slot) => {
    const own = columns.map((at) => cells[at]);
    const { descriptor } = kind.fields[slot];
    return own.length < 2
      ? own[0]
      : own.flatMap((cell) => (typeof cell === 'string' ? splitList(cell, descriptor) : cell));
  });
}

function layoutOf(matching: Matching): CellLayout {
  const { positions } = matching;
  return {
    positions: isSpread(matching) ? undefined : positions.map((own) => own[0]),
    supplies: ({ slot }) => positions[slot].length > 0,
  };
}

function lacking(kind: RecordKind, { positions }: Matching): Field[] {
  return kind.columns.filter((field) => isRequired(field) && positions[field.slot].length === 0);
}

/**
 * Headings that name the fields are taken at their word. Synonyms count only for a file that was plainly not made for
 * this definition: one that lacks a needed field's name, or that has a row for each copy.
 */
function matchingsOf(
  kind: RecordKind,
  { headings, start }: HeadedGrid,
  copyKinds: readonly CopyKind[],
): [Matching, CopyMatching?] {
  const isOwnExport = headings.join() === kind.columns.map(({ name }) => name).join();
  const named = matchHeadings(kind, headings, isOwnExport);
  if (start === 0 && named.unused.length === headings.length) {
    const names = headings.map((heading, at) => kind.columns[at]?.name ?? heading);
    return [matchHeadings(kind, names, true)];
  }
  const copies = matchCopies(copyKinds, headings, named.unused);
  if (!copies) return [lacking(kind, named).length > 0 ? withSynonyms(kind.columns, headings, named) : named];
  return [withSynonyms(kind.columns, headings, { ...named, unused: copies.unused }), copies];
}

function checkColumns(kind: RecordKind, { positions }: Matching, refuse: (cause: string) => Error): void {
  for (const field of kind.columns) {
    const own = positions[field.slot].map((at) => at + 1);
    if (own.length > 1 && !field.type.repeated) {
      throw refuse(`columns ${own.join(' and ')} are both headed for ${field.name}. Rename one of them`);
    }
  }
}

function noteColumns(
  kind: RecordKind,
  { grid, headings, start }: HeadedGrid,
  [title, copies]: [Matching, Matching?],
  { note }: ReadOptions,
): void {
  const pairs = ({ bySynonym = [], positions }: Matching, word: string): string[] =>
    bySynonym.map(({ name, slot }) => `${quoted(headings[positions[slot][0]])} ${word} ${name}`);
  const taken = [title, copies].flatMap((matching) => (matching ? pairs(matching, 'as') : []));
  if (taken.length > 0) note?.(`read ${taken.join(', ')}`);
  const unused = title.unused.filter((at) =>
    grid.sample.some(({ place, cells }) => place >= start && !isBlank(cells[at])),
  );
  if (unused.length > 0)
    note?.(
      `columns left unused: ${listed(
        unused.map((at) => headings[at]),
        120,
      )}`,
    );
  const likely = pairs(withSynonyms(kind.columns, headings, { ...title, unused }), 'to');
  if (likely.length > 0) note?.(`for those columns to be read, rename ${likely.join(', ')}`);
}

export function bind(
  kind: RecordKind,
  table: HeadedGrid,
  input: Input,
  options: ReadOptions,
  copyKinds: readonly CopyKind[],
): CellSource {
  const { grid, headings, start } = table;
  const refuse = (cause: string): Error => inputError(input, start ? `${grid.unit} ${start}` : undefined, cause);
  const [title, copies] = matchingsOf(kind, table, copyKinds);
  checkColumns(kind, title, refuse);
  if (copies) checkColumns(copies.kind, copies, refuse);
  const missing = lacking(kind, title);
  if (missing.length > 0) {
    throw refuse(
      `there is no column for ${missing.map(({ name }) => name).join(', ')}, which ${kind.name} needs. The headings are ` +
        `${listed(headings)}. Rename one, or give the field its heading with \`column "…"\``,
    );
  }
  noteColumns(kind, table, [title, copies], options);

  const continued = firstFewNotes(options, 'so are more');
  const rows = (): AsyncIterable<readonly RawRecord[]> =>
    copies
      ? withCopies(table.records(), kind, title, copies, (place) =>
          continued(`${grid.unit} ${place} names no title, and is taken for a copy of the one above`),
        )
      : table.records();
  const arranged = (record: RawRecord): RawRecord => ({
    ...record,
    cells: isSpread(title) ? gathered(kind, title, record.cells) : record.cells,
    copies:
      copies && isSpread(copies) ? record.copies?.map((cells) => gathered(copies.kind, copies, cells)) : record.copies,
  });
  async function* gathering(): AsyncIterable<readonly RawRecord[]> {
    for await (const records of rows()) yield records.map(arranged);
  }
  return {
    unit: grid.unit,
    usualMark: grid.usualMark,
    ...layoutOf(title),
    copies: copies && { kind: copies.kind, link: copies.link, ...layoutOf(copies) },
    records: isSpread(title) || (copies && isSpread(copies)) ? gathering : rows,
    rejectsExtension: grid.extension,
    rejects: (places) => grid.write(table.rowsAt(places)),
  };
}
