/** Selections over a whole file, of any size: streamed from a snapshot, and sorted within a memory budget. */
import { numberPart, PartReader } from '../records/key-parts.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Scratch } from '../sorting/scratch.js';
import { Sorter } from '../sorting/sorter.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import type { Scalar } from '../values/constraints.js';
import type { Query } from '../tables/expressions.js';
import type { Evaluator } from './expressions.js';
import type { Frame, FoundRecord } from './frame.js';
import { compileBinding, type Lookup } from './queries.js';

export interface SortBudget {
  readonly scratch?: Scratch;
  readonly memoryBytes?: number;
}

export interface Selected extends FoundRecord {
  /** The value of the first sort key that this entry files under. */
  readonly filedUnder?: Scalar;
}

/**
 * The records of `query`, whose source is a whole file and which has no limit, in batches. `frame` reads from
 * `snapshot`. To evaluate anything more on a record, put it in the frame with `compileBinding`, inside `fetching`.
 */
export async function* streamSelection(
  evaluator: Evaluator,
  snapshot: Snapshot,
  frame: Frame,
  { source, slot, where, order }: Query & { source: { kind: 'file' } },
  lookups: readonly Lookup[] = [],
  budget: SortBudget = {},
): AsyncGenerator<Selected[]> {
  const kind = evaluator.schema.kind(source);
  const { watch } = frame.records;
  const bind = compileBinding(evaluator, slot, lookups);
  const test = where && evaluator.expression(where);
  const accepts = (foundRecord: FoundRecord): boolean => !test || (bind(frame, foundRecord), test(frame) === true);
  if (order.length === 0) {
    for await (const batch of streamRecords(snapshot, kind))
      yield await mapFetching(batch, (foundRecord) => (accepts(foundRecord) ? [foundRecord] : []), watch);
    return;
  }

  const placesOf = evaluator.sortKeys(order);
  const firstKey = evaluator.expression(order[0].value);
  const sorter = new Sorter(budget);
  try {
    for await (const batch of streamRecords(snapshot, kind)) {
      const entries = await mapFetching(
        batch,
        (foundRecord) =>
          accepts(foundRecord)
            ? (bind(frame, foundRecord), placesOf(frame)).map(({ sortKey }, place) => ({ sortKey, place, foundRecord }))
            : [],
        watch,
      );
      // The sort is stable and records arrive in key order, so ties follow the key.
      for (const { sortKey, place, foundRecord } of entries) {
        sorter.add(
          sortKey,
          numberPart(place) + numberPart(foundRecord.key.length) + foundRecord.key + foundRecord.record,
        );
      }
    }
    for (const batch of sorter.sorted()) {
      yield await mapFetching(
        batch,
        ({ record: carried }) => {
          const reader = new PartReader(carried, 0);
          const place = reader.number();
          const keyLength = reader.number();
          const key = carried.slice(reader.at, reader.at + keyLength);
          const row = kind.unpack(key, carried.slice(reader.at + keyLength));
          bind(frame, { key, row });
          return [
            {
              key,
              row,
              filedUnder: order[0].type.repeated ? placesOf(frame)[place].filedUnder : (firstKey(frame) as Scalar),
            },
          ];
        },
        watch,
      );
    }
  } finally {
    sorter.dispose();
  }
}

/** Every record of one kind, in key order. */
export async function* streamRecords(
  snapshot: Snapshot,
  kind: RecordKind,
): AsyncGenerator<(FoundRecord & { record: string })[]> {
  for await (const batch of snapshot.stream(kind.range)) {
    yield batch
      .filter(({ key }) => kind.owns(key))
      .map(({ key, record }) => ({ key, record, row: kind.unpack(key, record) }));
  }
}
