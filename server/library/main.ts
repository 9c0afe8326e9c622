/** Where the library's thread starts. */
import { parentPort, workerData } from 'node:worker_threads';
import { assert } from '../../runtime/errors.js';
import { Channel } from '../channel.js';
import type { MainThread, ThreadSettings } from './work.js';

assert(parentPort, 'to be started as a thread');
const settings = workerData as ThreadSettings;
// The store's lock names the command that holds it.
process.argv = settings.argv;
// The build keeps the runtime in one file only for what is imported in this way.
const { LibraryWork } = await import('./work.js');
const channel = new Channel<MainThread>(parentPort);
channel.offer(new LibraryWork(settings, channel));
