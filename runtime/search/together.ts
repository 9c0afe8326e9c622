import { NotFetched } from '../storage/store.js';

/** Works out `read` for each item. What a remote store lacks for any of them is fetched in one trip. */
export function readTogether<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const misses: NotFetched[] = [];
  const results: Result[] = [];
  for (const item of items) {
    try {
      results.push(read(item));
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      misses.push(error);
    }
  }
  if (misses.length === 0) return results;
  throw new NotFetched(async () => void (await Promise.all(misses.map((miss) => miss.fetch()))));
}
