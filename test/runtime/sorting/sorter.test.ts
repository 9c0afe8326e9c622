import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodeScratch } from '../../../runtime/node/scratch.js';
import { memoryScratch, type Scratch } from '../../../runtime/sorting/scratch.js';
import { Sorter, type SortOptions } from '../../../runtime/sorting/sorter.js';
import type { Entry } from '../../../runtime/storage/store.js';
import { program, scratchFolder, windowsLacks } from '../../support/environment.js';

function filled(entries: readonly Entry[], options: SortOptions): Sorter {
  const sorter = new Sorter(options);
  for (const { key, record } of entries) sorter.add(key, record);
  return sorter;
}

const sort = (entries: readonly Entry[], options: SortOptions = {}) => [...filled(entries, options).sorted()].flat();
const model = (entries: readonly Entry[]) => entries.toSorted((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
const numbered = (keys: readonly string[]) => keys.map((key, index) => ({ key, record: String(index) }));
const scattered = (count: number) => numbered(Array.from({ length: count }, (_, n) => `key ${(n * 7919) % 1009}`));

function counting(): Scratch & { made: number; open: number } {
  return {
    made: 0,
    open: 0,
    create() {
      this.made++;
      this.open++;
      return { ...memoryScratch.create(), close: () => void this.open-- };
    },
  };
}

describe('the sorter', () => {
  test('agrees with a stable sort of arrays, whatever the budget', () => {
    const piece = fc.constantFrom('\x00', '\x01', 'a', '\x7f', '\x80', '\xff', '\x00\x00\x00', 'a long shared part');
    const keys = fc.array(fc.string({ unit: piece, maxLength: 7 }), { maxLength: 1200, size: 'max' });
    fc.assert(
      fc.property(keys, fc.constantFrom(1024, 5000, 40_000, undefined), (all, memoryBytes) => {
        expect(sort(numbered(all), { memoryBytes })).toEqual(model(numbered(all)));
      }),
      { seed: 1971, numRuns: 80 },
    );
  });

  test('takes no entries, empty ones, and ones larger than its budget', () => {
    expect(sort([])).toEqual([]);
    const entries = [
      { key: 'b'.repeat(70_000), record: 'x'.repeat(200_000) },
      { key: '', record: '' },
      { key: 'b'.repeat(69_999), record: '' },
    ];
    for (const memoryBytes of [1024, undefined]) expect(sort(entries, { memoryBytes })).toEqual(model(entries));
  });

  test('opens no file for what fits', () => {
    const scratch = counting();
    expect(sort(scattered(5000), { scratch })).toEqual(model(scattered(5000)));
    expect(scratch.made).toBe(0);
  });

  test('merges many runs in several passes, and closes every file', () => {
    const scratch = counting();
    expect(sort(scattered(5000), { scratch, memoryBytes: 1024 })).toEqual(model(scattered(5000)));
    expect(scratch).toMatchObject({ made: 3, open: 0 });
  });

  test('closes its file when the reader stops early, or it is given up', () => {
    const scratch = counting();
    const [first] = filled(scattered(500), { scratch, memoryBytes: 4096 }).sorted();
    expect(first[0].key).toBe('key 0');
    const unread = filled(scattered(500), { scratch, memoryBytes: 4096 });
    expect(scratch.open).toBe(1);
    unread.dispose();
    unread.dispose();
    expect(scratch.open).toBe(0);
  });

  test('is read only once', () => {
    const sorter = filled(scattered(3), {});
    expect([...sorter.sorted()].flat()).toHaveLength(3);
    expect(() => [...sorter.sorted()]).toThrow('only once');
    expect(() => sorter.add('a', '')).toThrow('still taking');
  });
});

describe('scratch files', () => {
  test('have no name even while in use', () => {
    const folder = scratchFolder();
    const sorter = filled(scattered(5000), { scratch: nodeScratch(folder), memoryBytes: 2048 });
    expect(readdirSync(folder)).toEqual([]);
    expect([...sorter.sorted()].flat()).toEqual(model(scattered(5000)));
  });

  test('name the folder that cannot be used', () => {
    const folder = join(scratchFolder(), 'missing');
    expect(() => sort(scattered(500), { scratch: nodeScratch(folder), memoryBytes: 1024 })).toThrow(
      expect.objectContaining({ code: 'storage', message: expect.stringContaining(`${folder}: there is no such`) }),
    );
  });

  const shell = windowsLacks('a limit on the size of files') ? undefined : program('sh');
  test.skipIf(!shell)('say why they cannot grow', () => {
    const folder = scratchFolder();
    const script = `
      import { nodeScratch } from './runtime/node/scratch.ts';
      const file = nodeScratch(process.argv[1]).create();
      try { file.append(new Uint8Array(4_000_000)); } catch (error) { console.log(error.code, error.message); }`;
    const node = [process.execPath, '--import', 'tsx', '--input-type=module', '-e', script, folder];
    const said = execFileSync(shell!, ['-c', 'ulimit -f 2000; exec "$@"', 'sh', ...node], { encoding: 'utf8' });
    expect(said).toContain(`storage Cannot keep the sort's temporary file in ${folder}: the file would be larger`);
    expect(readdirSync(folder)).toEqual([]);
  });
});
