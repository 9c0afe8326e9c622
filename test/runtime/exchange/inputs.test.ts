import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fileInput } from '../../../runtime/node/inputs.js';
import { program, scratchFolder, windowsLacks } from '../../support/environment.js';
import { gathered } from './support.js';

const content = (size: number): Buffer => Buffer.alloc(size, 'The quick brown fox. ');

test('a file can be read more than once', async () => {
  const path = join(scratchFolder(), 'in.csv');
  writeFileSync(path, content(200_000));
  const input = await fileInput(path);
  expect(input.size).toBe(200_000);
  for (let pass = 0; pass < 2; pass++) expect((await gathered(input.chunks())).equals(content(200_000))).toBe(true);
});

test('a missing file or a folder is named', async () => {
  const folder = scratchFolder();
  await expect(fileInput(join(folder, 'none.csv'))).rejects.toThrow(/none.csv: there is no such file or folder$/);
  await expect(fileInput(folder)).rejects.toMatchObject({
    code: 'input',
    message: expect.stringContaining('a folder'),
  });
});

const mkfifo = windowsLacks('pipes in the file system') ? undefined : program('mkfifo');

test.skipIf(!mkfifo).each([100, 6_000_000])('so can a pipe of %i bytes, and no file is left', async (size) => {
  const [folder, temporary] = [scratchFolder(), scratchFolder()];
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => void vi.unstubAllEnvs());
  const pipe = join(folder, 'pipe');
  execFileSync(mkfifo!, [pipe]);
  const [input] = await Promise.all([fileInput(pipe), writeFile(pipe, content(size))]);
  for (let pass = 0; pass < 2; pass++) expect((await gathered(input.chunks())).equals(content(size))).toBe(true);
  expect(readdirSync(temporary)).toEqual([]);
});
