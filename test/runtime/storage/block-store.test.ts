/** What the block engine promises beyond the Store contract. */
import { describe, expect, test } from 'vitest';
import { limits } from '../../../runtime/limits.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { Conflict, type Write } from '../../../runtime/storage/store.js';
import { FaultyMachine } from './faulty-disk.js';
import { all, commit, load, Model, pairsOf, reading, samePairs, scanned } from './model.js';
import { Random } from './random.js';

const options = { tables: 'tables', blockBytes: 4096 };
const keyOf = (number: number): string =>
  `\x01\x00${String.fromCharCode(number >> 16, (number >> 8) & 255, number & 255)}`;
const numbered = (count: number, record = '12345678', from = 0): Write[] =>
  Array.from({ length: count }, (_, at) => ({ key: keyOf(from + at), record }));
const text = (words: string): Uint8Array => new TextEncoder().encode(words);
const bytesOn = (disk: MemoryDisk): number => [...disk.contents().values()].reduce((sum, file) => sum + file.length, 0);

describe.each([256, 4096])('with %i-byte blocks', (blockBytes) => {
  test('opening reads no run, and a look-up costs at most two reads once the track table is in memory', async () => {
    const random = new Random(1);
    const writes = numbered(20_000).map(({ key }, at) => ({
      key: at % 500 === 7 ? key + 'k'.repeat(3000) : key,
      record: at % 300 === 5 ? 'r'.repeat(10_000) : `${at}`,
    }));
    const machine = new FaultyMachine();
    const settings = { ...options, blockBytes, trackBlocks: 16, cacheBytes: 0 };
    const writer = await openBlockStore(machine.disk('store'), settings);
    await load(writer, writes);
    await writer.close();

    machine.reads = 0;
    const store = await openBlockStore(machine.disk('store'), settings);
    expect(machine.reads).toBe(2); // The manifest and the log.
    await reading(store, (snapshot) => {
      snapshot.get(keyOf(0));
      expect(machine.reads).toBe(5);
      for (const { key, record } of [writes[5], writes[7], ...Array.from({ length: 500 }, () => random.pick(writes))]) {
        machine.reads = 0;
        expect(snapshot.get(key)).toBe(record);
        expect(machine.reads).toBeLessThanOrEqual(2);
        machine.reads = 0;
        expect(snapshot.get(`${key}absent`)).toBeUndefined();
        expect(machine.reads).toBeLessThanOrEqual(2);
      }
    });
  });

  test('the largest record, and long keys that differ only at their ends, span blocks', async () => {
    const long = Array.from({ length: 300 }, (_, at) => ({
      key: 'z'.repeat(5000) + keyOf(at),
      record: 'r'.repeat(at),
    }));
    const writes = [{ key: 'a', record: '' }, { key: 'b', record: new Random(2).bytes(limits.recordBytes) }, ...long];
    const pairs = new Model().with(writes).pairs();
    const disk = new MemoryDisk();
    const writer = await openBlockStore(disk, { ...options, blockBytes });
    await commit(writer, writes);
    await writer.close();
    const store = await openBlockStore(disk, options);
    expect(store.inspect().additions.count).toBe(0);
    await reading(store, async (snapshot) => {
      expect(writes.every(({ key, record }) => snapshot.get(key) === record)).toBe(true);
      expect(samePairs(await scanned(snapshot), pairs)).toBe(true);
      expect(samePairs((await scanned(snapshot, all, true)).reverse(), pairs)).toBe(true);
    });
    expect(await store.verify()).toEqual([]);
  });

  test('every length of key and record around the limits of the prefix comes back', async () => {
    const writes = Array.from({ length: 300 }, (_, length) => [
      { key: `a${'k'.repeat(length)}`, record: 'r'.repeat(length) },
      { key: `b${keyOf(length)}${'k'.repeat(length)}`, record: '' },
    ]).flat();
    const pairs = new Model().with(writes).pairs();
    const store = await openBlockStore(new MemoryDisk(), { ...options, blockBytes });
    await load(
      store,
      pairs.map(([key, record]) => ({ key, record })),
    );
    expect(samePairs(await pairsOf(store), pairs)).toBe(true);
  });

  test.each([8, 130, 2100])('records of %i bytes cost little more than that', async (recordBytes) => {
    const disk = new MemoryDisk();
    const store = await openBlockStore(disk, { ...options, blockBytes });
    const count = Math.floor(1_000_000 / recordBytes);
    await load(store, numbered(count, 'r'.repeat(recordBytes)));
    // A prefix and the byte of key that differs; then control sections, slack and track indexes.
    expect(bytesOn(disk)).toBeLessThan(count * (recordBytes + 4) * 1.125);
  });
});

describe('reorganization', () => {
  test('keeps additions small and runs few by itself, and rewrites each record a logarithmic number of times', async () => {
    const disk = new MemoryDisk();
    const runBytes = new Map<string, number>();
    disk.onChange(() => {
      for (const name of disk.list()) if (name.endsWith('.run')) runBytes.set(name, disk.open(name)!.size());
    });
    const store = await openBlockStore(disk, { ...options, blockBytes: 256, additionsBytes: 10_000 });
    for (let spill = 0; spill < 256; spill++) {
      await commit(store, numbered(200, '12345678', spill * 200));
      if (spill % 16 === 0) {
        const { additions, runs } = store.inspect();
        expect(additions.count).toBeLessThanOrEqual(200);
        expect(runs.length).toBeLessThanOrEqual(13);
      }
    }
    await store.close();
    const written = [...runBytes.values()].reduce((sum, bytes) => sum + bytes);
    expect(written / bytesOn(disk)).toBeLessThan(Math.log2(256) + 1);
    expect(disk.list().length).toBeLessThanOrEqual(10);
  });

  test('does not rewrite a large load for the sake of a few records', async () => {
    const disk = new MemoryDisk();
    const store = await openBlockStore(disk, options);
    await commit(store, numbered(3));
    await load(store, numbered(50_000));
    const files = disk.list();
    await store.close();
    expect(disk.list().sort()).toEqual(files.sort());
  });

  test('on request leaves one run, without what was deleted, in the block size now asked for', async () => {
    const disk = new MemoryDisk();
    const first = await openBlockStore(disk, options);
    await load(first, numbered(5000));
    await first.close();
    const store = await openBlockStore(disk, { ...options, blockBytes: 256 });
    await load(
      store,
      numbered(4990).map(({ key }) => ({ key, record: undefined })),
    );
    expect(store.inspect().runs.map((run) => run.blockBytes)).toEqual([256, 4096]);
    await store.reorganize();
    expect(store.inspect().runs).toMatchObject([{ blockBytes: 256, entryCount: 10, blockCount: 3 }]);
    expect(disk.list()).toHaveLength(3);
  });
});

test('the cache answers again without reading, and holds no more than its budget', async () => {
  const machine = new FaultyMachine();
  const store = await openBlockStore(machine.disk('store'), { ...options, cacheBytes: 100_000 });
  await load(store, numbered(50_000));
  await reading(store, async (snapshot) => {
    await scanned(snapshot);
    snapshot.get(keyOf(9));
    machine.reads = 0;
    snapshot.get(keyOf(10));
    expect(machine.reads).toBe(0);
    await scanned(snapshot);
    expect(machine.reads).toBeGreaterThan((50_000 * 11 - 100_000) / 4096);
  });
});

test('a commit is one write and one sync', async () => {
  const machine = new FaultyMachine();
  const store = await openBlockStore(machine.disk('store'), options);
  await commit(store, numbered(1));
  machine.actions.length = 0;
  await commit(store, numbered(2000));
  const changes = machine.actions
    .map((action) => action.split(' ')[0])
    .filter((verb) => !/measure|open|read/.test(verb));
  expect(changes).toEqual(['write', 'sync']);
});

test.each([commit, load])('keys out of order are refused, and nothing is stored (%#)', async (write) => {
  const store = await openBlockStore(new MemoryDisk(), options);
  await commit(store, numbered(1));
  for (const keys of [['b', 'a'], ['a', 'a'], ['ab', 'a'], ['']]) {
    const writes = keys.map((key) => ({ key, record: 'r' }));
    await expect(write(store, writes)).rejects.toThrow('ascending order');
  }
  await expect(write(store, [{ key: 'a', record: '€' }])).rejects.toThrow('byte string');
  expect(await pairsOf(store)).toHaveLength(1);
});

test('inspect shows blocks with their bases, fill, headers and details, and the additions', async () => {
  const isDetail = (key: string): boolean => key.length > 2;
  const store = await openBlockStore(new MemoryDisk(), { ...options, blockBytes: 256, isDetail });
  await load(
    store,
    ['t1', 't1a', 't1b', 't2'].map((key) => ({ key, record: '1234' })),
  );
  await commit(store, [{ key: 't1a', record: undefined }]);
  const picture = store.inspect();
  expect(JSON.parse(JSON.stringify(picture))).toEqual(picture);
  // The control section, four prefixes, five bytes of keys and four records.
  const fill = (6 + 4 * 2 + 5 + 4 * 4) / 256;
  expect(picture.runs[0].tracks[0].blocks).toEqual([
    { number: 1, span: 1, base: 't1', fill, headers: 2, details: 2, deletions: 0 },
  ]);
  expect(picture.additions).toEqual({ count: 1, entries: [{ key: 't1a', isDetail: true, recordBytes: null }] });
  expect(picture.log).toEqual({ commits: 1, bytes: 16 + 16 + 5 });

  await load(store, numbered(200_000));
  await commit(store, numbered(20_000));
  expect(JSON.stringify(store.inspect()).length).toBeLessThan(150_000);
});

describe('opening', () => {
  test("refuses a folder of somebody else's files, and leaves them", async () => {
    const disk = new MemoryDisk([['letter.txt', text('Dear')]]);
    await expect(openBlockStore(disk, options)).rejects.toMatchObject({
      code: 'input',
      message: 'memory is not a Carrel store: it has no manifest, and holds letter.txt',
    });
    expect(disk.list()).toEqual(['letter.txt']);
  });

  test('refuses a later format by name', async () => {
    const disk = new MemoryDisk([['manifest', text('carrel store 2 whatever comes next')]]);
    await expect(openBlockStore(disk, options)).rejects.toMatchObject({
      code: 'mismatch',
      message: expect.stringContaining('store format 2'),
    });
  });

  test('keeps the stored tables, whatever it is opened with', async () => {
    const disk = new MemoryDisk();
    const first = await openBlockStore(disk, options);
    await commit(first, numbered(1));
    await first.close();
    const store = await openBlockStore(disk, { ...options, tables: 'others' });
    await commit(store, numbered(2));
    await store.reorganize();
    expect(store.storedTables).toBe('tables');
  });

  test('for reading allows no change, and a closed store allows nothing', async () => {
    const store = await openBlockStore(new MemoryDisk(), { ...options, readOnly: true });
    await expect(commit(store, numbered(1))).rejects.toThrow('reading only');
    await store.close();
    await expect(store.snapshot()).rejects.toThrow('closed');
  });

  test('for reading starts again if a writer removes the files that it was about to open', async () => {
    const disk = new MemoryDisk();
    const writer = await openBlockStore(disk, options);
    await load(writer, numbered(5));
    const racing = new MemoryDisk(disk.contents());
    await commit(writer, numbered(6));
    await writer.reorganize();
    const open = racing.open.bind(racing);
    racing.open = (name) => {
      if (name.endsWith('.log')) racing.setContents(disk.contents());
      return open(name);
    };
    expect(await pairsOf(await openBlockStore(racing, { ...options, readOnly: true }))).toHaveLength(6);
  });
});

describe('of two writers that both found no store', () => {
  test('the second is locked out, and later made to look again', async () => {
    const disk = new MemoryDisk();
    const [first, second] = [await openBlockStore(disk, options), await openBlockStore(disk, options)];
    await commit(first, numbered(2));
    await expect(commit(second, numbered(1, 'mine'))).rejects.toMatchObject({ code: 'locked' });
    await first.close();
    await expect(commit(second, numbered(1, 'mine'))).rejects.toBeInstanceOf(Conflict);
    await commit(second, numbered(1, 'mine', 2));
    expect((await pairsOf(second)).map(([, record]) => record)).toEqual(['12345678', '12345678', 'mine']);
  });

  test('the second is refused if its tables differ', async () => {
    const disk = new MemoryDisk();
    const first = await openBlockStore(disk, options);
    const second = await openBlockStore(disk, { ...options, tables: 'others' });
    await commit(first, numbered(2));
    await first.close();
    for (const write of [load, commit]) {
      await expect(write(second, numbered(1, 'mine'))).rejects.toMatchObject({ code: 'mismatch' });
    }
    expect(await pairsOf(await openBlockStore(disk, options))).toHaveLength(2);
  });
});

test('a full disk still lets the store be read, and writes go on once there is room', async () => {
  const machine = new FaultyMachine();
  const store = await openBlockStore(machine.disk('store'), options);
  await commit(store, numbered(1));
  machine.fault = { kind: 'full', at: 0 };
  await expect(commit(store, numbered(2))).rejects.toMatchObject({ code: 'storage' });
  expect(await pairsOf(store)).toHaveLength(1);
  machine.fault = undefined;
  await commit(store, numbered(3));
  expect(await pairsOf(store)).toHaveLength(3);
});
