/** The sorted map that every store must agree with, and short ways to drive a store. */
import { fetching, type KeyRange, type LoadOptions, type Store, type View } from '../../../runtime/storage/store.js';
import type { Snapshot, Write } from '../../../runtime/storage/store.js';
import type { Bytes } from '../../../runtime/values/bytes.js';
import type { Random } from './random.js';

export type Pair = [key: Bytes, record: Bytes];
export const all: KeyRange = { low: '' };

/** Never changes: `with` gives a new one. */
export class Model {
  constructor(private readonly records: ReadonlyMap<Bytes, Bytes> = new Map()) {}

  with(writes: readonly Write[]): Model {
    const records = new Map(this.records);
    for (const { key, record } of writes) {
      if (record === undefined) records.delete(key);
      else records.set(key, record);
    }
    return new Model(records);
  }

  get(key: Bytes): Bytes | undefined {
    return this.records.get(key);
  }

  pairs({ low, high }: KeyRange = all): Pair[] {
    return [...this.records]
      .filter(([key]) => key >= low && (high === undefined || key < high))
      .sort(([one], [other]) => (one < other ? -1 : 1));
  }
}

/** Makes entries that a store accepts. Keys should repeat now and then. */
export interface Samples {
  key(random: Random): Bytes;
  record(random: Random, key: Bytes): Bytes;
}

/** Keys that are often prefixes of one another, with the extreme bytes; a few keys and records outgrow a block. */
export const anyBytes: Samples = {
  key(random) {
    const start = random.oneIn(25) ? 'k'.repeat(random.pick([120, 127, 300, 5000])) : '';
    const letter = (): Bytes => random.pick(['\0', '\x01', 'a', '\x80', '\xff', 'a longer part']);
    return start + Array.from({ length: 1 + random.below(5) }, letter).join('');
  },
  record(random) {
    if (random.oneIn(5)) return '';
    return random.bytes(random.below(random.oneIn(40) ? 9000 : random.oneIn(8) ? 300 : 40));
  },
};

/** Up to `count` writes in key order, about a quarter of them deletions. */
export function randomWrites(random: Random, count: number, samples: Samples = anyBytes): Write[] {
  const keys = [...new Set(Array.from({ length: count }, () => samples.key(random)))].sort();
  return keys.map((key) => ({ key, record: random.oneIn(4) ? undefined : samples.record(random, key) }));
}

export async function* inBatches(writes: readonly Write[], size = 50): AsyncGenerator<readonly Write[]> {
  for (let at = 0; at < writes.length; at += size) yield writes.slice(at, at + size);
}

export async function reading<Result>(
  store: Store,
  read: (snapshot: Snapshot) => Result | Promise<Result>,
): Promise<Result> {
  const snapshot = await store.snapshot();
  try {
    return await read(snapshot);
  } finally {
    await snapshot.release();
  }
}

export function commit(store: Store, writes: readonly Write[]): Promise<void> {
  return reading(store, (basis) => store.commit(basis, writes));
}

export function load(store: Store, writes: readonly Write[], options?: LoadOptions): Promise<void> {
  return reading(store, (basis) => store.load(basis, inBatches(writes), options));
}

export function scanned(view: View, range: KeyRange = all, backwards = false): Promise<Pair[]> {
  return fetching(() => {
    const pairs: Pair[] = [];
    for (const cursor = view.scan(range, backwards); cursor.next();) pairs.push([cursor.key, cursor.record]);
    return pairs;
  });
}

export async function streamed(snapshot: Snapshot, range: KeyRange = all): Promise<Pair[]> {
  const pairs: Pair[] = [];
  for await (const batch of snapshot.stream(range)) for (const { key, record } of batch) pairs.push([key, record]);
  return pairs;
}

export function pairsOf(store: Store): Promise<Pair[]> {
  return reading(store, (snapshot) => streamed(snapshot));
}

/** Much quicker than `toEqual`, for checks that are made thousands of times. */
export function samePairs(one: readonly Pair[], other: readonly Pair[]): boolean {
  return (
    one.length === other.length && one.every(([key, record], at) => key === other[at][0] && record === other[at][1])
  );
}
