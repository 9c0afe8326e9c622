/** A last row that sums the others is no record. It is left out only if its arithmetic proves it. */
import { numberReadings } from '../cells/numbers.js';
import { cellText } from '../cells/text.js';
import { NumberCell, type InputCell, type RawRecord } from '../format.js';
import { decimalMarks, type DecimalMark } from '../options.js';
import { filledCells } from './heading-row.js';

export function looksLikeTotals(row: RawRecord): boolean {
  const [label, ...others] = filledCells(row);
  return /^((grand )?totals?|sum|summe|gesamt|totale|totaal):?$/i.test(label) && others.every(numberReadings);
}

function amountOf(cell: InputCell, mark: DecimalMark): number {
  return Number(cell instanceof NumberCell ? cell.plain : (numberReadings(cellText(cell))?.[mark] ?? 0));
}

export async function sumsTheRest(last: RawRecord, batches: AsyncIterable<readonly RawRecord[]>): Promise<boolean> {
  const sums = decimalMarks.flatMap((mark) =>
    last.cells.map((cell, at) => ({ mark, at, stated: amountOf(cell, mark), sum: 0, terms: 0 })),
  );
  const claims = sums.filter(({ stated }) => stated !== 0);
  for await (const records of batches) {
    for (const { place, cells } of records) {
      if (place === last.place) continue;
      for (const claim of claims) {
        claim.sum += amountOf(cells[claim.at], claim.mark);
        claim.terms++;
      }
    }
  }
  return claims.some(({ stated, sum, terms }) => terms > 1 && Math.abs(stated - sum) < 0.005);
}
