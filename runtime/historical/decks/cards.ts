/** Reading and punching card files. */
import type { Input } from '../../exchange/input.js';
import type { ReadOptions } from '../../exchange/options.js';
import { cardColumns, numberedColumns } from '../../exchange/tagged/syntax.js';
import { TextInput } from '../../exchange/text/decode.js';
import { DeckError, deckLimits } from './completion.js';
import { DummySet, type DataSet } from './data-set.js';

export interface Card {
  readonly text: string;
  /** From 1. */
  readonly number: number;
}

/** Opens the file at once. Where only some columns are read, a longer line than a card would lose text, and is refused. */
export function readCards(set: DataSet, column = cardColumns): AsyncIterable<Card[]> {
  if (set instanceof DummySet) throw new DeckError(`${set.name} cannot be read as cards. Use DD * with no cards`);
  const text = set.text();
  return (async function* () {
    let number = 0;
    for await (const lines of text.lines()) {
      const cards = lines.map((line) => ({ text: line.normalize('NFC').trimEnd(), number: ++number }));
      const long = column < cardColumns && cards.find((card) => columnsIn(card.text) > cardColumns);
      if (long) {
        const reason = `the card has ${columnsIn(long.text)} columns, and only ${column} of ${cardColumns} are read`;
        throw new DeckError(reason, set.place(long.number));
      }
      yield cards;
    }
  })();
}

export function columnsIn(text: string): number {
  return /[\ud800-\udbff]/.test(text) ? [...text].length : text.length;
}

async function held(name: string, batches: AsyncIterable<readonly string[]>): Promise<string[]> {
  const cards: string[] = [];
  for await (const batch of batches) {
    for (const card of batch) cards.push(card.normalize('NFC'));
    if (cards.length > deckLimits.heldCards) {
      throw new DeckError(`there are more than ${deckLimits.heldCards} cards. Keep so many in a data set`, name);
    }
  }
  return cards;
}

export function jobCards(job: Input, options: ReadOptions): Promise<string[]> {
  return held(job.name, new TextInput(job, options).lines());
}

export function allCards(set: DataSet): Promise<string[]> {
  const batches = readCards(set);
  return held(
    set.name,
    (async function* () {
      for await (const cards of batches) yield cards.map(({ text }) => text);
    })(),
  );
}

/** Numbers cards in their last eight columns, in tens. */
export class Punch {
  count = 0;

  card(text: string): string {
    const number = String((++this.count * 10) % 1e8).padStart(cardColumns - numberedColumns, '0');
    return `${text}${' '.repeat(numberedColumns - columnsIn(text))}${number}\n`;
  }

  /** An item starts a new card. An element is split only if no card could hold it. */
  item(parts: readonly string[]): string {
    let cards = '';
    let line: string[] = [];
    for (const part of parts) {
      const columns = [...part];
      if (line.length > 0 && line.length + 1 + columns.length > numberedColumns) {
        cards += this.card(line.join(''));
        line = [];
      }
      line = line.length > 0 ? [...line, ' ', ...columns] : columns;
      while (line.length > numberedColumns) {
        // The blank end of a card is read as one space, so any more must go on the next.
        const text = line.slice(0, numberedColumns).join('').trimEnd();
        cards += this.card(text);
        line = line.slice(Math.min(numberedColumns, columnsIn(text) + 1));
      }
    }
    return cards + this.card(line.join(''));
  }
}
