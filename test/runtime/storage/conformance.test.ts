import { join } from 'node:path';
import { describe } from 'vitest';
import { nodeDisk } from '../../../runtime/node/disk.js';
import { type BlockStoreOptions, openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import type { Disk } from '../../../runtime/storage/disk.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { scratchFolder } from '../../support/environment.js';
import { storeConformance } from './conformance.js';

const tables = '{"name":"Bibliothèque"}';
const tight = { additionsBytes: 6000, cacheBytes: 20_000, closedLogBytes: 1000, trackBlocks: 4 };
const inMemory = (): Disk => new MemoryDisk();
const inFiles = (): Disk => nodeDisk(join(scratchFolder(), 'new', 'desk.data'));

describe.each<[string, () => Disk, Omit<BlockStoreOptions, 'tables'>, number]>([
  ['256-byte blocks with little memory', inMemory, { blockBytes: 256, ...tight }, 4],
  ['4,096-byte blocks with little memory', inMemory, { blockBytes: 4096, ...tight }, 3],
  ['256-byte blocks', inMemory, { blockBytes: 256 }, 1],
  ['4,096-byte blocks in real files', inFiles, { blockBytes: 4096, additionsBytes: 20_000 }, 1],
])('%s', (_, newDisk, options, seeds) => {
  storeConformance({
    tables,
    otherTables: '{\n"name":"Library"}',
    seeds,
    async create() {
      const disk = newDisk();
      return () => openBlockStore(disk, { tables, ...options });
    },
  });
});
