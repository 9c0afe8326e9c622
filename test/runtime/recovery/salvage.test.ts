import { expect, test } from 'vitest';
import { openLibrary, storeOptions } from '../../../runtime/library/opening.js';
import { contentsOf } from '../../../runtime/recovery/losses.js';
import { salvage } from '../../../runtime/recovery/salvage.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { readWhole, type Disk } from '../../../runtime/storage/disk.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { readWreck } from '../../../runtime/storage/salvage/entries.js';
import { CarrelError } from '../../../runtime/errors.js';
import { rowsOf, tablesOf } from '../../support/runtime.js';
import { entriesOf, expectSound, shelf } from '../history/rig.js';
import { FaultyMachine } from '../storage/faulty-disk.js';
import { Random } from '../storage/random.js';

type Files = Map<string, Uint8Array>;

const filesOf = (disk: Disk): Files => new Map(disk.list().map((name) => [name, readWhole(disk, name)!]));

async function diskWith(files: Files, disk: Disk = new MemoryDisk()) {
  await disk.make();
  for (const [name, bytes] of files) await (await disk.create(name)).append(bytes);
  return disk;
}

function altered(files: Files, name: string, change: (bytes: Uint8Array) => void): Files {
  const bytes = files.get(name)!.slice();
  change(bytes);
  return new Map([...files, [name, bytes]]);
}

/** Two runs of several tracks, and a log. `versions` has every record that each key has ever had. */
async function smallStore() {
  const random = new Random(5);
  const disk = new MemoryDisk();
  const store = await openBlockStore(disk, { tables: '{"some":"tables"}', blockBytes: 256, trackBlocks: 3 });
  const model = new Map<string, string>();
  const versions = new Map<string, Set<string>>();
  for (const [round, count] of [90, 20, 4, 4, 4].entries()) {
    const keys = [...new Set(Array.from({ length: count }, () => `key${random.below(120)}`))].sort();
    const writes = keys.map((key) => ({
      key,
      record: random.oneIn(8) ? undefined : random.bytes(random.oneIn(20) ? 400 : 12),
    }));
    for (const { key, record } of writes) {
      if (record === undefined) model.delete(key);
      else model.set(key, record);
      if (record !== undefined) versions.set(key, (versions.get(key) ?? new Set()).add(record));
    }
    const basis = await store.snapshot();
    if (round < 2)
      await store.load(
        basis,
        (async function* () {
          yield writes;
        })(),
      );
    else await store.commit(basis, writes);
    await basis.release();
  }
  await store.close();
  return { files: filesOf(disk), model: new Map([...model].sort(([a], [b]) => (a < b ? -1 : 1))), versions };
}

async function read(files: Files) {
  const { entries, findings, tables } = readWreck(await diskWith(files));
  const found = new Map<string, string>();
  for await (const batch of entries) for (const { key, record } of batch) found.set(key, record);
  return { found, findings, tables };
}

test('whichever byte is wrong, every record comes back as it was', async () => {
  const { files, model } = await smallStore();
  expect([...files.keys()].filter((name) => name.endsWith('.run'))).toHaveLength(2);
  const random = new Random(1);
  const whole = JSON.stringify([...model]);
  for (const [name, { length }] of files) {
    for (let at = 0; at < length; at++) {
      const { found, findings, tables } = await read(
        altered(files, name, (bytes) => (bytes[at] ^= 1 + random.below(255))),
      );
      const isRight = JSON.stringify([...found]) === whole && tables === '{"some":"tables"}';
      if (!isRight || findings.mended.size !== 1 || findings.losses.length > 0) expect.fail(`${name}, byte ${at}`);
    }
  }
}, 120_000);

test('where a stretch is wiped, no record is invented, and each that differs lies in a loss that is listed', async () => {
  const { files, model, versions } = await smallStore();
  let withLosses = 0;
  for (const [name, { length }] of [...files].filter(([each]) => each !== 'manifest')) {
    for (let at = 0; at < length; at += 23) {
      const { found, findings } = await read(altered(files, name, (bytes) => bytes.fill(0x55, at, at + 30)));
      for (const [key, record] of found) expect(versions.get(key)?.has(record), `${name} ${at} ${key}`).toBe(true);
      const differing = [...versions.keys()].filter((key) => found.get(key) !== model.get(key));
      const isListed = (key: string) =>
        findings.losses.some(({ after = '', before = '~' }) => key > after && key < before);
      expect(
        differing.filter((key) => !isListed(key)),
        `${name} ${at}`,
      ).toEqual([]);
      // Two blocks, or three frames, hold no more than this.
      expect(differing.length, `${name} ${at}`).toBeLessThan(32);
      if (differing.length > 0) withLosses++;
    }
  }
  expect(withLosses).toBeGreaterThan(50);
});

test('without the manifest, or with a run cut short or missing, the rest is read', async () => {
  const { files, model } = await smallStore();
  const without = (name: string) => new Map([...files].filter(([each]) => each !== name));
  const { found, findings } = await read(without('manifest'));
  expect([found, findings.remarks]).toEqual([model, [expect.stringMatching('order is a guess')]]);

  const [oldest] = [...files.keys()].filter((name) => name.endsWith('.run')).sort();
  expect((await read(without(oldest))).findings.losses).toEqual([{ place: expect.stringMatching('which is missing') }]);
  const cut = await read(new Map([...files, [oldest, files.get(oldest)!.subarray(0, 1500)]]));
  expect(cut.findings.losses).toEqual([
    { place: expect.stringMatching(/blocks \d+ to \d+/), after: expect.any(String) },
  ]);
  expect(cut.found.size).toBeGreaterThan(30);
});

const tables = await tablesOf(shelf.replace('history', 'blocks 256 bytes history'));
const libraryOn = async (disk: Disk) =>
  openLibrary(tables, await openBlockStore(disk, storeOptions(tables)), { today: () => 20_822 });

/** Sixty readers, each with a loan. The block that holds reader R30 is then wiped. */
async function damagedLibrary() {
  const disk = new MemoryDisk();
  const library = await libraryOn(disk);
  for (let id = 1; id <= 60; id++) {
    await rowsOf(library, 'Readers.add', { card: `R${id}`, name: `Name${id}!` });
    await rowsOf(library, 'Books.add', { title: `Title ${id}` });
    await rowsOf(library, 'Loans.add', { id, card: `R${id}` });
  }
  await library.reorganize();
  await library.close();
  const files = filesOf(disk);
  const name = [...files.keys()].find((each) => each.endsWith('.run'))!;
  const at = Buffer.from(files.get(name)!).lastIndexOf('Name30!');
  return altered(files, name, (bytes) => bytes.fill(0, at, at + 7));
}

function salvaging(from: Disk, workspace: Disk, to: Disk, aside: unknown[] = []) {
  return salvage({
    from,
    workspace,
    tables,
    now: 0,
    budget: {},
    openTarget: (layout) => openBlockStore(to, storeOptions(layout)),
    keepAside: async (_, rows) => {
      for await (const batch of rows) aside.push(...batch);
    },
  });
}

test('the new store is sound, and what depended on a lost record is kept aside', async () => {
  const to = new MemoryDisk();
  const aside: unknown[] = [];
  const { kinds, findings, schema } = await salvaging(
    await diskWith(await damagedLibrary()),
    new MemoryDisk(),
    to,
    aside,
  );
  const library = await libraryOn(to);
  await expectSound(library);
  const lost = 60 - (await rowsOf(library, 'Readers.list')).length;
  expect(lost).toBeGreaterThan(0);
  expect(lost).toBeLessThan(25);
  expect(kinds.map(({ stored, leftOut }) => [stored, leftOut])).toEqual([
    [60 - lost, 0],
    [0, 0],
    [60, 0],
    [60 - lost, lost],
    [0, 0],
  ]);
  expect(aside).toContainEqual([30, 'R30']);
  expect(findings.losses.map((loss) => contentsOf(schema, loss))).toEqual([
    [expect.stringMatching(/^records of Readers after Readers R\d+ and before Readers R\d+$/)],
  ]);
  // The history still has the lost reader, and the counts go on from where they were.
  expect(await entriesOf(library, { file: 'Readers', key: ['R30'] })).toHaveLength(1);
  expect(await rowsOf(library, 'Books.add', { title: 'New' })).toEqual([{ id: 61 }]);
});

test('a salvage that fails at any point leaves the damaged store alone, and the new one whole or empty', async () => {
  const files = await damagedLibrary();
  const seen = new Set<number>();
  for (let at = 0, failed = true; failed; at++) {
    const machine = new FaultyMachine(at);
    const from = await diskWith(files);
    machine.fault = { kind: at % 2 ? 'for good' : 'full', at };
    await salvaging(from, new MemoryDisk(), machine.disk('new')).catch((error) =>
      expect(error).toBeInstanceOf(CarrelError),
    );
    failed = machine.failures > 0 || at % 2 === 0;
    machine.cutPower();
    const library = await libraryOn(machine.disk('new'));
    seen.add((await rowsOf(library, 'Books.list')).length);
    await expectSound(library);
    expect(filesOf(from)).toEqual(files);
  }
  expect([...seen]).toEqual([0, 60]);
});
