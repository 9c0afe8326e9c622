import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CarrelError } from '../runtime/errors.js';
import { Channel } from './channel.js';

export interface Thread<Work> {
  readonly worker: Worker;
  readonly channel: Channel<Work>;
  /** Resolves, with the cause, when the thread ends. */
  readonly ended: Promise<Error>;
}

function causeOfEnd(error: NodeJS.ErrnoException): Error {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return error;
  return new CarrelError(
    'storage',
    'The server has run out of memory, and has stopped. All that it answered is stored',
  );
}

/** The build puts each of these files beside the command. The new thread may call the methods of `offered`. */
export function startThread<Work>(
  name: 'library-thread' | 'backup-thread',
  workerData: object,
  offered: object,
): Thread<Work> {
  const worker = new Worker(new URL(`${name}.js`, import.meta.url), { workerData });
  const channel = new Channel<Work>(worker);
  channel.offer(offered);
  const ended = once(worker, 'exit').then(() => new Error(`The ${name} has ended`), causeOfEnd);
  void ended.then((cause) => channel.break(cause));
  return { worker, channel, ended };
}
