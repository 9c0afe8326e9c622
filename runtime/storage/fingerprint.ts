import crc32 from 'crc-32';
import type { Entry } from './store.js';

type Batches = AsyncIterable<readonly Entry[]>;

/** A count and checksum of entries that owes nothing to how a store lays them out, for comparing a copy. */
export class Fingerprint {
  entries = 0;
  private sum = 0;

  static async of(batches: Batches): Promise<Fingerprint> {
    const fingerprint = new Fingerprint();
    for await (const batch of batches) fingerprint.add(batch);
    return fingerprint;
  }

  /** Takes in the batches on their way elsewhere. */
  async *passing(batches: Batches): Batches {
    for await (const batch of batches) {
      this.add(batch);
      yield batch;
    }
  }

  equals(other: Fingerprint): boolean {
    return this.entries === other.entries && this.sum === other.sum;
  }

  private add(batch: readonly Entry[]): void {
    for (const { key, record } of batch) {
      this.sum = crc32.bstr(record, crc32.bstr(key, this.sum ^ key.length) ^ record.length);
    }
    this.entries += batch.length;
  }
}
