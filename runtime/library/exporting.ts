import { newFrame, Records } from '../evaluation/frame.js';
import { streamSelection } from '../evaluation/stream.js';
import type { ExportFormatName } from '../exchange/format-names.js';
import { writeRecords } from '../exchange/write.js';
import type { Field } from '../records/field.js';
import { orderNamed } from '../records/indexes.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Expression, SortKey } from '../tables/expressions.js';
import type { Filter } from '../tables/reports.js';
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

/** The records of one kind, in key order or a named one. An unknown order is refused at once, not on the first batch. */
export function exportRows(
  library: OpenLibrary,
  kind: RecordKind,
  { order, filter }: { order?: string; filter?: Filter } = {},
): AsyncIterable<Row[]> {
  const source = { kind: 'file', file: kind.file.number, detail: kind.header !== undefined } as const;
  const query = { source, slot: 0, where: filter?.where, order: order === undefined ? [] : sortKeysOf(kind, order) };
  return library.streaming(async function* (snapshot) {
    const { today, now } = readClock(library.settings);
    const frame = newFrame(new Records(snapshot), today, filter?.slots ?? 1, now);
    for await (const batch of streamSelection(library.evaluator, snapshot, frame, query, [], library.settings)) {
      yield batch.map(({ row }) => row);
    }
  });
}

/** The pieces of a file that holds the exported rows. */
export async function* writeExport(
  library: OpenLibrary,
  kind: RecordKind,
  batches: AsyncIterable<readonly Row[]>,
  format: ExportFormatName,
): AsyncIterable<string | Uint8Array> {
  if (format !== 'ics') return yield* writeRecords(kind, batches, format);
  const { writeCalendar } = await import('../exchange/icalendar/write.js');
  yield* writeCalendar(kind, batches, { system: library.tables.system, now: readClock(library.settings).now });
}
