/** The adds, changes and deletions that are in the log but not yet in a run. */
import { assert } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import type { WriteCursor } from '../merge.js';
import { SortedMap } from '../sorted-map.js';
import type { KeyRange, Write } from '../store.js';
import { KeyVersions } from './key-versions.js';

type OrderedKeys = InstanceType<typeof SortedMap<Bytes, null>>;

/** What a version costs beyond its bytes, in the history and perhaps in the tree. */
const overheadBytes = 48;

const compare = (one: Bytes, other: Bytes): number => (one < other ? -1 : one === other ? 0 : 1);

/** What all the additions of one log have in common. Keys are put in order only when a scan needs it. */
class CommonAdditions {
  commits = 0;
  readonly versions = new KeyVersions();
  private readonly keys: OrderedKeys = new SortedMap(undefined, compare);

  /** A copy, which costs nothing and is not disturbed by later keys. */
  sortedKeys(): OrderedKeys {
    const { versions, keys } = this;
    const fresh = versions.arrivals.slice(keys.size).map((start) => versions.keyAt(start));
    for (const key of fresh.sort()) keys.set(key, null);
    return keys.clone();
  }
}

/** Never changes: `with` gives new additions that share their history with these, which makes snapshots free. */
export class Additions {
  static readonly none = new Additions(new CommonAdditions(), 0, 0, 0);

  /** `weightBytes` counts overwritten records too, so that it bounds the log as well as memory. */
  private constructor(
    private readonly shared: CommonAdditions,
    private readonly commit: number,
    readonly size: number,
    readonly weightBytes: number,
  ) {}

  with(writes: Iterable<Write>): Additions {
    const shared = this === Additions.none ? new CommonAdditions() : this.shared;
    assert(shared.commits === this.commit, 'additions to be built on only once');
    const commit = ++shared.commits;
    let weightBytes = this.weightBytes;
    for (const { key, record } of writes) {
      shared.versions.add(key, record, commit);
      weightBytes += key.length + (record?.length ?? 0) + overheadBytes;
    }
    return new Additions(shared, commit, shared.versions.arrivals.length, weightBytes);
  }

  /** The record; null if it is deleted; undefined if the additions say nothing of it. */
  get(key: Bytes): Bytes | null | undefined {
    return this.shared.versions.get(key, this.commit);
  }

  scan(range: KeyRange, backwards: boolean): WriteCursor {
    return new AdditionsCursor(this, this.shared.sortedKeys(), range, backwards);
  }
}

class AdditionsCursor implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = undefined;
  private readonly pair: [Bytes, null] = ['', null];
  private readonly pairs: Iterator<unknown>;
  private readonly limit: Bytes | undefined;

  constructor(
    private readonly additions: Additions,
    keys: OrderedKeys,
    { low, high }: KeyRange,
    private readonly backwards: boolean,
  ) {
    this.pairs = backwards ? keys.entriesReversed(high, this.pair, true) : keys.entries(low, this.pair);
    this.limit = backwards ? low : high;
  }

  next(): boolean {
    while (!this.pairs.next().done) {
      const key = this.pair[0];
      if (this.limit !== undefined && (this.backwards ? key < this.limit : key >= this.limit)) return false;
      const record = this.additions.get(key);
      if (record === undefined) continue;
      this.key = key;
      this.record = record ?? undefined;
      return true;
    }
    return false;
  }
}
