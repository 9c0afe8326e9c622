/** The copies that an export to MARC puts in their titles' records. */
import { streamRecords } from '../evaluation/stream.js';
import type { WrittenCopies } from '../exchange/format.js';
import { marcCopiesAmong } from '../exchange/marc/copies.js';
import { copyFinder, copyKindsOf, titleKeyOf } from '../records/copies.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { mapFetching } from '../storage/fetching.js';
import type { Entry, Snapshot } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';

export async function exportedCopies(
  schema: Schema,
  titles: RecordKind,
  snapshot: Snapshot,
): Promise<WrittenCopies | undefined> {
  const copies = marcCopiesAmong(copyKindsOf(schema, titles));
  if (!copies) return undefined;
  const { kind, link } = copies;
  const find = copyFinder(schema, titles, copies);
  if (find) return { kind, link, of: (rows) => mapFetching(rows, (row) => [find(snapshot, row)]) };

  // With no index to lead from a title to its copies, they are all read first, and held as they are packed.
  const byTitle = new Map<Bytes | undefined, Entry[]>();
  for await (const batch of streamRecords(snapshot, kind)) {
    for (const { key, record, row } of batch) {
      const title = titleKeyOf(titles, copies, row);
      if (!byTitle.has(title)) byTitle.set(title, []);
      byTitle.get(title)?.push({ key, record });
    }
  }
  const copiesOf = (title: Row): Row[] =>
    (byTitle.get(titles.keyOf(title)) ?? []).map(({ key, record }) => kind.unpack(key, record));
  return { kind, link, of: async (rows) => rows.map(copiesOf) };
}
