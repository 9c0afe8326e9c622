/** The adds, changes and deletions that are in the log but not yet in a run. */
import { assert } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import type { WriteCursor } from '../merge.js';
import { SortedMap } from '../sorted-map.js';
import type { KeyRange, Write } from '../store.js';

/** A key's record from one commit on, and what it was before. Null stands for a deletion. */
interface Version {
  record: Bytes | null;
  commit: number;
  older: Version | undefined;
}

type Tree = InstanceType<typeof SortedMap<Bytes, Version>>;
type Pair = [Bytes, Version];

/** About what V8 spends on two strings and their version. */
const overheadBytes = 96;

const compare = (one: Bytes, other: Bytes): number => (one < other ? -1 : one === other ? 0 : 1);

function recordAt(version: Version | undefined, commit: number): Bytes | null | undefined {
  while (version && version.commit > commit) version = version.older;
  return version?.record;
}

/** Every version of every key in one log. Look-ups are by hash, and keys are put in order only when a scan needs it. */
class History {
  commits = 0;
  readonly latest = new Map<Bytes, Version>();
  private readonly tree: Tree = new SortedMap(undefined, compare);
  private readonly unsorted: Bytes[] = [];

  add(key: Bytes, record: Bytes | null): void {
    const version = this.latest.get(key);
    if (!version) {
      this.latest.set(key, { record, commit: this.commits, older: undefined });
      this.unsorted.push(key);
      return;
    }
    // The latest keeps its identity, since the tree may hold it too.
    if (version.commit < this.commits)
      version.older = { record: version.record, commit: version.commit, older: version.older };
    version.record = record;
    version.commit = this.commits;
  }

  /** A copy, which costs nothing and is not disturbed by later keys. */
  sorted(): Tree {
    for (const key of this.unsorted.splice(0).sort()) this.tree.set(key, this.latest.get(key) as Version);
    return this.tree.clone();
  }
}

/** Never changes: `with` gives new additions that share their history with these, which makes snapshots free. */
export class Additions {
  static readonly none = new Additions(new History(), 0, 0, 0);

  /** `weightBytes` counts overwritten records too, so that it bounds the log as well as memory. */
  private constructor(
    private readonly history: History,
    private readonly commit: number,
    readonly size: number,
    readonly weightBytes: number,
  ) {}

  with(writes: Iterable<Write>): Additions {
    const history = this === Additions.none ? new History() : this.history;
    assert(history.commits === this.commit, 'additions to be built on only once');
    history.commits++;
    let weightBytes = this.weightBytes;
    for (const { key, record } of writes) {
      history.add(key, record ?? null);
      weightBytes += key.length + (record?.length ?? 0) + overheadBytes;
    }
    return new Additions(history, history.commits, history.latest.size, weightBytes);
  }

  /** The record; null if it is deleted; undefined if the additions say nothing of it. */
  get(key: Bytes): Bytes | null | undefined {
    return recordAt(this.history.latest.get(key), this.commit);
  }

  scan(range: KeyRange, backwards: boolean): WriteCursor {
    return new AdditionsCursor(this.history.sorted(), this.commit, range, backwards);
  }
}

class AdditionsCursor implements WriteCursor {
  key: Bytes = '';
  record: Bytes | undefined = undefined;
  private readonly pair: Pair = ['', { record: null, commit: 0, older: undefined }];
  private readonly pairs: Iterator<Pair>;
  private readonly limit: Bytes | undefined;

  constructor(
    tree: Tree,
    private readonly commit: number,
    { low, high }: KeyRange,
    private readonly backwards: boolean,
  ) {
    this.pairs = backwards ? tree.entriesReversed(high, this.pair, true) : tree.entries(low, this.pair);
    this.limit = backwards ? low : high;
  }

  next(): boolean {
    while (!this.pairs.next().done) {
      const key = this.pair[0];
      if (this.limit !== undefined && (this.backwards ? key < this.limit : key >= this.limit)) return false;
      const record = recordAt(this.pair[1], this.commit);
      if (record === undefined) continue;
      this.key = key;
      this.record = record ?? undefined;
      return true;
    }
    return false;
  }
}
