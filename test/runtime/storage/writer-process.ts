/** A process that commits for ever, printing each commit's number once it is answered. Each rewrites ten records. */
import { writeSync } from 'node:fs';
import { nodeDisk } from '../../../runtime/node/disk.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { commit, reading } from './model.js';

const options = { tables: 'tables', blockBytes: 256, additionsBytes: 4000 };
const store = await openBlockStore(nodeDisk(process.argv[2]), options);
let number = await reading(store, (snapshot) => Number(snapshot.get('counter 0') ?? 0));
for (;;) {
  const record = `${++number}`;
  const counters = Array.from({ length: 10 }, (_, at) => ({ key: `counter ${at}`, record }));
  await commit(store, [...counters, { key: `entry ${record}`, record }]);
  writeSync(1, `${number}\n`);
}
