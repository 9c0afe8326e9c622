import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nodeDisk } from '../../../runtime/node/disk.js';
import { backupToDisk, restoreFromDisk, restoreOverDisk } from '../../../runtime/storage/backups/copying.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import type { Disk } from '../../../runtime/storage/disk.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { scratchFolder } from '../../support/environment.js';
import { commit, load, pairsOf } from './model.js';

const options = { tables: 'tables', blockBytes: 256 };

/** A store that has been backed up on each of some days, and holds the last day's number. */
async function backedUpDaily(days: number) {
  const store = await openBlockStore(new MemoryDisk(), options);
  const backups = new MemoryDisk();
  for (let day = 1; day <= days; day++) {
    await commit(store, [{ key: 'day', record: `${day}` }]);
    expect(await backupToDisk(store, backups)).toEqual({ generation: `memory/generation-${day}`, entries: 1 });
  }
  return { store, backups };
}

test('the newest three generations are kept, and any of them restores records and tables', async () => {
  const { store, backups } = await backedUpDaily(11);
  expect(backups.list().sort()).toEqual(['generation-10', 'generation-11', 'generation-9']);
  await load(store, [{ key: 'later', record: '' }], { tables: 'others' });
  expect(await restoreFromDisk(backups, store)).toEqual({ generation: 'memory/generation-11', entries: 1 });
  expect(await pairsOf(store)).toEqual([['day', '11']]);
  expect(store.storedTables).toBe('tables');
  await restoreFromDisk(backups.folder('generation-9'), store);
  expect(await pairsOf(store)).toEqual([['day', '9']]);
});

test.each(['manifest', '000001.run'])(
  'a backup with a damaged %s restores nothing, and names the one before',
  async (name) => {
    const { store, backups } = await backedUpDaily(2);
    const files = backups.contents();
    files.get(`generation-2/${name}`)![40] ^= 1;
    backups.setContents(files);
    await commit(store, [{ key: 'day', record: '3' }]);
    const refusal = {
      code: 'damaged',
      message: expect.stringMatching(/generation-2.*Nothing was restored.*generation-1$/),
    };
    await expect(restoreFromDisk(backups, store)).rejects.toMatchObject(refusal);
    expect(await pairsOf(store)).toEqual([['day', '3']]);
    const target = new MemoryDisk();
    await expect(restoreOverDisk(backups, target)).rejects.toMatchObject(refusal);
    expect(target.list()).toEqual([]);
  },
);

test('a generation that does not read back is thrown away, and pushes out no other', async () => {
  const { store, backups } = await backedUpDaily(3);
  const folder = backups.folder.bind(backups);
  backups.folder = (name) => {
    const disk = folder(name);
    const create: Disk['create'] = disk.create.bind(disk);
    disk.create = async (name) => {
      const file = await create(name);
      return name.endsWith('.run') ? { ...file, append: (bytes) => file.append(bytes.with(9, 255)) } : file;
    };
    return disk;
  };
  await expect(backupToDisk(store, backups)).rejects.toMatchObject({ code: 'damaged' });
  expect(backups.list()).toEqual(['generation-1', 'generation-2', 'generation-3']);
});

test('the wrong folder, or nothing to copy, is refused', async () => {
  const { store, backups } = await backedUpDaily(1);
  const letters = new MemoryDisk([['letter.txt', new Uint8Array(1)]]);
  const unwritten = await openBlockStore(new MemoryDisk(), options);
  for (const attempt of [
    () => backupToDisk(store, letters),
    () => backupToDisk(store, backups.folder('generation-1')),
    () => backupToDisk(unwritten, backups),
    () => restoreFromDisk(letters, store),
    () => restoreFromDisk(new MemoryDisk(), store),
    () => restoreOverDisk(backups, letters),
    () => restoreOverDisk(backups, backups),
  ]) {
    await expect(attempt()).rejects.toMatchObject({ code: 'input' });
  }
  expect(await pairsOf(store)).toEqual([['day', '1']]);
  expect(letters.list()).toEqual(['letter.txt']);
});

test('a store too damaged to open is restored over, and its files are set aside', async () => {
  const [folder, backups] = [scratchFolder(), scratchFolder()];
  const store = await openBlockStore(nodeDisk(folder), options);
  await commit(store, [{ key: 'day', record: '1' }]);
  await backupToDisk(store, nodeDisk(backups));
  await expect(restoreOverDisk(nodeDisk(backups), nodeDisk(folder))).rejects.toMatchObject({ code: 'locked' });
  await store.close();
  writeFileSync(join(folder, 'manifest'), 'scribble');
  await expect(openBlockStore(nodeDisk(folder), options)).rejects.toMatchObject({ code: 'damaged' });

  const setAside = join(folder, 'damaged-1');
  expect(await restoreOverDisk(nodeDisk(backups), nodeDisk(folder))).toEqual({
    generation: join(backups, 'generation-1'),
    entries: 1,
    setAside,
  });
  expect(readdirSync(setAside).sort()).toEqual(['000001.log', 'manifest']);
  const restored = await openBlockStore(nodeDisk(folder), options);
  expect(await pairsOf(restored)).toEqual([['day', '1']]);
  await restored.reorganize();
  await restored.close();
  expect(readFileSync(join(setAside, 'manifest'), 'utf8')).toBe('scribble');
});
