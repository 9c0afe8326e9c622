import { CarrelError } from '../errors.js';
import { Conflict, type Snapshot, type Store, type Write } from './store.js';

const commitTries = 100;

/** Commits the writes that `work` gives. If another writer gets there first, it is all done again on a new snapshot. */
export async function committing<Result>(
  store: Store,
  work: (basis: Snapshot) => Promise<{ result: Result; writes: readonly Write[] }>,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    const basis = await store.snapshot('commit');
    try {
      const { result, writes } = await work(basis);
      if (writes.length > 0) await store.commit(basis, writes);
      return result;
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      if (tries === commitTries)
        throw new CarrelError('storage', 'Other writers keep changing the same records. Nothing was stored');
    } finally {
      await basis.release();
    }
    await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** tries, 50)));
  }
}
