/**
 * The library runs on a thread of its own, and library/ holds that thread's code. The main thread keeps the sockets, the
 * tokens, the log and the signals, and so can always attend to them.
 */
import type { Worker } from 'node:worker_threads';
import type { Parcel, Remote } from './channel.js';
import type { LibraryWork, MainThread, ThreadSettings } from './library/work.js';
import { SharedState } from './shared-state.js';
import { startThread } from './threads.js';

export class LibraryThread {
  readonly work: Remote<LibraryWork>;
  readonly accounts: Remote<LibraryWork['accounts']>;
  readonly opened: Remote<LibraryWork['opened']>;
  readonly managing: Remote<LibraryWork['managing']>;
  /** Resolves, with the cause, when the thread ends. Only a failure ends it before `close` does. */
  readonly ended: Promise<Error>;
  private readonly shared = new SharedState();
  private readonly worker: Worker;
  private jobs = 0;

  constructor(settings: Omit<ThreadSettings, 'shared' | 'argv'>, main: MainThread) {
    const workerData: ThreadSettings = { ...settings, shared: this.shared.memory, argv: process.argv };
    const { worker, channel, ended } = startThread<LibraryWork>('library-thread', workerData, main);
    this.worker = worker;
    this.work = channel.other;
    this.accounts = channel.part('accounts');
    this.opened = channel.part('opened');
    this.managing = channel.part('managing');
    this.ended = ended;
  }

  /** A number by which to speak of work that takes several calls, or may be given up. */
  newJob(): number {
    return this.jobs++;
  }

  /** Must be called for each parcel, once its reader has taken it or has gone. */
  release({ content }: Parcel<unknown>): void {
    if (typeof content !== 'string') this.shared.addUnsent(-content.length);
  }

  /** From now on, a transaction or report that does not finish at once is ended. */
  endLongWork(): void {
    this.shared.endLongWork();
  }

  async close(): Promise<void> {
    try {
      await this.work.close();
    } finally {
      await this.worker.terminate();
    }
  }
}
