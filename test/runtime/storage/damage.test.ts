/** Damage is reported with its place, or is harmless. It never yields a wrong record. */
import { describe, expect, test } from 'vitest';
import { CarrelError } from '../../../runtime/errors.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { checksum } from '../../../runtime/storage/blocks/checksum.js';
import { decodeManifest, runName } from '../../../runtime/storage/blocks/manifest.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { all, commit, load, Model, pairsOf, randomWrites, reading, samePairs, type Samples, scanned } from './model.js';
import { Random } from './random.js';

type Files = Map<string, Uint8Array>;

const options = { tables: '{"name":"Desk"}', blockBytes: 256, trackBlocks: 2 };
const samples: Samples = {
  key: (random) => `key ${random.below(80)}`,
  record: (random) => random.bytes(random.oneIn(20) ? 300 : random.below(20)),
};

/** A store with two runs and three commits in its log, as a crash leaves it and as closing does. */
async function smallStore(seed = 1) {
  const random = new Random(seed);
  const disk = new MemoryDisk();
  const store = await openBlockStore(disk, options);
  const history = [{ model: new Model(), files: disk.contents() }];
  for (const [write, count] of [[load, 150] as const, [load, 4] as const, ...Array(3).fill([commit, 4])]) {
    const writes = randomWrites(random, count, samples);
    await write(store, writes);
    history.unshift({ model: history[0].model.with(writes), files: disk.contents() });
  }
  expect(store.inspect()).toMatchObject({ runs: { length: 2 }, log: { commits: 3 } });
  await store.close();
  const sealed = disk.contents();
  const log = [...sealed.keys()].find((name) => name.endsWith('.log'))!;
  return { sealed, unsealed: history[0].files, model: history[0].model, before: history[1], log };
}

function changed(files: Files, name: string, bytes: Uint8Array | undefined): Files {
  const copy = new Map(files);
  if (bytes) copy.set(name, bytes);
  else copy.delete(name);
  return copy;
}

function flipped(files: Files, name: string, at: number, mask = 1 << (at % 8)): Files {
  const bytes = files.get(name)!.slice();
  bytes[at] ^= mask;
  return changed(files, name, bytes);
}

/** Reads the store in every way. Fails on a wrong answer or an unexpected error, and gives what was reported. */
async function reportsOn(files: Files, model: Model): Promise<{ faults: string[]; warnings: string[] }> {
  const faults: string[] = [];
  const warnings: string[] = [];
  const noting = async (work: () => Promise<unknown>, list: string[] = []): Promise<void> => {
    await work().catch((error: unknown) => {
      if (!(error instanceof CarrelError && error.code === 'damaged')) throw error;
      list.push(error.message);
    });
  };
  const disk = new MemoryDisk(files);
  let opened = false;
  await noting(async () => {
    const store = await openBlockStore(disk, { ...options, warn: (message) => warnings.push(message) });
    opened = true;
    expect(store.storedTables).toBe(options.tables);
    faults.push(...(await store.verify()));
    const pairs = model.pairs();
    const mustHold = (truth: boolean): void => void (truth || expect.fail('a wrong answer'));
    await reading(store, async (snapshot) => {
      await noting(async () => mustHold(samePairs(await scanned(snapshot), pairs)));
      await noting(async () => mustHold(samePairs((await scanned(snapshot, all, true)).reverse(), pairs)));
      for (let number = 0; number < 80; number += 9) {
        await noting(async () => mustHold(snapshot.get(`key ${number}`) === model.get(`key ${number}`)));
      }
    });
    await store.close();
  }, faults);
  if (!opened) expect(disk.list().sort()).toEqual([...files.keys()].sort());
  return { faults, warnings };
}

async function expectReported(files: Files, model: Model, place: string): Promise<void> {
  const { faults } = await reportsOn(files, model);
  expect(faults).toEqual([expect.stringContaining(`memory/${place}`)]);
}

describe('a flipped bit', () => {
  test('in any byte of a closed store is reported with its file, and its block or frame', async () => {
    const { sealed, model } = await smallStore();
    expect(await reportsOn(sealed, model)).toEqual({ faults: [], warnings: [] });
    for (const [name, bytes] of sealed) {
      for (let at = 0; at < bytes.length; at++) {
        const { faults } = await reportsOn(flipped(sealed, name, at), model);
        const block = Number(/block (\d+)/.exec(faults[0])?.[1]);
        expect(faults).toEqual([expect.stringContaining(`memory/${name}${name.endsWith('.log') ? ', frame' : ''}`)]);
        if (name.endsWith('.run')) expect(block).toBe(Math.floor(at / 256));
      }
    }
  });

  test('in an unsealed log is an error, but for the last frame, which is dropped with a warning', async () => {
    const { unsealed, model, before, log } = await smallStore();
    const lastFrameAt = before.files.get(log)!.length;
    for (let at = 0; at < unsealed.get(log)!.length; at++) {
      const files = flipped(unsealed, log, at);
      if (at < lastFrameAt) await expectReported(files, model, log);
      else
        expect(await reportsOn(files, before.model)).toEqual({ faults: [], warnings: [expect.stringContaining(log)] });
    }
  });

  test('in the last frame is an error once a recovery has taken that frame in', async () => {
    const { unsealed, model } = await smallStore();
    const disk = new MemoryDisk(unsealed);
    await openBlockStore(disk, options);
    for (const [name, bytes] of disk.contents()) {
      await expectReported(flipped(disk.contents(), name, bytes.length - 1), model, name);
    }
  });

  test("in the format's number is damage, not a later format", async () => {
    const { sealed, model } = await smallStore();
    await expectReported(flipped(sealed, 'manifest', 'carrel store '.length, 2), model, 'manifest');
  });

  test('under a running writer is found by verify, even in the last frame', async () => {
    const disk = new MemoryDisk();
    const store = await openBlockStore(disk, options);
    await commit(store, [{ key: 'a', record: 'b' }]);
    const log = disk.list().find((name) => name.endsWith('.log'))!;
    disk.setContents(flipped(disk.contents(), log, 19));
    expect(await store.verify()).toEqual([`memory/${log}, frame 1 (from byte 16), is damaged`]);
  });

  test('is not copied into new blocks by a reorganization', async () => {
    const { sealed, model } = await smallStore();
    const disk = new MemoryDisk(flipped(sealed, '000001.run', 300));
    const store = await openBlockStore(disk, options);
    await expect(store.reorganize()).rejects.toMatchObject({ code: 'damaged' });
    await store.close();
    await expectReported(disk.contents(), model, '000001.run, block 1');
  });
});

describe('a file of a closed store', () => {
  test('is reported if it is missing, or cut short anywhere', async () => {
    const { sealed, model } = await smallStore();
    for (const [name, bytes] of sealed) {
      await expectReported(changed(sealed, name, undefined), model, `${name} is missing`);
      for (let length = 0; length < bytes.length; length += name.endsWith('.run') ? 64 : 1) {
        await expectReported(changed(sealed, name, bytes.subarray(0, length)), model, name);
      }
    }
  });

  test('is reported if it is an older copy of the log', async () => {
    const { sealed, model, before, log } = await smallStore();
    await expectReported(changed(sealed, log, before.files.get(log)), model, `${log} is cut short or out of date`);
  });

  test('is reported if it is the log of a copy that went another way', async () => {
    const { sealed, model, log } = await smallStore();
    const disks = [new MemoryDisk(sealed), new MemoryDisk(sealed)];
    for (const [at, disk] of disks.entries()) {
      const store = await openBlockStore(disk, options);
      await commit(store, [{ key: 'key 1', record: `way ${at}` }]);
      await store.close();
    }
    await expectReported(changed(disks[0].contents(), log, disks[1].contents().get(log)), model, log);
  });

  test("is reported if it is another store's, however alike", async () => {
    const [{ sealed, unsealed, model, log }, other] = [await smallStore(), await smallStore()];
    await expectReported(changed(unsealed, log, other.unsealed.get(log)), model, log);
    await expectReported(changed(sealed, '000001.run', other.sealed.get('000001.run')), model, '000001.run');
  });

  test('is reported if a block lies where another should', async () => {
    const { sealed, model } = await smallStore();
    const run = sealed.get('000001.run')!.slice().copyWithin(512, 256, 512);
    await expectReported(changed(sealed, '000001.run', run), model, '000001.run, block 2');
  });
});

test('a reader warns of a torn last frame, and leaves it there', async () => {
  const { unsealed, before, log } = await smallStore();
  const files = changed(unsealed, log, unsealed.get(log)!.subarray(0, -1));
  const disk = new MemoryDisk(files);
  const warnings: string[] = [];
  const store = await openBlockStore(disk, { ...options, readOnly: true, warn: (message) => warnings.push(message) });
  expect(await pairsOf(store)).toEqual(before.model.pairs());
  await store.close();
  expect(warnings).toEqual([expect.stringContaining('last frame (number 3,')]);
  expect(disk.contents()).toEqual(files);
});

test('nonsense under a right checksum gives a result or a clear error, with no crash or hang', async () => {
  const { sealed } = await smallStore();
  const facts = decodeManifest(sealed.get('manifest')!, 'manifest').runs[1];
  const random = new Random(5);
  let refused = 0;
  for (let round = 0; round < 1500; round++) {
    const run = sealed.get(runName(facts.number))!.slice();
    const number = random.below(facts.blocks);
    const block = run.subarray(number * 256, (number + 1) * 256);
    for (let left = 1 + random.below(3); left > 0; left--)
      block[4 + random.below(random.pick([30, 252]))] = random.below(256);
    new DataView(run.buffer).setUint32(number * 256, checksum(block.subarray(4), facts.salt ^ number));

    const store = await openBlockStore(new MemoryDisk(changed(sealed, runName(facts.number), run)), options);
    if ((await store.verify()).length > 0) refused++;
    const reads = await reading(store, (snapshot) => {
      const getAll = async () => Array.from({ length: 80 }, (_, number) => snapshot.get(`key ${number}`));
      const inspect = async () => store.inspect();
      return Promise.allSettled([scanned(snapshot), scanned(snapshot, all, true), getAll(), inspect()]);
    });
    for (const read of reads) if (read.status === 'rejected') expect(read.reason).toBeInstanceOf(CarrelError);
  }
  expect(refused).toBeGreaterThan(100);
});
