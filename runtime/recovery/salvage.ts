/**
 * Makes a sound store from what can be read of a damaged one. The readable entries go into a store of their own first.
 * The records are then loaded from there as an import would load them, which builds every index anew.
 */
import type { SortBudget } from '../evaluation/stream.js';
import { entryCountKey, entryKeys } from '../history/keys.js';
import { historyWrites, storedEntries } from '../history/rebuilding.js';
import { countWithNoFilesListed, lastEntryNumber } from '../history/writing.js';
import { bulkLoad, nothingStored } from '../loading/bulk-load.js';
import type { RowSource } from '../loading/sources.js';
import { differences } from '../migration/differences.js';
import { readStoredTables, storedForm } from '../migration/stored-tables.js';
import { counterSpace, entrySpace, requestSpace } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import { Schema } from '../records/schema.js';
import { openBlockStore } from '../storage/blocks/block-store.js';
import type { Disk } from '../storage/disk.js';
import { readWreck } from '../storage/salvage/entries.js';
import type { Findings } from '../storage/salvage/findings.js';
import type { Snapshot, Store, Write } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import type { Row } from '../values/value.js';

export interface SalvageRequest {
  readonly from: Disk;
  /** An empty folder, which the caller removes afterwards. */
  readonly workspace: Disk;
  /** Used if the store has lost its own. */
  readonly tables: Tables;
  readonly now: number;
  readonly budget: SortBudget;
  /** Opens the new store, for these tables. It is closed here. */
  openTarget(tables: Tables): Promise<Store>;
  /** Given the records that were read but cannot be stored, such as the loans of a reader who is lost. */
  keepAside(kind: RecordKind, rows: AsyncIterable<readonly Row[]>): Promise<void>;
}

export interface Salvaged {
  readonly schema: Schema;
  readonly findings: Findings;
  readonly kinds: readonly { readonly kind: RecordKind; readonly stored: number; readonly leftOut: number }[];
  /** Why records were left out, for the first thousand. */
  readonly reasons: readonly string[];
}

/** A record's place is its position in key order. */
function sourceOf(snapshot: Snapshot, kind: RecordKind): RowSource {
  return {
    kind,
    defaulted: [],
    describe: (place) => `record ${place}`,
    async *rows() {
      let place = 0;
      for await (const batch of snapshot.stream(kind.range))
        yield batch.flatMap(({ key, record }) =>
          kind.owns(key) ? [{ place: ++place, row: kind.unpack(key, record) }] : [],
        );
    },
  };
}

async function* rowsAt(source: RowSource, places: ReadonlySet<number>): AsyncGenerator<Row[]> {
  for await (const batch of source.rows()) yield batch.flatMap(({ place, row }) => (places.has(place) ? [row] : []));
}

/** The stored counts. That of the history is raised to its last entry, in case the commit that had it is lost. */
async function countersIn(snapshot: Snapshot): Promise<Write[]> {
  const counters: Write[] = [];
  for await (const batch of snapshot.stream({ low: counterSpace, high: requestSpace }))
    counters.push(...batch.filter(({ key }) => key !== entryCountKey));
  const newest = snapshot.scan(entryKeys.below(), true);
  const last = Math.max(lastEntryNumber(snapshot), newest.next() ? entryKeys.numberIn(newest.key) : 0);
  return last === 0 ? counters : [{ key: entryCountKey, record: countWithNoFilesListed(last) }, ...counters];
}

async function rebuild(
  request: SalvageRequest,
  schema: Schema,
  read: Snapshot,
  store: (writes: AsyncIterable<readonly Write[]>) => Promise<void>,
): Promise<Omit<Salvaged, 'findings'>> {
  const { now, budget } = request;
  const sources = schema.kinds.map((kind) => sourceOf(read, kind));
  const { rows, faults } = await bulkLoad({
    schema,
    sources,
    existing: nothingStored,
    counters: read,
    replace: false,
    skipBad: true,
    now,
    budget,
    countersCarriedOver: await countersIn(read),
    async *carriedOver() {
      yield* read.stream({ low: requestSpace, high: entrySpace });
      yield* historyWrites(storedEntries(schema, read), budget);
    },
    store,
  });
  const kinds = [];
  for (const [at, source] of sources.entries()) {
    const places = faults.placesIn(at);
    if (places.size > 0) await request.keepAside(source.kind, rowsAt(source, places));
    kinds.push({ kind: source.kind, stored: rows[at] - places.size, leftOut: places.size });
  }
  const reasons = faults.list().map(({ source, reason }) => `${sources[source].kind.name}: ${reason}`);
  return { schema, kinds, reasons: [...new Set(reasons)] };
}

async function withSnapshot<T>(store: Store, use: (snapshot: Snapshot) => Promise<T>): Promise<T> {
  const snapshot = await store.snapshot('load');
  try {
    return await use(snapshot);
  } finally {
    await snapshot.release();
  }
}

export async function salvage(request: SalvageRequest): Promise<Salvaged> {
  const wreck = readWreck(request.from);
  const stored = wreck.tables === undefined ? undefined : readStoredTables(wreck.tables);
  // The data keeps its layout, and can be migrated afterwards.
  const tables = stored && differences(stored, request.tables).length > 0 ? stored : request.tables;
  const workspace = await openBlockStore(request.workspace, { tables: '', blockBytes: 4096 });
  try {
    await withSnapshot(workspace, (basis) => workspace.load(basis, wreck.entries, { replace: true }));
    const target = await request.openTarget(tables);
    const options = { replace: true, tables: stored && storedForm(tables, stored.identity) };
    const store = (writes: AsyncIterable<readonly Write[]>): Promise<void> =>
      withSnapshot(target, (basis) => target.load(basis, writes, options));
    const rebuilt = await withSnapshot(workspace, (read) => rebuild(request, new Schema(tables), read, store)).finally(
      () => target.close(),
    );
    return { ...rebuilt, findings: wreck.findings };
  } finally {
    await workspace.close();
  }
}
