/** A file's orders on users' own files, with no store: reading their rows, merging them and checking them. */
import { CarrelError } from '../errors.js';
import type { Input } from '../exchange/input.js';
import { readRecords, type ReadOptions } from '../exchange/read.js';
import { orderNamed, type Order } from '../records/indexes.js';
import type { RecordKind } from '../records/record-kind.js';
import { completeRow, rowFault } from '../records/row-checks.js';
import { Schema } from '../records/schema.js';
import { checkOrder, mergeInOrder, type OrderedInput } from '../sorting/merge.js';
import type { Tables } from '../tables/tables.js';
import type { Bytes } from '../values/bytes.js';
import { parseIsoDate } from '../values/dates.js';
import type { Row } from '../values/value.js';

export interface Sequence {
  readonly kind: RecordKind;
  /** Without one, key order. */
  readonly order?: Order;
  readonly options?: ReadOptions;
}

/** By the names that a user gives. */
export function sequenceOf(tables: Tables, file: string, order: string | undefined, options: ReadOptions): Sequence {
  const kind = new Schema(tables).kindNamed(file);
  return { kind, order: order === undefined ? undefined : orderNamed(kind, order), options };
}

export interface Placed {
  readonly row: Row;
  readonly place: number;
  /** The `auto` number is missing. `row` holds a stand-in, so that it can be packed. */
  readonly unnumbered: boolean;
}

/** Rows as an import would store them. The first bad one stops the work. */
export async function* rowsOf(
  { kind, options }: Sequence,
  input: Input,
  unit = { name: '' },
): AsyncGenerator<Placed[]> {
  const source = readRecords(kind, input, options);
  const { auto } = kind;
  const today = parseIsoDate(options?.today ?? '');
  for await (const batch of source.batches) {
    unit.name = source.unit;
    yield batch.map(({ place, row, faults }) => {
      const unnumbered = auto !== undefined && row[auto.slot] === undefined;
      if (unnumbered) row[auto.slot] = 0;
      completeRow(kind, row, today);
      const incomplete = faults?.length ? undefined : rowFault(kind, row);
      const fault = faults?.[0] ?? (incomplete && { field: incomplete.field.name, reason: incomplete.reason });
      if (!fault) return { row, place, unnumbered };
      throw new CarrelError(
        'input',
        `${input.name}, ${source.unit} ${place}${fault.field ? `, ${fault.field}` : ''}: ${fault.reason}`,
      );
    });
  }
}

export function withoutStandIn(kind: RecordKind, row: Row, unnumbered: boolean): Row {
  if (!unnumbered) return row;
  return row.map((value, slot) => (kind.fields[slot].descriptor.auto && value === 0 ? undefined : value));
}

function ordered(sequence: Sequence, input: Input): OrderedInput<Placed & { key: Bytes }> {
  const { kind, order } = sequence;
  const unit = { name: '' };
  let lastSortKey = '';
  let lastKey = '';
  function keyed(placed: Placed): Placed & { key: Bytes } {
    const keys = kind.keyOf(placed.row);
    // A record with added entries is there several times. Each time, it is at the first of its places still to come.
    const places = order?.sortKeys(placed.row).sort() ?? [keys];
    const sortKey =
      places.find((place) => place + keys > lastKey) ?? places.find((place) => place === lastSortKey) ?? places[0];
    // Records that file alike are in order whichever comes first.
    if (sortKey !== lastSortKey || sortKey + keys > lastKey) lastKey = sortKey + keys;
    lastSortKey = sortKey;
    return { ...placed, key: lastKey };
  }
  async function* batches(): AsyncGenerator<(Placed & { key: Bytes })[]> {
    for await (const batch of rowsOf(sequence, input, unit)) yield batch.map(keyed);
  }
  return { name: input.name, batches: batches(), place: ({ place }) => `${unit.name} ${place}` };
}

/** Interfiles inputs that are each in order, and refuses one that is not. */
export async function* mergeInputs(sequence: Sequence, inputs: readonly Input[]): AsyncGenerator<Row[]> {
  for await (const batch of mergeInOrder(inputs.map((input) => ordered(sequence, input)))) {
    yield batch.map(({ row, unnumbered }) => withoutStandIn(sequence.kind, row, unnumbered));
  }
}

/** Counts the records of an input, or throws where it is out of order. */
export function checkInput(sequence: Sequence, input: Input): Promise<number> {
  return checkOrder(ordered(sequence, input));
}
