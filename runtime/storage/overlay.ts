import { sharedLength, type Bytes } from '../values/bytes.js';
import { codeAt, KeyTrie, type KeptKeys, type KeyWalk } from './key-trie.js';
import { mergeRecords, type WriteCursor } from './merge.js';
import type { Cursor, KeyRange, View, Write } from './store.js';

/** Null stands for a deletion, and undefined for a key whose every write has been undone. */
type Pending = Bytes | null | undefined;

/** The keys that have been written, numbered from 1, and what is to be stored under each. */
class PendingWrites implements KeptKeys {
  readonly keys: Bytes[] = [''];
  readonly records: Pending[] = [undefined];

  is(number: number, key: Bytes): boolean {
    return this.keys[number] === key;
  }

  sharedWith(number: number, key: Bytes): number {
    return this.keys[number] === key ? key.length : sharedLength(this.keys[number], key);
  }

  codeAt(number: number, at: number): number {
    return codeAt(this.keys[number], at);
  }
}

interface Read {
  key: Bytes;
  /** Among the pending writes, or 0. */
  number: number;
  /** What the base has. Null if it has not been asked. */
  stored: Bytes | undefined | null;
}

/** Writes that are not yet committed, laid over a view. The latest can be undone. */
export class Overlay implements View {
  private readonly pending = new PendingWrites();
  private readonly trie = new KeyTrie(this.pending);
  /** The number of each key that was set, and what was pending for it. */
  private undoLog: { number: number; before: Pending }[] = [];
  /** A run comes back to the same few keys: it finds a record, checks a reference to it, and changes it. */
  private readonly lately = Array.from({ length: 4 }, (): Read => ({ key: '', number: 0, stored: undefined }));
  private reads = 0;

  constructor(private readonly base: View) {}

  get(key: Bytes): Bytes | undefined {
    const read = this.readLately(key);
    const number = read ? read.number : this.trie.find(key);
    const pending = this.pending.records[number];
    let stored = read ? read.stored : null;
    if (pending === undefined && stored === null) stored = this.base.get(key);
    const latest = read ?? this.lately[this.reads++ % this.lately.length];
    latest.key = key;
    latest.number = number;
    latest.stored = stored;
    return (pending === undefined ? stored : pending) ?? undefined;
  }

  /** Nothing may be written while the cursor is in use. */
  scan(range: KeyRange, backwards = false): Cursor {
    const stored = this.base.scan(range, backwards);
    const walk = this.trie.walk(range, backwards);
    return walk ? mergeRecords([new PendingCursor(this.pending, walk), stored], backwards) : stored;
  }

  /** An undefined record deletes. */
  set(key: Bytes, record: Bytes | undefined): void {
    const { keys, records } = this.pending;
    const read = this.readLately(key);
    const number = read?.number || this.trie.enter(key, keys.length);
    if (read) read.number = number;
    if (number === keys.length) {
      keys.push(key);
      records.push(undefined);
    }
    this.undoLog.push({ number, before: records[number] });
    records[number] = record ?? null;
  }

  /** Makes the writes so far final: `undo` goes back only to here. */
  settle(): void {
    if (this.undoLog.length > 0) this.undoLog = [];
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
    for (let left = this.undoLog.length - mark; left > 0; left--) {
      const { number, before } = this.undoLog.pop() as Overlay['undoLog'][number];
      this.pending.records[number] = before;
    }
  }

  /** In key order. */
  writes(): Write[] {
    const writes: Write[] = [];
    const walk = this.trie.walk({ low: '' }, false);
    const cursor = walk && new PendingCursor(this.pending, walk);
    while (cursor?.next()) writes.push({ key: cursor.key, record: cursor.record });
    return writes;
  }

  private readLately(key: Bytes): Read | undefined {
    const { lately } = this;
    for (let at = 0; at < lately.length; at++) if (lately[at].key === key) return lately[at];
    return undefined;
  }
}

class PendingCursor implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = undefined;

  constructor(
    private readonly pending: PendingWrites,
    private readonly walk: KeyWalk,
  ) {}

  next(): boolean {
    const { keys, records } = this.pending;
    for (let number = this.walk.next(); number !== 0; number = this.walk.next()) {
      if (records[number] === undefined) continue;
      this.key = keys[number];
      this.record = records[number] ?? undefined;
      return true;
    }
    return false;
  }
}
