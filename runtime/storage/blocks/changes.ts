/** How a block store tells of its changes, so that a journal can follow it. */
import type { Write } from '../store.js';
import type { LogPosition } from './manifest.js';

/** Told once it is durable, and before it is answered. */
export interface StoreChange {
  /** The store's mark before, and after. */
  readonly from: string;
  readonly to: string;
  /** None where the records were only moved between files. Undefined for a load that replaced them, or was large. */
  readonly writes: readonly Write[] | undefined;
  /** Only where they changed. */
  readonly tables?: string;
}

const largestLoadToldBytes = 4 * 1024 * 1024;
/** What a write costs in memory beyond its bytes. */
const writeOverheadBytes = 48;

/**
 * A mark names the records as they are at one moment. Every change gives a new one, whichever process or release makes
 * it: a commit moves the log's checksum on, and anything else begins a log with a new random salt.
 */
export function markOf(log: LogPosition | undefined): string {
  return log
    ? [log.number, log.salt, log.frames, log.checksum].map((number) => number.toString(36)).join('.')
    : 'empty';
}

/** Keeps the writes of a load as they pass, for as long as they are few. */
export class LoadedWrites {
  writes: Write[] | undefined = [];
  private bytes = 0;

  async *passing(batches: AsyncIterable<readonly Write[]>): AsyncGenerator<readonly Write[]> {
    for await (const batch of batches) {
      for (let at = 0; this.writes && at < batch.length; at++) {
        const { key, record } = batch[at];
        this.writes.push({ key, record });
        this.bytes += key.length + (record?.length ?? 0) + writeOverheadBytes;
        if (this.bytes > largestLoadToldBytes) this.writes = undefined;
      }
      yield batch;
    }
  }
}
