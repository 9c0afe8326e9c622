import type { Bytes } from '../values/bytes.js';
import { Interrupted, unwatched, type Watch } from '../watch.js';
import { NotFetched, type View } from './store.js';

const roundsAhead = 100;

/**
 * Works out `read` for each item, and joins the results in order. What the items miss is fetched together, so a remote
 * store takes a few trips for a batch, not one for each item. `read` must have no effects. Between items, `watch` may
 * let other work in.
 */
export async function mapFetching<T, R>(
  items: readonly T[],
  read: (item: T) => readonly R[],
  watch: Watch = unwatched,
): Promise<R[]> {
  const results = new Array<readonly R[] | undefined>(items.length).fill(undefined);
  for (;;) {
    const misses: NotFetched[] = [];
    for (let at = 0; at < items.length; at++) {
      if (watch.shouldGiveWay()) await watch.giveWay();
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

/**
 * What a loop should throw once a round of it has thrown `error`. After a miss, some later rounds are tried too, so that
 * what they miss is fetched in the same trip. The run is to be started again, so nothing that they do counts.
 */
export function withLaterMisses(
  error: unknown,
  roundsDone: number,
  advance: () => boolean,
  round: () => unknown,
): unknown {
  if (!(error instanceof NotFetched)) return error;
  const misses = [error];
  const attempt = (step: () => unknown): unknown => {
    try {
      return step();
    } catch (thrown) {
      if (thrown instanceof Interrupted) throw thrown;
      // Any other failure may be due to the rounds that were left unfinished. A real one will come again.
      if (thrown instanceof NotFetched) misses.push(thrown);
      return false;
    }
  };
  // Going as far again as the loop has come keeps a long loop to a few restarts.
  for (let left = Math.max(roundsAhead, roundsDone); left > 0 && attempt(advance) && !attempt(round); left--);
  return allOf(misses);
}

/** The record under each key. Those that a remote store has not fetched come in one trip. */
export function getTogether(view: View, keys: readonly Bytes[]): (Bytes | undefined)[] {
  return readTogether(keys, (key) => view.get(key));
}

/** Like `items.map(read)`, but goes on after a miss, so that what all the items miss is fetched in one trip. */
export function readTogether<T, R>(items: readonly T[], read: (item: T) => R): R[] {
  const misses: NotFetched[] = [];
  const results: R[] = [];
  for (const item of items) {
    try {
      results.push(read(item));
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      misses.push(error);
    }
  }
  if (misses.length > 0) throw allOf(misses);
  return results;
}

function allOf(misses: readonly NotFetched[]): NotFetched {
  return new NotFetched(async () => void (await Promise.all(misses.map((miss) => miss.fetch()))));
}
