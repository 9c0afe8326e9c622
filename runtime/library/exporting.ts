import { newFrame, Records } from '../evaluation/frame.js';
import { streamRecords, streamSelection } from '../evaluation/stream.js';
import type { ExportFormatName } from '../exchange/format-names.js';
import type { WrittenCopies, WrittenParts } from '../exchange/format.js';
import { writeRecords } from '../exchange/write.js';
import { copyFinder, copyKindsOf, titleKeyOf, type CopyKind } from '../records/copies.js';
import type { Field } from '../records/field.js';
import { orderNamed } from '../records/indexes.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { mapFetching } from '../storage/fetching.js';
import type { Entry, Snapshot } from '../storage/store.js';
import type { Expression, SortKey } from '../tables/expressions.js';
import type { Filter } from '../tables/reports.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import { readClock } from './clock.js';
import type { OpenLibrary } from './open-library.js';

function sortKeysOf(kind: RecordKind, name: string): SortKey[] {
  const { fields, table } = orderNamed(kind, name);
  const record = { op: 'variable', slot: 0 } as const;
  const valueOf = ({ number }: Field): Expression => ({ op: 'field', record, file: kind.file.number, field: number });
  const firstOf = (field: Field): Expression =>
    field.type.repeated
      ? { op: 'call', name: 'first', arguments: [{ value: valueOf(field), type: field.type }] }
      : valueOf(field);
  return fields.map(({ field, otherwise, filing }, at) => ({
    value: otherwise ? { op: 'else', left: valueOf(field), right: firstOf(otherwise) } : valueOf(field),
    type: field.type,
    filing,
    descending: table.fields[at].descending,
  }));
}

interface ExportChoices {
  readonly order?: string;
  readonly filter?: Filter;
}

/** An unknown order is refused at once, not on the first batch. */
function selector(
  library: OpenLibrary,
  kind: RecordKind,
  { order, filter }: ExportChoices,
): (snapshot: Snapshot) => AsyncGenerator<Row[]> {
  const source = { kind: 'file', file: kind.file.number, detail: kind.header !== undefined } as const;
  const query = { source, slot: 0, where: filter?.where, order: order === undefined ? [] : sortKeysOf(kind, order) };
  return async function* (snapshot) {
    const { today, now } = readClock(library.settings);
    const frame = newFrame(new Records(snapshot), today, filter?.slots ?? 1, now);
    for await (const batch of streamSelection(library.evaluator, snapshot, frame, query, [], library.settings)) {
      yield batch.map(({ row }) => row);
    }
  };
}

/** The records of one kind, in key order or a named one. */
export function exportRows(library: OpenLibrary, kind: RecordKind, choices: ExportChoices = {}): AsyncIterable<Row[]> {
  return library.streaming(selector(library, kind, choices));
}

/** With no index to lead from a title to its copies, they are all read first, and held as they are packed. */
async function copyReader(
  schema: Schema,
  titles: RecordKind,
  copies: CopyKind,
  snapshot: Snapshot,
): Promise<WrittenCopies['of']> {
  const find = copyFinder(schema, titles, copies);
  if (find) return (rows) => mapFetching(rows, (row) => [find(snapshot, row)]);
  const byTitle = new Map<Bytes | undefined, Entry[]>();
  for await (const batch of streamRecords(snapshot, copies.kind)) {
    for (const { key, record, row } of batch) {
      const title = titleKeyOf(titles, copies, row);
      if (!byTitle.get(title)?.push({ key, record })) byTitle.set(title, [{ key, record }]);
    }
  }
  return async (rows) =>
    rows.map((row) => (byTitle.get(titles.keyOf(row)) ?? []).map(({ key, record }) => copies.kind.unpack(key, record)));
}

async function marcCopiesOf(
  schema: Schema,
  titles: RecordKind,
  snapshot: Snapshot,
): Promise<WrittenCopies | undefined> {
  const { marcCopiesAmong } = await import('../exchange/marc/copies.js');
  const copies = marcCopiesAmong(copyKindsOf(schema, titles));
  return copies && { kind: copies.kind, link: copies.link, of: await copyReader(schema, titles, copies, snapshot) };
}

const marcFormats: readonly ExportFormatName[] = ['marc', 'marc8', 'marcxml', 'marcjson', 'mrk'];

/** The pieces of a file that holds the records. In MARC, each has its copies with it. `watched` may show progress. */
export function writeExport(
  library: OpenLibrary,
  kind: RecordKind,
  format: ExportFormatName,
  choices: ExportChoices & { watched?(batches: AsyncIterable<Row[]>): AsyncIterable<readonly Row[]> } = {},
): WrittenParts {
  const select = selector(library, kind, choices);
  return library.streaming(async function* (snapshot) {
    const batches = choices.watched?.(select(snapshot)) ?? select(snapshot);
    const copies = marcFormats.includes(format) ? await marcCopiesOf(library.schema, kind, snapshot) : undefined;
    if (format !== 'ics') return yield* writeRecords(kind, batches, format, copies);
    const { writeCalendar } = await import('../exchange/icalendar/write.js');
    yield* writeCalendar(kind, batches, { system: library.tables.system, now: readClock(library.settings).now });
  });
}
