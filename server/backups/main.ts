/** Where a backup thread starts. */
import { parentPort, workerData } from 'node:worker_threads';
import { assert } from '../../runtime/errors.js';
import { Channel } from '../channel.js';
import type { BackupSettings } from './work.js';

assert(parentPort, 'to be started as a thread');
// The build keeps the runtime in one file only for what is imported in this way.
const { BackupWork } = await import('./work.js');
new Channel(parentPort).offer(new BackupWork(workerData as BackupSettings));
