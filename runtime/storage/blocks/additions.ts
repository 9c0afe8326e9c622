/** The adds, changes and deletions that are in the log but not yet in a run. */
import { assert } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import type { KeyWalk } from '../key-trie.js';
import type { WriteCursor } from '../merge.js';
import type { KeyRange, Write } from '../store.js';
import { Versions } from './versions.js';

/** What a write may cost in memory beyond its bytes. */
const overheadBytes = 48;

/** Never changes: `with` gives new additions that share their history with these, which makes snapshots free. */
export class Additions {
  static readonly none = new Additions(new Versions(), 0);

  readonly size: number;
  /** Versions that start here or beyond are of later commits. */
  private readonly end: number;

  /** `weightBytes` counts overwritten records too, so that it bounds the log as well as memory. */
  private constructor(
    private readonly versions: Versions,
    readonly weightBytes: number,
  ) {
    this.size = versions.keys.size;
    this.end = versions.end;
  }

  with(writes: Iterable<Write>): Additions {
    assert(this.versions.end === this.end, 'additions to be built on only once');
    const versions = this === Additions.none ? new Versions() : this.versions;
    let weightBytes = this.weightBytes;
    for (const { key, record } of writes) {
      versions.add(key, record);
      weightBytes += key.length + (record?.length ?? 0) + overheadBytes;
    }
    return new Additions(versions, weightBytes);
  }

  /** The record; null if it is deleted; undefined if the additions say nothing of it. */
  get(key: Bytes): Bytes | null | undefined {
    const { versions } = this;
    const number = versions.keys.find(key);
    const version = number === 0 ? 0 : versions.versionOf(number, this.end);
    return version === 0 ? undefined : version < 0 ? null : versions.bytesOf(version);
  }

  /** Undefined where there is nothing in the range. Deletions matter only if there are records below for them to hide. */
  scan(range: KeyRange, backwards: boolean, withDeletions = true): WriteCursor | undefined {
    const walk = this.versions.keys.walk(range, backwards);
    return walk && new AdditionsCursor(this.versions, this.end, walk, withDeletions);
  }
}

/** Makes a key or a record only when it is asked for, which a count never does. */
class AdditionsCursor implements WriteCursor {
  private number = 0;
  private version = 0;
  private madeKey: Bytes | undefined = undefined;

  constructor(
    private readonly versions: Versions,
    private readonly end: number,
    private readonly walk: KeyWalk,
    private readonly withDeletions: boolean,
  ) {}

  get key(): Bytes {
    return (this.madeKey ??= this.versions.bytesOf(this.number));
  }

  get record(): Bytes | undefined {
    return this.version < 0 ? undefined : this.versions.bytesOf(this.version);
  }

  next(): boolean {
    const { versions, walk } = this;
    for (let number = walk.next(); number !== 0; number = walk.next()) {
      const version = versions.versionOf(number, this.end);
      if (version === 0 || (version < 0 && !this.withDeletions)) continue;
      this.number = number;
      this.version = version;
      this.madeKey = undefined;
      return true;
    }
    return false;
  }
}
