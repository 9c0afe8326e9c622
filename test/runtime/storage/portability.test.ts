import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { nodeDisk } from '../../../runtime/node/disk.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { Model, pairsOf } from './model.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

// The fixture stands for stores in the field. Never write it again to make this pass.
test('a store written in format 1 is still read', async () => {
  const store = await openBlockStore(nodeDisk(here('fixtures/format-1')), {
    tables: '',
    blockBytes: 4096,
    readOnly: true,
  });
  const expected = new Model()
    .with(Array.from({ length: 200 }, (_, at) => ({ key: `title ${100 + at}`, record: '\xe9'.repeat(at % 40) })))
    .with([
      { key: 'title 100', record: undefined },
      { key: `title 101/${'k'.repeat(300)}`, record: 'r'.repeat(600) },
      { key: 'title 102', record: undefined },
      { key: 'title 103', record: 'changed' },
    ]);
  expect(store.storedTables).toBe('{"name":"Cinémathèque"}');
  expect(await pairsOf(store)).toEqual(expected.pairs());
  expect(await store.verify()).toEqual([]);
  await store.close();
});

test("the engine bundles for a browser, runs without Node's globals, and writes what Node reads", async () => {
  const contents = `
    import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
    import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
    import { commit } from './model.js';
    globalThis.result = (async () => {
      const disk = new MemoryDisk();
      const store = await openBlockStore(disk, { tables: 'é', blockBytes: 256 });
      await commit(store, [{ key: 'a', record: '\\x80'.repeat(400) }]);
      await store.reorganize();
      await commit(store, [{ key: 'b', record: '\\xff' }]);
      await store.reorganize();
      return disk.contents();
    })();`;
  const bundle = await build({
    stdin: { contents, resolveDir: here('.') },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  const page: Record<string, unknown> = { TextEncoder, TextDecoder };
  runInNewContext(bundle.outputFiles[0].text, page);
  const disk = new MemoryDisk((await page.result) as Map<string, Uint8Array>);
  const store = await openBlockStore(disk, { tables: '', blockBytes: 256 });
  expect(store.storedTables).toBe('é');
  expect(await pairsOf(store)).toEqual([
    ['a', '\x80'.repeat(400)],
    ['b', '\xff'],
  ]);
});
