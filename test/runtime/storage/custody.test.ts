/** What people do to a store's folder while its writer is at work. */
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { nodeDisk } from '../../../runtime/node/disk.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { scratchFolder } from '../../support/environment.js';
import { FaultyMachine } from './faulty-disk.js';
import { commit, load, pairsOf } from './model.js';

const options = { tables: 'tables', blockBytes: 256 };
const writesOf = (key: string) => [{ key, record: `of ${key}` }];
const keysIn = async (store: any) => (await pairsOf(store)).map(([key]) => key);
const named = (folder: string, ending: string) =>
  join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(ending))!,
  );

function bytesIn(folder: string) {
  const names = nodeDisk(folder).list();
  return names.filter((name) => name !== 'lock').map((name) => [name, readFileSync(join(folder, name), 'latin1')]);
}

const slips: Record<string, (folder: string, olderCopy: string) => void> = {
  'the lock is deleted': (folder) => rmSync(join(folder, 'lock')),
  'the manifest is deleted': (folder) => rmSync(join(folder, 'manifest')),
  'the log is deleted': (folder) => rmSync(named(folder, '.log')),
  'the log is emptied': (folder) => truncateSync(named(folder, '.log')),
  'a run is deleted': (folder) => rmSync(named(folder, '.run')),
  'the folder is deleted': (folder) => rmSync(folder, { recursive: true }),
  'the folder is renamed': (folder) => renameSync(folder, `${folder}.old`),
  'the folder is swapped for a copy': (folder) => {
    renameSync(folder, `${folder}.old`);
    cpSync(`${folder}.old`, folder, { recursive: true });
  },
  'an older copy is copied over the files': (folder, olderCopy) =>
    cpSync(olderCopy, folder, { recursive: true, filter: (path) => !path.endsWith('lock') }),
};

// Windows itself refuses most of these while the files are open.
describe.skipIf(process.platform === 'win32')('under a writer', () => {
  test.each(Object.keys(slips))('when %s, no write is answered, and reading goes on', async (slip) => {
    const [folder, olderCopy] = ['store', 'older'].map((name) => join(scratchFolder(), name));
    const store = await openBlockStore(nodeDisk(folder), options);
    await load(store, writesOf('a'));
    cpSync(folder, olderCopy, { recursive: true });
    await commit(store, writesOf('b'));
    await store.checkWritable!();

    slips[slip](folder, olderCopy);
    const refusal = { code: 'storage', message: expect.stringContaining('was removed or replaced') };
    await expect(store.checkWritable!()).rejects.toMatchObject(refusal);
    const before = bytesIn(folder);
    await expect(commit(store, writesOf('c'))).rejects.toMatchObject(refusal);
    await expect(load(store, writesOf('c'))).rejects.toMatchObject(refusal);
    await expect(store.reorganize()).rejects.toMatchObject(refusal);
    expect(await keysIn(store)).toEqual(['a', 'b']);
    await store.close();
    expect(bytesIn(folder)).toEqual(before);
  });

  test.each(Object.keys(slips))('when %s, the very next commit notices', async (slip) => {
    const [folder, olderCopy] = ['store', 'older'].map((name) => join(scratchFolder(), name));
    const store = await openBlockStore(nodeDisk(folder), options);
    await load(store, writesOf('a'));
    cpSync(folder, olderCopy, { recursive: true });
    await commit(store, writesOf('b'));
    slips[slip](folder, olderCopy);
    await expect(commit(store, writesOf('c'))).rejects.toMatchObject({ code: 'storage' });
    await store.close();
  });

  test('a second writer, let in by deleting the lock, has all that either of them answered', async () => {
    const folder = scratchFolder();
    const settings = { ...options, additionsBytes: 2000 };
    const first = await openBlockStore(nodeDisk(folder), settings);
    const answered: string[] = [];
    const add = (store: any, key: string) =>
      commit(store, writesOf(key)).then(
        () => answered.push(key),
        () => undefined,
      );
    for (let count = 0; count < 30; count++) await add(first, `early ${count}`);
    rmSync(join(folder, 'lock'));
    const second = await openBlockStore(nodeDisk(folder), settings);
    for (let count = 0; count < 100; count++)
      await Promise.all([add(first, `first ${count}`), add(second, `second ${count}`)]);
    await second.close();
    await first.close();

    expect(answered).toHaveLength(130);
    const reader = await openBlockStore(nodeDisk(folder), { ...options, readOnly: true });
    expect(await keysIn(reader)).toEqual(answered.sort());
    expect(await reader.verify()).toEqual([]);
    await reader.close();
  });
});

describe('on a disk that has filled', () => {
  /** A store whose additions need more room than is ever freed. */
  async function crowded() {
    const machine = new FaultyMachine(1);
    const disk = machine.disk('store');
    const room = { isFreed: false };
    const create = disk.create;
    const store = await openBlockStore(disk, options);
    await commit(store, writesOf('a'));
    disk.create = async (name) => {
      const fault = machine.fault;
      if (name.endsWith('.run') && !room.isFreed) machine.fault = { kind: 'once', at: machine.operations };
      try {
        return await create(name);
      } finally {
        machine.fault = fault;
      }
    };
    const afterPowerCut = async () => (machine.cutPower(), openBlockStore(machine.disk('store'), options));
    return { machine, store, room, afterPowerCut };
  }

  test('a little room is enough for commits to go on', async () => {
    const { machine, store, afterPowerCut } = await crowded();
    machine.fault = { kind: 'full', at: 0 };
    await expect(store.checkWritable!()).rejects.toMatchObject({ code: 'storage' });
    await expect(commit(store, writesOf('b'))).rejects.toMatchObject({ code: 'storage' });
    expect(await keysIn(store)).toEqual(['a']);

    machine.fault = undefined;
    await store.checkWritable!();
    await commit(store, writesOf('c'));
    expect(await keysIn(await afterPowerCut())).toEqual(['a', 'c']);
  });

  test('after a failed sync, reading goes on, the failed commit stays away, and the check fails until there is room', async () => {
    const { machine, store, room, afterPowerCut } = await crowded();
    // The commit measures the log and writes to it, and then syncs.
    machine.fault = { kind: 'once', at: machine.operations + 2 };
    await expect(commit(store, writesOf('b'))).rejects.toThrow(/Cannot sync/);
    expect(await keysIn(store)).toEqual(['a']);
    expect(await keysIn(await openBlockStore(machine.disk('store'), { ...options, readOnly: true }))).toEqual(['a']);
    await expect(store.checkWritable!()).rejects.toMatchObject({ code: 'storage' });

    room.isFreed = true;
    await store.checkWritable!();
    await commit(store, writesOf('c'));
    expect(await keysIn(await afterPowerCut())).toEqual(['a', 'c']);
  });
});
