/** Real files, and real processes beside one another. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { nodeDisk } from '../../../runtime/node/disk.js';
import { backupToDisk, restoreFromDisk } from '../../../runtime/storage/backups/copying.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import type { Store } from '../../../runtime/storage/store.js';
import { scratchFolder } from '../../support/environment.js';
import { commit, load, pairsOf } from './model.js';

const options = { tables: 'tables', blockBytes: 256 };
const script = fileURLToPath(new URL('writer-process.ts', import.meta.url));

function startWriter(folder: string, ...more: string[]) {
  const child = spawn(process.execPath, ['--import', 'tsx', script, folder, ...more], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const lines = createInterface(child.stdout);
  const writer = {
    pid: child.pid,
    answered: 0,
    async answers(count: number): Promise<void> {
      const ended = closed.then(() => 'ended');
      for (let left = count; left > 0; left--) {
        if ((await Promise.race([once(lines, 'line'), ended])) === 'ended') throw new Error('The writer has died');
      }
    },
    async kill(): Promise<void> {
      child.kill('SIGKILL');
      await closed;
    },
  };
  lines.on('line', (line) => (writer.answered = Number(line)));
  onTestFinished(writer.kill);
  return writer;
}

/** Checks that the store holds some whole number of the writer's commits, and gives that number. */
async function commitsIn(store: Store): Promise<number> {
  const pairs = await pairsOf(store);
  const commits = pairs.length - 10;
  expect(pairs.slice(0, 10).map(([, record]) => record)).toEqual(Array(10).fill(`${commits}`));
  expect(await store.verify()).toEqual([]);
  return commits;
}

test('a second writer is told who holds the lock; a kill frees it and loses no answered commit', async () => {
  const folder = join(scratchFolder(), 'desk.data');
  for (const answers of [1, 23, 57, 110]) {
    const writer = startWriter(folder, 'postgres://ann:secret@db/library');
    await writer.answers(1);
    const refusal = await openBlockStore(nodeDisk(folder), options).catch((error: Error) => error);
    expect(refusal).toMatchObject({
      code: 'locked',
      message: expect.stringContaining(`${folder} is being written by process ${writer.pid} on ${hostname()} (writer-`),
    });
    expect(String(refusal)).toMatch(/since \d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC$/);
    expect(String(refusal)).not.toContain('secret');

    await writer.answers(answers);
    await writer.kill();
    const store = await openBlockStore(nodeDisk(folder), options);
    expect([writer.answered, writer.answered + 1]).toContain(await commitsIn(store));
    await store.close();
  }
});

test('readers and backups see whole commits while another process writes and reorganizes', async () => {
  const folder = join(scratchFolder(), 'desk.data');
  const backups = join(scratchFolder(), 'backups');
  const writer = startWriter(folder);
  await writer.answers(30);
  const early = await openBlockStore(nodeDisk(folder), { ...options, readOnly: true });
  let earliest: number | undefined;
  let backedUp = 0;
  for (let round = 1; round <= 60; round++) {
    await writer.answers(1);
    const { answered } = writer;
    const reader = await openBlockStore(nodeDisk(folder), { ...options, readOnly: true });
    const commits = await commitsIn(reader);
    earliest ??= commits;
    expect(commits).toBeGreaterThanOrEqual(answered);
    if (round % 15 === 0) backedUp = (await backupToDisk(reader, nodeDisk(backups))).entries - 10;
    await reader.close();
  }
  expect(await commitsIn(early)).toBeLessThanOrEqual(earliest!);
  await early.close();

  const restored = await openBlockStore(new MemoryDisk(), options);
  await restoreFromDisk(nodeDisk(backups), restored);
  expect(await commitsIn(restored)).toBe(backedUp);
});

test('the lock also keeps out a second writer in the same process', async () => {
  const disk = nodeDisk(scratchFolder());
  const first = await openBlockStore(disk, options);
  await commit(first, [{ key: 'a', record: '' }]);
  await expect(openBlockStore(disk, options)).rejects.toMatchObject({ code: 'locked' });
  await first.close();
  await (await openBlockStore(disk, options)).close();
});

test('nothing is made until there is something to store', async () => {
  const folder = join(scratchFolder(), 'desk.data');
  const store = await openBlockStore(nodeDisk(folder), options);
  await commit(store, []);
  await load(store, []);
  await store.reorganize();
  expect(existsSync(folder)).toBe(false);
  await commit(store, [{ key: 'a', record: '' }]);
  await store.close();
  expect(readdirSync(folder).sort()).toEqual(['000001.log', 'lock', 'manifest']);
});

test("the system's refusal names the path and the cause, and a stranger's folder is left alone", async () => {
  const folder = scratchFolder();
  const path = join(folder, 'letter.txt');
  writeFileSync(path, 'Dear');
  await expect(openBlockStore(nodeDisk(path), options)).rejects.toMatchObject({
    code: 'storage',
    message: `Cannot read the folder ${path}: not a directory (ENOTDIR)`,
  });
  await expect(openBlockStore(nodeDisk(folder), options)).rejects.toMatchObject({ code: 'input' });
  expect(readdirSync(folder)).toEqual(['letter.txt']);
});
