/** A row for each copy, with its title's columns repeated: the usual spreadsheet of a small library. */
import type { CopyKind } from '../../records/copies.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { isbn13 } from '../../values/isbn.js';
import { Misfit } from '../../values/value.js';
import { hashOf } from '../cells/hash.js';
import { mendStandardNumber } from '../cells/standard-numbers.js';
import { cellText, isBlank } from '../cells/text.js';
import { isRequired, type InputCell, type RawRecord } from '../format.js';
import { matchHeadings, topicOfField, withSynonyms, type Matching } from './headings.js';

/** The same for every way of writing one ISBN that a field would take. */
function plainIsbn(text: string): string {
  const mended = isbn13(text) ? undefined : mendStandardNumber({ scheme: 'isbn' }, text, 0);
  return isbn13(mended && !(mended instanceof Misfit) ? mended.text : text) ?? text;
}

/** The same for rows whose cells differ only in case, spacing and the form of their `isbns`. Empty where all are blank. */
export function identityOf(
  cells: readonly InputCell[],
  positions: readonly number[],
  isbns: readonly number[] = [],
): string {
  const texts = positions.map((at) => (isbns.includes(at) ? plainIsbn(cellText(cells[at])) : cellText(cells[at])));
  if (texts.every((text) => text === '')) return '';
  const text = texts.join('\0').normalize('NFC').toLowerCase().replace(/\s+/g, ' ');
  return `${hashOf(text)} ${hashOf(`\0${text}`)}`;
}

export interface CopyMatching extends CopyKind, Matching {}

/** A loan or a hold may have a barcode too, but there it refers to a copy. */
export function namesCopy({ kind }: CopyKind, field: Field): boolean {
  const topic = topicOfField(field);
  const isLabel =
    topic === 'barcode' || topic === 'accession' || (field.isKey && /^(cop(y|ies)|e[xj]empla)/i.test(kind.name));
  return isLabel && field.descriptor.references === undefined && (field.isKey || !/loan|booking|hold/i.test(kind.name));
}

/** The first kind whose barcode, and all else that it needs, is among the headings that are `unused`. */
export function matchCopies(
  copyKinds: readonly CopyKind[],
  headings: readonly string[],
  unused: readonly number[],
): CopyMatching | undefined {
  for (const copies of copyKinds) {
    const { kind, link } = copies;
    const own = kind.own.filter((field) => !link.includes(field));
    const matching = withSynonyms(own, headings, matchHeadings(kind, headings, false, { fields: own, free: unused }));
    const has = ({ slot }: Field): boolean => matching.positions[slot].length > 0;
    if (own.filter(isRequired).every(has) && own.some((field) => has(field) && namesCopy(copies, field))) {
      return { ...copies, ...matching };
    }
  }
  return undefined;
}

/**
 * Gives each row its copy, and says which rows are one title: those that agree in all of the title's columns. A row that
 * leaves those blank, as merged cells do, is another copy of the title above it.
 */
export async function* withCopies(
  batches: AsyncIterable<readonly RawRecord[]>,
  kind: RecordKind,
  title: Matching,
  copy: Matching,
  continued: (place: number) => void,
): AsyncIterable<RawRecord[]> {
  const titleColumns = title.positions.flat();
  const dataColumns = kind.columns.flatMap(({ isKey, slot }) => (isKey ? [] : title.positions[slot]));
  const keyColumns = titleColumns.filter((at) => !dataColumns.includes(at));
  const isbns = kind.columns.flatMap(({ descriptor, slot }) =>
    descriptor.onInput.check?.scheme === 'isbn' ? title.positions[slot] : [],
  );
  const copyColumns = copy.positions.flat();
  let above: RawRecord | undefined;
  const titled = (record: RawRecord): RawRecord => {
    const { cells, place } = record;
    const isLikeAbove = (at: number): boolean =>
      isBlank(cells[at]) || cellText(cells[at]) === cellText(above?.cells[at]);
    if (record.fault) above = undefined;
    else if (!above || !dataColumns.every((at) => isBlank(cells[at])) || !keyColumns.every(isLikeAbove)) above = record;
    else {
      continued(place);
      const filled = [...cells];
      for (const at of titleColumns) filled[at] = above.cells[at];
      return { ...record, cells: filled };
    }
    return record;
  };
  for await (const records of batches) {
    yield records.map(titled).map((record) => ({
      ...record,
      identity: identityOf(record.cells, titleColumns, isbns) || undefined,
      copies: copyColumns.every((at) => isBlank(record.cells[at])) ? [] : [record.cells],
    }));
  }
}
