/**
 * The entries of one run, packed in one buffer so that the garbage collector has nothing to trace:
 *
 *   keys and records, as added | the sort's working numbers | the block being put together
 */
import { arrayFromBytes, type Bytes } from '../values/bytes.js';
import { lengthsBytes, viewOf } from './blocks.js';
import { RadixSort } from './radix.js';

/** The sort's four numbers for each entry. */
const workBytes = 16;
const boundsBytes = 8;
/** Entries are joined as strings and copied in together, since each call out of JavaScript costs as much as 100 bytes. */
const pendingBytes = 16 * 1024;
/** Few steps leave little garbage, and pages that are never touched cost nothing. */
const growth = 32;

const copyIn: (buffer: Uint8Array, bytes: Bytes, at: number) => void =
  typeof Buffer === 'function'
    ? (buffer, bytes, at) => Buffer.from(buffer.buffer).write(bytes, at, bytes.length, 'latin1')
    : (buffer, bytes, at) => buffer.set(arrayFromBytes(bytes), at);

export class RunBuffer {
  private buffer = new Uint8Array(0);
  /** Where each key starts and ends. Its record runs on to the start of the next key. */
  private bounds = new Int32Array(256);
  private pending: Bytes = '';
  private count = 0;
  private used = 0;
  private largest = 0;

  constructor(
    private readonly memoryBytes: number,
    private readonly blockBytes: number,
  ) {}

  get empty(): boolean {
    return this.count === 0;
  }

  get full(): boolean {
    return this.used + this.count * (workBytes + boundsBytes) >= this.memoryBytes;
  }

  add(key: Bytes, record: Bytes): void {
    const at = 2 * this.count++;
    if (at + 2 >= this.bounds.length) {
      const bounds = new Int32Array(4 * at);
      bounds.set(this.bounds);
      this.bounds = bounds;
    }
    const size = key.length + record.length;
    this.bounds[at] = this.used;
    this.bounds[at + 1] = this.used + key.length;
    this.used += size;
    if (size > this.largest) this.largest = size;
    this.pending += key + record;
    if (this.pending.length >= pendingBytes) this.settle(this.used);
  }

  /** Empties the buffer as sorted blocks. Each is overwritten by the next. */
  *blocks(): Generator<Uint8Array> {
    const { count, bounds, used } = this;
    const workStart = (used + 7) & ~3;
    const blockStart = workStart + count * workBytes;
    this.settle(blockStart + this.blockBytes + lengthsBytes + this.largest);
    const { buffer } = this;
    bounds[2 * count] = used;
    const order = new RadixSort(buffer, bounds, count, new Int32Array(buffer.buffer, workStart, 4 * count)).sort();
    const view = viewOf(buffer);
    for (let next = 0; next < count;) {
      let at = blockStart;
      for (; next < count && at - blockStart < this.blockBytes; next++) {
        const start = bounds[order[next]];
        const keyEnd = bounds[order[next] + 1];
        const end = bounds[order[next] + 2];
        view.setUint32(at, keyEnd - start);
        view.setUint32(at + 4, end - keyEnd);
        buffer.copyWithin(at + lengthsBytes, start, end);
        at += lengthsBytes + end - start;
      }
      yield buffer.subarray(blockStart, at);
    }
    this.count = this.used = this.largest = 0;
  }

  /** Copies in what is pending, having made the buffer at least this big. */
  private settle(size: number): void {
    const settled = this.used - this.pending.length;
    if (size > this.buffer.length) {
      const whole = this.memoryBytes + 2 * this.blockBytes;
      const larger = new Uint8Array(Math.max(size, Math.min(size * growth, whole)));
      larger.set(this.buffer.subarray(0, settled));
      this.buffer = larger;
    }
    copyIn(this.buffer, this.pending, settled);
    this.pending = '';
  }
}
