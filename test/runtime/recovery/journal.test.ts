/** A store, a keeper and a restore, on disks that fail on demand. The store holds one counter, so a state is a number. */
import { expect, test } from 'vitest';
import { BackupKeeper } from '../../../runtime/recovery/keeper.js';
import { sourceOf } from '../../../runtime/recovery/replaying.js';
import { planRestore } from '../../../runtime/recovery/restore-plan.js';
import { storedForm } from '../../../runtime/migration/stored-tables.js';
import { backupToDisk, openToRead, restoreFromDisk } from '../../../runtime/storage/backups/copying.js';
import { frameOf, newestJournalFile } from '../../../runtime/storage/backups/journal.js';
import { generationsToKeep } from '../../../runtime/storage/backups/rotation.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { readWhole, type Disk } from '../../../runtime/storage/disk.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { CarrelError } from '../../../runtime/errors.js';
import { deskText } from '../../support/library.js';
import { tablesOf } from '../../support/runtime.js';
import { FaultyMachine } from '../storage/faulty-disk.js';

const tables = storedForm(await tablesOf(deskText));
const day = 86_400_000;

class Rig {
  instant = Date.parse('2027-01-04T09:00Z');
  count = 0;
  data = new MemoryDisk();
  keeper: BackupKeeper | undefined;
  store: any;

  constructor(public folder: Disk = new MemoryDisk()) {}

  stamp = () => ({ instant: ++this.instant, time: new Date(this.instant).toISOString().slice(0, -1) });

  async open(withKeeper = true) {
    const onChange = (change: any) => this.keeper?.add(frameOf(change, this.stamp()));
    this.store = await openBlockStore(this.data, { tables, blockBytes: 256, additionsBytes: 600, onChange });
    if (!withKeeper) return this;
    const takeGeneration = async ({ files, followsGap }: any) => {
      const store = await openToRead(this.data);
      const note = { ...this.stamp(), mark: store.mark, followsGap, journalFile: newestJournalFile(this.folder) };
      await backupToDisk(store, this.folder, { note, files }).finally(() => store.close());
    };
    const { mark, storedTables } = this.store;
    const files = [{ role: 'definition', name: 'desk.carrel', text: 'first' }] as const;
    this.keeper = new BackupKeeper(
      { folder: this.folder, stamp: this.stamp, ownership: () => ({}), takeGeneration },
      { mark, storedTables },
      files,
    );
    await this.keeper.start(true);
    return this;
  }

  async settle() {
    await this.keeper?.tend();
    while (this.keeper?.status.isBackingUp) await new Promise(setImmediate);
  }

  /** Each commit adds one key, and deletes that of five commits before. */
  async commit(times = 1, isLarge = false) {
    for (let done = 0; done < times; done++) {
      const basis = await this.store.snapshot();
      const keyOf = (count: number) => `k${2000 + count}`;
      const writes = [
        { key: keyOf(++this.count - 5), record: undefined },
        { key: keyOf(this.count), record: 'x' },
      ];
      const padding = { key: 'padding', record: 'x'.repeat(5_000_000) };
      if (isLarge)
        await this.store.load(
          basis,
          (async function* () {
            yield [...writes, padding];
          })(),
        );
      else await this.store.commit(basis, writes);
      await basis.release();
      await this.settle();
    }
  }

  async close() {
    await this.store.close();
    await this.keeper?.close();
    this.keeper = undefined;
  }

  /** The number of commits that a restore brings back, having checked that the records are just those of that moment. */
  async restored(until?: number, folder = this.folder) {
    const plan = planRestore(folder, { until });
    if (!plan) return 0;
    const into = await openBlockStore(new MemoryDisk(), { tables, blockBytes: 256 });
    await restoreFromDisk(sourceOf(plan, {}), into);
    const counts = [];
    for (const cursor = (await into.snapshot()).scan({ low: 'k', high: 'l' }); cursor.next();)
      counts.push(Number(cursor.key.slice(1)) - 2000);
    const last = counts.at(-1)!;
    expect(counts).toEqual([4, 3, 2, 1, 0].map((back) => last - back).filter((count) => count > 0));
    return last;
  }
}

test('a restore reaches any moment, across days, restarts, spills and a change too large for the journal', async () => {
  const rig = await new Rig().open();
  const moments = [];
  for (let step = 1; step <= 40; step++) {
    if (step % 12 === 0) rig.instant += day;
    if (step % 15 === 0) await rig.close().then(() => rig.open());
    await rig.commit(1, step === 20);
    moments.push(++rig.instant);
  }
  expect(await rig.restored()).toBe(40);
  for (const [at, until] of moments.entries()) expect(await rig.restored(until)).toBe(at + 1);
  expect(rig.keeper!.status.generations.map(({ time }) => time!.slice(8, 10))).toEqual(['07', '06', '05', '04']);
  expect(() => planRestore(rig.folder, { until: 1 })).toThrow('The earliest is');
});

test('changes made while no keeper ran get a generation at the next start', async () => {
  const rig = await new Rig().open();
  await rig.commit(3);
  await rig.close();
  await (await rig.open(false)).commit(2);
  await rig.close();
  await (await rig.open()).settle();
  expect(await rig.restored()).toBe(5);
});

test('a changed definition is carried from that moment on', async () => {
  const rig = await new Rig().open();
  await rig.commit(2);
  const before = ++rig.instant;
  rig.keeper!.carry([{ role: 'definition', name: 'desk.carrel', text: 'second' }]);
  await rig.commit();
  expect([before, undefined].map((until) => planRestore(rig.folder, { until })!.files[0].text)).toEqual([
    'first',
    'second',
  ]);
});

test('a damaged frame stops the replay just before it, and the plan says that there was more', async () => {
  const rig = await new Rig().open();
  await rig.commit(8);
  const journal = rig.folder.folder('journal');
  const name = journal
    .list()
    .filter((each) => each.endsWith('.journal'))
    .sort()
    .at(-1)!;
  const sound = readWhole(journal, name)!;
  const seen = new Set();
  for (let at = 0; at < sound.length; at += 7) {
    await (await journal.create(name)).append(sound.map((byte, place) => (place === at ? byte ^ 4 : byte)));
    const count = await rig.restored();
    seen.add(count);
    if (count < 7) expect(planRestore(rig.folder)!.unreached).toBeDefined();
  }
  expect(seen.size).toBeGreaterThan(5);
});

test('whenever the backup disk fails, there is a warning, nothing is spoilt, and it catches up', async () => {
  let faults = 0;
  for (const kind of ['once', 'for good', 'full'] as const) {
    for (let at = 0, failed = true; failed; at++) {
      const machine = new FaultyMachine(at);
      const rig = await new Rig(machine.disk('backups')).open();
      await rig.commit(2);
      machine.fault = { kind, at: machine.operations + at };
      await rig.commit();
      rig.instant += day;
      await rig.commit(2);
      failed = machine.failures > 0;
      faults += Number(failed);
      const { warning } = rig.keeper!.status;
      machine.fault = undefined;
      if (at % 2 === 0) {
        rig.instant += 60_000;
        await rig.commit();
        expect([rig.keeper!.status.warning, await rig.restored()], `${kind} at ${at}`).toEqual([undefined, 6]);
        continue;
      }
      machine.cutPower();
      const count = await rig.restored(undefined, machine.disk('backups'));
      expect(count, `${kind} at ${at}`).toBeGreaterThanOrEqual(warning ? 2 : 5);
    }
  }
  expect(faults).toBeGreaterThan(150);
}, 120_000);

test('an emptied folder is taken for an unplugged disk, and is filled again only when someone asks', async () => {
  const rig = await new Rig().open();
  await rig.commit(2);
  for (const name of rig.folder.list()) await rig.folder.remove(name);
  await rig.commit(2);
  expect([rig.keeper!.status.warning, rig.folder.list()]).toEqual([expect.stringMatching('plugged in'), []]);
  await rig.keeper!.backUpNow();
  await rig.commit();
  expect([rig.keeper!.status.warning, await rig.restored()]).toEqual([undefined, 5]);
});

test('a folder with another use is refused at the start', async () => {
  const rig = new Rig();
  await rig.folder.make();
  await rig.folder.create('letter.doc');
  await expect(rig.open()).rejects.toBeInstanceOf(CarrelError);
});

test('two years of daily backups leave a week of days, five weeks, twelve months, and the one kept for good', () => {
  let generations: any[] = [];
  for (let number = 0; number < 730; number++) {
    const time = new Date(Date.parse('2026-01-01') + number * day).toISOString();
    generations.unshift({ name: time.slice(0, 10), note: { time }, isKeptForGood: number === 40 });
    const kept = generationsToKeep(generations);
    generations = generations.filter(({ name }) => kept.has(name));
  }
  // 2027-12-31 is a Friday, so the weeks before it end on the 26th, 19th, 12th and 5th.
  const december = [31, 30, 29, 28, 27, 26, 25, 19, 12, 5].map((date) => `2027-12-${String(date).padStart(2, '0')}`);
  const monthEnds = ['11-30', '10-31', '09-30', '08-31', '07-31', '06-30', '05-31', '04-30', '03-31', '02-28', '01-31'];
  expect(generations.map(({ name }) => name)).toEqual([
    ...december,
    ...monthEnds.map((end) => `2027-${end}`),
    '2026-02-10',
  ]);
});
