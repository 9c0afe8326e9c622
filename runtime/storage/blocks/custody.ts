/**
 * A writer's hold on its folder. An open file goes on taking writes after it has been removed or replaced, so the writer
 * must look before it answers. Once the folder has been taken from it, it never writes there again: another writer may
 * be at work.
 */
import { CarrelError } from '../../errors.js';
import { type Disk, type Lock, lockName, placeOf } from '../disk.js';

export class Custody {
  private loss: CarrelError | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly lock: Lock,
  ) {}

  get isLost(): boolean {
    return this.loss !== undefined;
  }

  confirmLock(): void {
    if (this.loss) throw this.loss;
    if (!this.lock.isHeld()) this.lose(lockName);
  }

  /** Files are only appended to, so one of the expected length is ours, or a copy that has all that ours has. */
  confirmSize(name: string, leastBytes: number, mostBytes = leastBytes): void {
    const sizeBytes = this.disk.sizeOf(name);
    if (sizeBytes === undefined || sizeBytes < leastBytes || sizeBytes > mostBytes) this.lose(name);
  }

  confirmStart(name: string, expected: Uint8Array): void {
    const file = this.disk.open(name);
    try {
      const found = file?.read(0, expected.length);
      if (!found || expected.some((byte, at) => byte !== found[at])) this.lose(name);
    } finally {
      file?.close();
    }
  }

  release(): void {
    this.lock.release();
  }

  private lose(name: string): never {
    const what = this.disk.list().length === 0 ? this.disk.place : placeOf(this.disk, name);
    throw (this.loss = new CarrelError(
      'storage',
      `${what} was removed or replaced while this process was writing to the store, so it will store nothing more. ` +
        'Check that the right data is there, and then start it again',
    ));
  }
}
