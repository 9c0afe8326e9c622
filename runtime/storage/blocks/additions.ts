/** The adds, changes and deletions that are in the log but not yet in a run. */
import type { Bytes } from '../../values/bytes.js';
import type { WriteCursor } from '../merge.js';
import { SortedMap } from '../sorted-map.js';
import type { KeyRange, Write } from '../store.js';

/** Null stands for a deletion. */
type Tree = InstanceType<typeof SortedMap<Bytes, Bytes | null>>;
type Pair = [Bytes, Bytes | null];

/** About what V8 spends on two strings and their places in the tree. */
const overheadBytes = 64;

const compare = (one: Bytes, other: Bytes): number => (one < other ? -1 : one === other ? 0 : 1);

/** Never changes: `with` gives new additions that share most of their tree with these, which makes snapshots free. */
export class Additions {
  static readonly none = new Additions(new SortedMap(undefined, compare), 0);

  /** `weightBytes` counts overwritten records too, so that it bounds the log as well as memory. */
  private constructor(
    private readonly tree: Tree,
    readonly weightBytes: number,
  ) {}

  get size(): number {
    return this.tree.size;
  }

  with(writes: Iterable<Write>): Additions {
    const tree = this.tree.clone();
    let weightBytes = this.weightBytes;
    for (const { key, record } of writes) {
      tree.set(key, record ?? null);
      weightBytes += key.length + (record?.length ?? 0) + overheadBytes;
    }
    return new Additions(tree, weightBytes);
  }

  /** The record; null if it is deleted; undefined if the additions say nothing of it. */
  get(key: Bytes): Bytes | null | undefined {
    return this.tree.get(key);
  }

  scan(range: KeyRange, backwards: boolean): WriteCursor {
    return new AdditionsCursor(this.tree, range, backwards);
  }
}

class AdditionsCursor implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = undefined;
  private readonly pair: Pair = ['', null];
  private readonly pairs: Iterator<Pair>;
  private readonly limit: Bytes | undefined;

  constructor(
    tree: Tree,
    { low, high }: KeyRange,
    private readonly backwards: boolean,
  ) {
    this.pairs = backwards ? tree.entriesReversed(high, this.pair, true) : tree.entries(low, this.pair);
    this.limit = backwards ? low : high;
  }

  next(): boolean {
    if (this.pairs.next().done) return false;
    const key = this.pair[0];
    if (this.limit !== undefined && (this.backwards ? key < this.limit : key >= this.limit)) return false;
    this.key = key;
    this.record = this.pair[1] ?? undefined;
    return true;
  }
}
