import { columnsTo, stripOf } from '../../exchange/tagged/syntax.js';
import { allCards } from './cards.js';
import { DeckError } from './completion.js';
import type { DataSet } from './data-set.js';
import { StatementReader } from './statements.js';

/** The one file that a job reads on from where it left off. */
export const controlName = 'CONTROL';

/** A statement that ends beyond the last column is refused, since it would otherwise run into the next. */
export async function openControl(set: DataSet, column: number): Promise<StatementReader> {
  const cards = await allCards(set);
  const cut = cards.findIndex((card) => card.includes(';', columnsTo(card, column).length));
  if (cut >= 0) throw new DeckError(`there is a ; beyond column ${column}, where reading stops`, set.place(cut + 1));
  return new StatementReader(
    cards.map((card) => stripOf(card, column)),
    (card) => set.place(card),
  );
}
