/**
 * The part of a load that deletes the stored records which its rows lack.
 *
 * The stored records of the mirrored kinds go into the load's first sort, so each meets its row, if it has one. So do
 * the stored records that could name them. As each family is settled, the headers that leave and the keys named by the
 * records that remain go into a sort of their own. A key that is there as both stops the load.
 */
import { CarrelError } from '../errors.js';
import type { SortBudget } from '../evaluation/stream.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Reference } from '../records/references.js';
import type { Schema } from '../records/schema.js';
import { Sorter } from '../sorting/sorter.js';
import type { Entry, Snapshot, Write } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { carried } from './families.js';

/** What a load deletes of one kind of record. */
export interface Deletions {
  /** How many were stored before the load. */
  before: number;
  deleted: number;
  /** The first few, as messages name them. */
  readonly examples: string[];
}

export interface MirrorRequest {
  readonly stored: Snapshot;
  /** Asked last, when nothing else stands in the way. It throws to stop the load. */
  approve(deletions: ReadonlyMap<RecordKind, Deletions>): void;
}

const examplesKept = 5;
const obstaclesListed = 20;

export class Mirroring {
  readonly deletions: ReadonlyMap<RecordKind, Deletions>;
  /** Those that name a mirrored kind. */
  private readonly references: readonly Reference[];
  /** Under a header's key: nothing if it leaves, or the key of a record that needs it. */
  private readonly needs: Sorter;

  constructor(
    private readonly schema: Schema,
    private readonly request: MirrorRequest,
    kinds: readonly RecordKind[],
    references: readonly Reference[],
    budget: SortBudget,
  ) {
    this.deletions = new Map(kinds.map((kind) => [kind, { before: 0, deleted: 0, examples: [] }]));
    this.references = references.filter(({ target }) => this.deletions.has(target));
    this.needs = new Sorter(budget);
  }

  async addStoredTo(byKey: Sorter): Promise<void> {
    const kinds = [...this.deletions.keys(), ...this.references.map(({ source }) => source)];
    for (const file of new Set(kinds.map((kind) => kind.file.number))) {
      for await (const batch of this.request.stored.stream(this.schema.headers(file).range)) {
        for (const { key, record } of batch) {
          const deletions = this.deletions.get(this.kindOf(key));
          if (deletions) deletions.before++;
          byKey.add(key, deletions ? carried.mirrored(record) : carried.bystander(record));
        }
      }
    }
  }

  /** Takes note of what `writes` leave of a family. */
  observe(family: readonly Entry[], writes: readonly Write[]): void {
    const outcome = new Map<Bytes, Bytes | undefined>();
    for (const { key, record } of family) if (carried.isStored(record)) outcome.set(key, record.slice(1));
    for (const { key, record } of writes) outcome.set(key, record);
    for (const [key, record] of outcome) {
      const kind = this.kindOf(key);
      if (record === undefined) {
        this.noteDeletion(kind, key);
        continue;
      }
      const headerKey = key.slice(0, kind.headerKeyLength(key));
      if (outcome.has(headerKey) && outcome.get(headerKey) === undefined) this.needs.add(headerKey, key);
      for (const reference of this.references.filter(({ source }) => source === kind)) {
        for (const named of reference.keysNamedBy(kind.unpack(key, record))) this.needs.add(named, key);
      }
    }
  }

  /** Throws unless the deletions may go ahead. Called once every family has been observed. */
  check(): void {
    const lines: string[] = [];
    for (const [header, needer] of this.obstacles()) {
      if (lines.length === obstaclesListed) {
        lines.push('…and more');
        break;
      }
      const why = needer.startsWith(header) ? `it has ${this.describe(needer)}` : `${this.describe(needer)} names it`;
      lines.push(`${this.describe(header)} is not in the input, but cannot be deleted while ${why}`);
    }
    if (lines.length > 0) throw new CarrelError('input', `${lines.join('\n')}\nNothing was stored or deleted.`);
    this.request.approve(this.deletions);
  }

  dispose(): void {
    this.needs.dispose();
  }

  /** Each header that leaves though it is needed, with one record that needs it. */
  private *obstacles(): Generator<[header: Bytes, needer: Bytes]> {
    let header: Bytes | undefined;
    let needer: Bytes | undefined;
    let isLeaving = false;
    for (const batch of this.needs.sorted()) {
      for (const { key, record } of batch) {
        if (key !== header) {
          header = key;
          needer = undefined;
          isLeaving = false;
        } else if (isLeaving && needer !== undefined) continue;
        if (record === '') isLeaving = true;
        else needer ??= record;
        if (isLeaving && needer !== undefined) yield [key, needer];
      }
    }
  }

  private noteDeletion(kind: RecordKind, key: Bytes): void {
    const deletions = this.deletions.get(kind) as Deletions;
    if (deletions.deleted++ < examplesKept) deletions.examples.push(this.describe(key));
    if (!kind.header) this.needs.add(key, '');
  }

  private kindOf(key: Bytes): RecordKind {
    const file = key.charCodeAt(0);
    const details = this.schema.details(file);
    return details && details.headerKeyLength(key) < key.length ? details : this.schema.headers(file);
  }

  private describe(key: Bytes): string {
    const kind = this.kindOf(key);
    return kind.describe(kind.keysFrom(key));
  }
}
