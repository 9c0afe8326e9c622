/** What every store must do. Call {@link storeConformance} inside a `describe`. */
import { expect, onTestFinished, test } from 'vitest';
import { Conflict, fetching, type KeyRange, type Snapshot, type Store } from '../../../runtime/storage/store.js';
import type { Write } from '../../../runtime/storage/store.js';
import { afterPrefix } from '../../../runtime/values/bytes.js';
import { all, anyBytes, commit, inBatches, load, Model, type Pair, pairsOf, randomWrites, reading } from './model.js';
import { samePairs, type Samples, scanned, streamed } from './model.js';
import { Random } from './random.js';

interface StoreUnderTest {
  /** Makes a new, empty place for a store, and gives the way to open it, which is called again after each close. */
  create(): Promise<() => Promise<Store>>;
  /** The tables that the store is opened with, and others under which the same entries are valid. */
  readonly tables: string;
  readonly otherTables: string;
  /** Arbitrary bytes by default. There must be some hundreds of different keys, and more than one record for some. */
  readonly samples?: Samples;
  /** How many seeded random histories to try, and how long each is. */
  readonly seeds?: number;
  readonly steps?: number;
}

export function storeConformance(subject: StoreUnderTest): void {
  const { tables, otherTables, samples = anyBytes, seeds = 3, steps = 120 } = subject;

  async function start(seed = 1) {
    const open = await subject.create();
    const random = new Random(seed);
    const session = {
      store: await open(),
      random,
      writes: (count: number): Write[] => randomWrites(random, count, samples),
      /** Writes that delete nothing. */
      records: (count: number): Write[] => session.writes(count).filter(({ record }) => record !== undefined),
      async reopen(): Promise<void> {
        await session.store.close();
        session.store = await open();
      },
    };
    onTestFinished(() => session.store.close());
    return session;
  }

  function randomRange(random: Random): KeyRange {
    const [one, other] = [samples.key(random), samples.key(random)];
    if (random.oneIn(6)) return random.pick([{ low: one }, { low: '', high: one }, { low: one, high: one }]);
    if (random.oneIn(2)) return one < other ? { low: one, high: other } : { low: other, high: one };
    const prefix = one.slice(0, 1 + random.below(one.length));
    return { low: prefix, high: afterPrefix(prefix) };
  }

  function expectPairs(actual: Pair[], expected: Pair[]): void {
    if (!samePairs(actual, expected)) expect(actual).toEqual(expected);
  }

  async function expectAgreement(snapshot: Snapshot, model: Model, random: Random): Promise<void> {
    const keys = Array.from({ length: 12 }, () => samples.key(random));
    if (random.oneIn(2)) await snapshot.prefetch(keys);
    expect(await fetching(() => keys.map((key) => snapshot.get(key)))).toEqual(keys.map((key) => model.get(key)));
    for (const range of [randomRange(random), random.oneIn(5) ? all : randomRange(random)]) {
      const expected = model.pairs(range);
      expectPairs(await scanned(snapshot, range), expected);
      expectPairs(await streamed(snapshot, range), expected);
      expectPairs(await scanned(snapshot, range, true), expected.reverse());
    }
  }

  test('a new store is empty, sound, and has no tables', async () => {
    const { store, random } = await start();
    await reading(store, (snapshot) => expectAgreement(snapshot, new Model(), random));
    await store.reorganize();
    expect(await pairsOf(store)).toEqual([]);
    expect(await store.verify()).toEqual([]);
    expect(store.storedTables).toBeUndefined();
  });

  test.each([commit, load])('the first write records the tables, and both last (%#)', async (write) => {
    const session = await start();
    const writes = session.records(30);
    await write(session.store, writes);
    expect(session.store.storedTables).toBe(tables);
    await session.reopen();
    expect(session.store.storedTables).toBe(tables);
    expect(await pairsOf(session.store)).toEqual(new Model().with(writes).pairs());
  });

  test('a range includes its low key and leaves out its high key, in both directions', async () => {
    const { store, records } = await start();
    const writes = records(30);
    await commit(store, writes);
    const pairs = writes.map(({ key, record }) => [key, record]);
    const range = { low: writes[2].key, high: writes[6].key };
    await reading(store, async (snapshot) => {
      expect(await scanned(snapshot, range)).toEqual(pairs.slice(2, 6));
      expect(await streamed(snapshot, range)).toEqual(pairs.slice(2, 6));
      expect(await scanned(snapshot, range, true)).toEqual(pairs.slice(2, 6).reverse());
      expect(await scanned(snapshot, { low: range.high, high: range.low })).toEqual([]);
      expect(await scanned(snapshot, { low: range.high, high: range.low }, true)).toEqual([]);
    });
  });

  test('a snapshot does not move, whatever is done after it', async () => {
    const { store, writes, random } = await start();
    const first = writes(200);
    await load(store, first);
    await reading(store, async (snapshot) => {
      await fetching(() => snapshot.get(first[0].key));
      await commit(store, writes(100));
      await load(store, writes(100));
      await store.reorganize();
      await expectAgreement(snapshot, new Model().with(first), random);
      expectPairs(await streamed(snapshot), new Model().with(first).pairs());
    });
  });

  test.each(['get', 'scan'] as const)('a commit fails whole if what it read by %s has changed', async (how) => {
    const { store, records } = await start();
    const [first, contested, mine] = records(30);
    await commit(store, [first]);
    await reading(store, async (basis) => {
      if (how === 'get') await fetching(() => basis.get(contested.key));
      else await scanned(basis, { low: first.key, high: mine.key });
      await commit(store, [contested]);
      await expect(store.commit(basis, [mine])).rejects.toBeInstanceOf(Conflict);
    });
    expect(await pairsOf(store)).toEqual(new Model().with([first, contested]).pairs());
  });

  test('of two commits that race for one key, exactly one is stored', async () => {
    const { store, records } = await start();
    const [first, contested, ...marks] = records(30);
    await commit(store, [first]);
    const bases = [await store.snapshot(), await store.snapshot()];
    for (const basis of bases) await fetching(() => basis.get(contested.key));
    const outcomes = await Promise.allSettled(bases.map((basis, at) => store.commit(basis, [contested, marks[at]])));
    for (const basis of bases) await basis.release();
    const winner = outcomes.findIndex(({ status }) => status === 'fulfilled');
    expect(outcomes[1 - winner]).toEqual({ status: 'rejected', reason: expect.any(Conflict) });
    expect(await pairsOf(store)).toEqual(new Model().with([first, contested, marks[winner]]).pairs());
  });

  test('a load whose batches throw stores nothing, and the error passes through', async () => {
    const session = await start();
    const before = session.records(40);
    await commit(session.store, before);
    const failure = new Error('line 900 is bad');
    async function* failing(): AsyncGenerator<readonly Write[]> {
      yield* inBatches(session.writes(600));
      throw failure;
    }
    for (const options of [{}, { replace: true, tables: otherTables }]) {
      await expect(reading(session.store, (basis) => session.store.load(basis, failing(), options))).rejects.toBe(
        failure,
      );
    }
    await session.reopen();
    expect(await pairsOf(session.store)).toEqual(new Model().with(before).pairs());
    expect(session.store.storedTables).toBe(tables);
  });

  test('a load may replace the store with what it reads from its basis, and change the tables', async () => {
    const session = await start();
    const before = session.records(300);
    await load(session.store, before);
    const kept = new Set(before.filter((_, at) => at % 3 === 0).map(({ key }) => key));
    await reading(session.store, (basis) => {
      async function* filtered(): AsyncGenerator<readonly Write[]> {
        for await (const batch of basis.stream(all)) yield batch.filter(({ key }) => kept.has(key));
      }
      return session.store.load(basis, filtered(), { replace: true, tables: otherTables });
    });
    expect(session.store.storedTables).toBe(otherTables);
    await session.reopen();
    expect(session.store.storedTables).toBe(otherTables);
    expectPairs(await pairsOf(session.store), new Model().with(before.filter(({ key }) => kept.has(key))).pairs());
  });

  test('a load of nothing records new tables, and empties the store only if it replaces', async () => {
    const { store, records } = await start();
    const before = records(20);
    await commit(store, before);
    await load(store, [], { tables: otherTables });
    expect(store.storedTables).toBe(otherTables);
    expect(await pairsOf(store)).toEqual(new Model().with(before).pairs());
    await load(store, [], { replace: true });
    expect(await pairsOf(store)).toEqual([]);
  });

  test.each(Array.from({ length: seeds }, (_, seed) => seed))('agrees with a sorted map (seed %i)', async (seed) => {
    const session = await start(100 + seed);
    const { random } = session;
    let model = new Model();
    for (let step = 0; step < steps; step++) {
      const choice = random.below(40);
      const writes = session.writes(1 + random.below(choice < 34 ? 25 : 400));
      if (choice < 30) await commit(session.store, writes);
      else if (choice < 33) await session.reopen();
      else if (choice < 34) await session.store.reorganize();
      else await load(session.store, writes, { replace: choice === 39 });
      if (choice < 30 || choice >= 34) model = (choice === 39 ? new Model() : model).with(writes);
      await reading(session.store, (snapshot) => expectAgreement(snapshot, model, random));
    }
    await session.reopen();
    expectPairs(await pairsOf(session.store), model.pairs());
    expect(await session.store.verify()).toEqual([]);
  });
}
