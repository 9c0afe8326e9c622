/** Internal files. Each is tagged text with an item to a line, so that `import` reads one and `export` writes one. */
import { CarrelError } from '../../errors.js';
import { itemsIn } from '../../exchange/tagged/items.js';
import { writtenParts } from '../../exchange/tagged/syntax.js';
import { DeckError } from './completion.js';
import type { DataSet } from './data-set.js';
import type { Item, ItemRules } from './items.js';
import type { ItemFilter } from './selection.js';

export type Items = AsyncIterable<readonly Item[]>;

/** An internal file that is to be read, perhaps through a selection. */
export interface ItemSource {
  readonly set: DataSet;
  readonly selection?: ItemFilter;
}

/** Opens the file at once. A faulty item has completion code 12. */
export function readItems({ set, selection }: ItemSource, rules: ItemRules): Items {
  const text = set.text();
  return (async function* () {
    try {
      for await (const batch of itemsIn(text, rules.elements.tagDigits)) {
        const items = batch.map((written) => {
          const item = rules.check(written);
          if ('reason' in item) throw new DeckError(item.reason, set.place(item.card), 12);
          return item;
        });
        yield selection ? items.filter(selection) : items;
      }
    } catch (error) {
      throw error instanceof CarrelError && error.code === 'input'
        ? new DeckError(error.message, undefined, 12)
        : error;
    }
  })();
}

export function inTagOrder({ elements }: Item): [number, string][] {
  return [...elements].sort(([a], [b]) => a - b);
}

/** Gives the number of items written. */
export async function writeItems(set: DataSet, items: Items | Iterable<readonly Item[]>): Promise<number> {
  let count = 0;
  await set.write(
    (async function* () {
      for await (const batch of items) {
        count += batch.length;
        yield batch.map((item) => `${writtenParts(inTagOrder(item), item.deletion).join(' ')}\n`).join('');
      }
    })(),
  );
  return count;
}
