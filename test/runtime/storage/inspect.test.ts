import { expect, test } from 'vitest';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';

test('the entries of each block, taken in turn, are all that the run holds', async () => {
  const store = await openBlockStore(new MemoryDisk(), { tables: '{}', blockBytes: 256, trackBlocks: 4 });
  const writes = Array.from({ length: 400 }, (_, at) => ({ key: `k${1000 + at}`, record: 'r'.repeat((at * 7) % 300) }));
  const snapshot = await store.snapshot();
  await store.commit(snapshot, writes);
  await snapshot.release();
  await store.reorganize();

  const [{ name, blockCount, trackCount }] = store.inspect().runs;
  const entries = Array.from({ length: blockCount + 1 }, (_, block) => store.inspectBlock(name, block)).flat();
  expect(trackCount).toBeGreaterThan(1);
  expect(entries).toEqual(writes.map(({ key, record }) => ({ key, isDetail: false, recordBytes: record.length })));
  expect(store.inspectBlock('no such run', 1)).toEqual([]);
});
