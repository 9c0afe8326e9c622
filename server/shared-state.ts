/** What one thread must be able to tell the other while that is too busy to read a message. */
const stoppingAt = 0;
const unsentAt = 1;

export class SharedState {
  private readonly numbers: Int32Array;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.numbers = new Int32Array(memory);
  }

  /** Whether the server is stopping, and long work has had its moment to finish. */
  get endsLongWork(): boolean {
    return Atomics.load(this.numbers, stoppingAt) !== 0;
  }

  endLongWork(): void {
    Atomics.store(this.numbers, stoppingAt, 1);
  }

  /** The bytes of long answers that have been made, and that their readers have not yet taken. */
  get unsentBytes(): number {
    return Atomics.load(this.numbers, unsentAt);
  }

  /** The library's thread adds each long answer as it makes it, and the main thread takes it off once it has gone. */
  addUnsent(bytes: number): void {
    Atomics.add(this.numbers, unsentAt, bytes);
  }
}
