import type { Bytes } from '../values/bytes.js';
import { mergeRecords } from './merge.js';
import type { Cursor, KeyRange, View, Write } from './store.js';

/** For more keys than this, one pass over the sorted array costs less than moving part of it for each. */
const mostMovedSingly = 64;

/**
 * Writes that are not yet committed, laid over a view. The latest can be undone.
 *
 * A group of requests writes a few thousand keys, so they are kept in a map and one sorted array: moving part of such
 * an array costs less than the upkeep of a tree.
 */
export class Overlay implements View {
  /** Null stands for a deletion. */
  private readonly pending = new Map<Bytes, Bytes | null>();
  private keys: Bytes[] = [];
  /** Keys that wait to be put in `keys` until something is scanned. */
  private unsorted: Bytes[] = [];
  /** Each key that was set, and what `pending` had for it. */
  private undoLog: { key: Bytes; before: Bytes | null | undefined }[] = [];
  /** A run often asks again for what it has just read, to check a reference or to add to it. */
  private readonly lately = Array.from({ length: 4 }, () => ({ key: '', record: undefined as Bytes | undefined }));
  private reads = 0;

  constructor(private readonly base: View) {}

  get(key: Bytes): Bytes | undefined {
    const pending = this.pending.get(key);
    if (pending !== undefined) return pending ?? undefined;
    for (const read of this.lately) if (read.key === key) return read.record;
    const record = this.base.get(key);
    const oldest = this.lately[this.reads++ % this.lately.length];
    oldest.key = key;
    return (oldest.record = record);
  }

  /** Nothing may be written while the cursor is in use. */
  scan(range: KeyRange, backwards = false): Cursor {
    const stored = this.base.scan(range, backwards);
    const keys = this.sortedKeys();
    const start = this.search(range.low);
    const end = range.high === undefined ? keys.length : this.search(range.high);
    if (start >= end) return stored;
    let at = backwards ? end : start - 1;
    const own = {
      key: '',
      record: undefined as Bytes | undefined,
      next: (): boolean => {
        at += backwards ? -1 : 1;
        if (at < start || at >= end) return false;
        own.key = keys[at];
        own.record = this.pending.get(own.key) ?? undefined;
        return true;
      },
    };
    return mergeRecords([own, stored], backwards);
  }

  /** An undefined record deletes. */
  set(key: Bytes, record: Bytes | undefined): void {
    const before = this.pending.get(key);
    if (before === undefined) this.unsorted.push(key);
    this.undoLog.push({ key, before });
    this.pending.set(key, record ?? null);
  }

  /** Makes the writes so far final: `undo` goes back only to here. */
  settle(): void {
    this.undoLog = [];
  }

  /** Whether `undo` would take anything back. */
  get hasUnsettledWrites(): boolean {
    return this.undoLog.length > 0;
  }

  /** A place that `undo` can go back to, until the writes are settled. */
  mark(): number {
    return this.undoLog.length;
  }

  /** Takes back the writes since the mark or, without one, all that are not settled. */
  undo(mark = 0): void {
    const undone = this.undoLog.splice(mark).reverse();
    const isLong = undone.length > mostMovedSingly;
    for (const { key, before } of undone) {
      if (before !== undefined) {
        this.pending.set(key, before);
        continue;
      }
      this.pending.delete(key);
      if (isLong) continue;
      if (this.unsorted.at(-1) === key) this.unsorted.pop();
      else this.sortedKeys().splice(this.search(key), 1);
    }
    if (isLong) {
      this.keys = this.keys.filter((key) => this.pending.has(key));
      this.unsorted = this.unsorted.filter((key) => this.pending.has(key));
    }
  }

  /** In key order. */
  writes(): Write[] {
    return this.sortedKeys().map((key) => ({ key, record: this.pending.get(key) ?? undefined }));
  }

  private sortedKeys(): Bytes[] {
    const { keys, unsorted } = this;
    if (unsorted.length === 0) return keys;
    this.unsorted = [];
    if (unsorted.length <= mostMovedSingly) {
      for (const key of unsorted) keys.splice(this.search(key), 0, key);
      return keys;
    }
    for (const key of unsorted) keys.push(key);
    return keys.sort();
  }

  /** Where the first key that is not before `key` is. */
  private search(key: Bytes): number {
    let low = 0;
    let high = this.keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
