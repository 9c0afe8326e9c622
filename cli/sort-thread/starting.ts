/** Starts a second thread to share a large sort. */
import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { CarrelError } from '../../runtime/errors.js';
import type { FormatName } from '../../runtime/exchange/format-names.js';
import type { ReadOptions } from '../../runtime/exchange/options.js';
import type { Partner } from '../../runtime/library/sorting-inputs.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { isPipe } from '../reading.js';

/** Below this, starting the thread takes longer than it saves. */
const leastSharedBytes = 4 * 1024 * 1024;

export interface SortJob {
  readonly tables: Tables;
  readonly file: string;
  readonly order?: string;
  readonly path: string;
  readonly options: ReadOptions;
  readonly format: FormatName;
  readonly memoryBytes?: number;
}

export type SortMessage = { readonly run: readonly Uint8Array[] } | { readonly failure: string } | 'done';

/** Undefined where a second thread would not help, or could not read the input for itself. */
export async function secondThreadFor(job: SortJob): Promise<Partner | undefined> {
  if (availableParallelism() < 2 || isPipe(job.path)) return undefined;
  const input = await stat(job.path);
  if (!input.isFile() || input.size < leastSharedBytes) return undefined;
  return (take) => {
    // The build puts this file beside the command.
    const worker = new Worker(new URL('sort-thread.js', import.meta.url), { workerData: job });
    const done = new Promise<void>((resolve, reject) => {
      worker.on('error', reject).on('message', (message: SortMessage) => {
        if (message === 'done') return resolve();
        if ('failure' in message) return reject(new CarrelError('input', message.failure));
        try {
          take(message.run);
        } catch (error) {
          reject(error as Error);
        }
      });
    });
    // A bad row stops both threads, and the first thread's message is the one that is shown.
    done.catch(() => undefined);
    return { done, stop: () => void worker.removeAllListeners('message').terminate() };
  };
}
