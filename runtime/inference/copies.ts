/** Finds whether rows repeat a title, each with a barcode of its own, and which columns then belong to the copy. */
import { hashOf } from '../exchange/cells/hash.js';
import { cellText } from '../exchange/cells/text.js';
import type { RawRecords } from '../exchange/format.js';
import { identityOf } from '../exchange/grid/copies.js';
import { topicOf } from '../exchange/grid/vocabulary.js';
import type { Candidate } from './key.js';
import { hasRole, type ColumnRole } from './roles.js';

/** The first row of so many titles is kept, to compare their other rows with. */
const titlesCompared = 10_000;

export interface Holdings {
  readonly title: Candidate;
  readonly barcode: Candidate;
  /** With the barcode. */
  readonly copyColumns: readonly Candidate[];
  /** Rows whose title has been met before. */
  readonly furtherCopies: number;
  /** Rows that no copy can be made of, since their barcode is missing or has been met before. */
  readonly faultyRows: number;
  /** Whether nearly every row has a barcode of its own. A publisher's barcode is the same on every copy. */
  readonly hasOwnBarcodes: boolean;
}

function has({ profile }: Candidate, role: ColumnRole): boolean {
  return hasRole(profile.column.heading, role);
}

/** The columns for a title and for a copy's number, if there are both. */
export function titleAndBarcode(columns: readonly Candidate[]): [Candidate, Candidate] | undefined {
  const single = columns
    .filter(
      ({ profile, typing }) => profile.meaningful > 0 && !profile.repeated && ['text', 'number'].includes(typing.kind),
    )
    .sort((a, b) => b.profile.meaningful - a.profile.meaningful);
  const title = single.find((column) => has(column, 'title')) ?? single.find((column) => has(column, 'anyTitle'));
  const barcode =
    single.find((column) => has(column, 'barcode') && !column.profile.could.isbn) ??
    single.find(({ profile }) => topicOf(profile.column.heading) === 'accession');
  return title && barcode && [title, barcode];
}

/** Reads the input once more. A column is the copy's if its heading says so, or if copies of one edition differ in it. */
export async function findHoldings(columns: readonly Candidate[], source: RawRecords): Promise<Holdings | undefined> {
  const [title, barcode] = titleAndBarcode(columns) ?? [];
  if (!title || !barcode) return undefined;
  const ofCopy = new Set(
    columns.filter((column) => column === barcode || (column !== title && has(column, 'holding'))),
  );
  const ofEdition = columns.filter((column) => column === title || (!ofCopy.has(column) && has(column, 'edition')));
  const undecided = columns.filter((column) => !ofCopy.has(column) && !ofEdition.includes(column));
  const editionPositions = ofEdition.map(({ position }) => position);
  const isbns = ofEdition.flatMap(({ position, typing }) => (typing.isIsbn ? position : []));

  const firstRows = new Map<string, number[]>();
  const titles = new Set<number>();
  const barcodes = new Set<number>();
  let rows = 0;
  let furtherCopies = 0;
  let faultyRows = 0;
  for await (const batch of source.records()) {
    for (const { cells, fault } of batch) {
      if (fault) continue;
      rows++;
      const number = cellText(cells[barcode.position]);
      const isCopy = number !== '' || [...ofCopy].some(({ position }) => cellText(cells[position]) !== '');
      const before = barcodes.size;
      if (number !== '') barcodes.add(hashOf(number));
      if (isCopy && barcodes.size === before) faultyRows++;

      const identity = identityOf(cells, editionPositions, isbns);
      const titlesBefore = titles.size;
      if (identity !== '') titles.add(hashOf(identity));
      if (titles.size === titlesBefore && titlesBefore > 0) furtherCopies++;
      const own = undecided.map(({ position }) => hashOf(identityOf(cells, [position])));
      const first = firstRows.get(identity);
      // A row with no title is a copy of the one above, so whatever it does hold is the copy's.
      undecided.forEach((column, at) => {
        const differs = identity === '' ? cellText(cells[column.position]) !== '' : first && first[at] !== own[at];
        if (differs) ofCopy.add(column);
      });
      if (!first && firstRows.size < titlesCompared) firstRows.set(identity, own);
    }
  }
  const copyColumns = columns.filter((column) => ofCopy.has(column));
  const hasOwnBarcodes = rows - barcodes.size <= Math.max(rows > 4 ? 1 : 0, rows / 10);
  return { title, barcode, copyColumns, furtherCopies, faultyRows, hasOwnBarcodes };
}
