import { newFrame, Records } from '../evaluation/frame.js';
import { streamSelection } from '../evaluation/stream.js';
import { marcFormatNames, type ExportFormatName } from '../exchange/format-names.js';
import type { WrittenParts } from '../exchange/format.js';
import { writeRecords } from '../exchange/write.js';
import { copyKindsOf } from '../records/copies.js';
import type { Field } from '../records/field.js';
import { orderNamed } from '../records/indexes.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Snapshot } from '../storage/store.js';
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

interface WriteChoices extends ExportChoices {
  readonly withoutHidden?: boolean;
  /** Passes the batches on, and may show progress. */
  watched?(batches: AsyncIterable<Row[]>): AsyncIterable<readonly Row[]>;
}

function isHidden({ descriptor }: Field): boolean {
  return descriptor.isHidden;
}

/** With no column at all, importing the file again leaves the hidden values as they are. */
function lessHidden(kind: RecordKind, hidesMarc: boolean): RecordKind {
  const columns = kind.columns.filter((field) => !isHidden(field));
  return Object.create(kind, {
    columns: { value: columns },
    ...(hidesMarc && { marcRecord: { value: undefined } }),
  }) as RecordKind;
}

async function* blankingHidden(kind: RecordKind, batches: AsyncIterable<Row[]>): AsyncIterable<Row[]> {
  for await (const batch of batches)
    yield batch.map((row) => row.map((value, slot) => (isHidden(kind.fields[slot]) ? undefined : value)));
}

/** The pieces of a file that holds the records. In MARC, each has its copies with it. */
export function writeExport(
  library: OpenLibrary,
  kind: RecordKind,
  format: ExportFormatName,
  choices: WriteChoices = {},
): WrittenParts {
  const { schema } = library;
  const { withoutHidden, watched } = choices;
  const select = selector(library, kind, choices);
  // A kept record has the value of every field that came from it.
  const hidesMarc = [kind, ...copyKindsOf(schema, kind).map((copies) => copies.kind)]
    .flatMap(({ fields }) => fields)
    .some((field) => isHidden(field) && field.descriptor.marc !== undefined);
  const shown = (own: RecordKind): RecordKind => (withoutHidden ? lessHidden(own, hidesMarc) : own);
  return library.streaming(async function* (snapshot) {
    const rows = withoutHidden ? blankingHidden(kind, select(snapshot)) : select(snapshot);
    const batches = watched?.(rows) ?? rows;
    if (format === 'ics') {
      const { writeCalendar } = await import('../exchange/icalendar/write.js');
      return yield* writeCalendar(shown(kind), batches, {
        system: library.tables.system,
        now: readClock(library.settings).now,
      });
    }
    const copies = marcFormatNames.includes(format)
      ? await (await import('./exported-copies.js')).exportedCopies(schema, kind, snapshot)
      : undefined;
    yield* writeRecords(shown(kind), batches, format, copies && { ...copies, kind: shown(copies.kind) });
  });
}
