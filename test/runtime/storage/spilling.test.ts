/** Full additions are written out while commits go on. */
import { expect, test } from 'vitest';
import { CarrelError } from '../../../runtime/errors.js';
import { type BlockStore, openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import type { StoreChange } from '../../../runtime/storage/blocks/changes.js';
import type { Disk } from '../../../runtime/storage/disk.js';
import type { Write } from '../../../runtime/storage/store.js';
import { FaultyMachine } from './faulty-disk.js';
import { commit, load, Model, pairsOf } from './model.js';

const options = { tables: 'tables', blockBytes: 256, additionsBytes: 10_000 };
const pause = () => new Promise((resolve) => setTimeout(resolve));
const filling: Write[] = [
  { key: 'changed', record: 'old' },
  { key: 'deleted', record: 'old' },
  { key: 'large', record: 'r'.repeat(10_000) },
];
const meanwhile: Write[] = [
  { key: 'added', record: 'new' },
  { key: 'changed', record: 'new' },
  { key: 'deleted', record: undefined },
];
const expected = new Model().with(filling).with(meanwhile);

/** A store whose additions have just filled, and whose spill waits to make its run until it is let go or failed. */
async function stalled(seed = 0) {
  const machine = new FaultyMachine(seed);
  const disk = machine.disk('store');
  const spill = { letGo: () => {}, fail: (_: Error) => {} };
  let gate: Promise<void> | undefined = new Promise((letGo, fail) => Object.assign(spill, { letGo, fail }));
  const gated: Disk = {
    ...disk,
    async create(name) {
      if (name.endsWith('.run') && gate) await [gate, (gate = undefined)][0];
      return disk.create(name);
    },
  };
  const warnings: string[] = [];
  const changes: StoreChange[] = [];
  const store = await openBlockStore(gated, {
    ...options,
    warn: (message) => warnings.push(message),
    onChange: (change) => changes.push(change),
  });
  await commit(store, filling);
  await commit(store, meanwhile);
  return { machine, store, spill, warnings, changes };
}

async function untilSpilt(store: BlockStore): Promise<void> {
  while (store.inspect().runs.length === 0) await pause();
}

async function pairsAfterPowerCut(machine: FaultyMachine) {
  machine.cutPower();
  const store = await openBlockStore(machine.disk('store'), options);
  expect(await store.verify()).toEqual([]);
  return pairsOf(store);
}

test('a commit is answered during a spill, and is carried over to the new log', async () => {
  const { machine, store, spill, changes } = await stalled();
  expect(store.inspect().runs).toEqual([]);
  expect(await pairsOf(store)).toEqual(expected.pairs());
  spill.letGo();
  await untilSpilt(store);
  expect(store.inspect()).toMatchObject({ additions: { count: 3 }, runs: [{ entryCount: 3 }], log: { commits: 1 } });
  const last = [{ key: 'last', record: '' }];
  await commit(store, last);
  expect(changes.slice(1).map(({ from }) => from)).toEqual(changes.slice(0, -1).map(({ to }) => to));
  expect(changes.flatMap(({ writes }) => writes)).toEqual([...filling, ...meanwhile, ...last]);
  expect(await pairsAfterPowerCut(machine)).toEqual(expected.with(last).pairs());
});

test('what was answered during a spill outlasts a fault at any step of it, and a power cut', async () => {
  for (let at = 0; ; at++) {
    const { machine, store, spill, warnings } = await stalled(at);
    machine.fault = { kind: 'for good', at: machine.operations + at };
    spill.letGo();
    await pause();
    const hasStruck = machine.failures > 0;
    machine.fault = undefined;
    if (!hasStruck) expect([store.inspect().runs.length, warnings]).toEqual([1, []]);
    expect(await pairsAfterPowerCut(machine)).toEqual(expected.pairs());
    if (!hasStruck) return expect(at).toBeGreaterThan(10);
  }
});

test('commits wait once they are far ahead of the spill', async () => {
  const { store, spill } = await stalled();
  let isAnswered = false;
  const answered = commit(store, [{ key: 'more', record: 'r'.repeat(5000) }]).then(() => (isAnswered = true));
  await pause();
  expect(isAnswered).toBe(false);
  spill.letGo();
  await answered;
  expect(store.inspect().runs).toHaveLength(1);
});

test('a spill that fails is a warning, and a later commit makes up for it', async () => {
  const { store, spill, warnings } = await stalled();
  spill.fail(new CarrelError('storage', 'No room'));
  await pause();
  expect(warnings).toEqual(['The store could not be reorganized. No room']);
  const more = [{ key: 'more', record: 'r'.repeat(5000) }];
  await commit(store, more);
  await commit(store, meanwhile);
  expect(store.inspect().runs).toHaveLength(1);
  expect(await pairsOf(store)).toEqual(expected.with(more).pairs());
});

test('a spill that a load has overtaken is thrown away', async () => {
  const { machine, store, spill } = await stalled();
  await load(store, [{ key: 'only', record: 'one' }], { replace: true });
  spill.letGo();
  await store.close();
  expect(machine.disk('store').list()).toHaveLength(3);
  expect(await pairsAfterPowerCut(machine)).toEqual([['only', 'one']]);
});
