import { NotFetched } from './store.js';

/**
 * Works out `read` for each item, and joins the results in order. What the items miss is fetched together, so a remote
 * store takes a few trips for a batch, not one for each item. `read` must have no effects.
 */
export async function mapFetching<T, R>(items: readonly T[], read: (item: T) => readonly R[]): Promise<R[]> {
  const results = new Array<readonly R[] | undefined>(items.length).fill(undefined);
  for (;;) {
    const misses: NotFetched[] = [];
    for (let at = 0; at < items.length; at++) {
      try {
        results[at] ??= read(items[at]);
      } catch (error) {
        if (!(error instanceof NotFetched)) throw error;
        misses.push(error);
      }
    }
    if (misses.length === 0) break;
    await Promise.all(misses.map((miss) => miss.fetch()));
  }
  const joined: R[] = [];
  for (const some of results as (readonly R[])[]) for (const one of some) joined.push(one);
  return joined;
}
