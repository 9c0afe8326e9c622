/** A file's orders on users' own files, with no store: sorting, merging and checking. */
import { CarrelError } from '../errors.js';
import type { SortBudget } from '../evaluation/stream.js';
import type { Input } from '../exchange/input.js';
import { readRecords, type ReadOptions } from '../exchange/read.js';
import type { Order } from '../records/indexes.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import { spaceBytes } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import { completeRow, rowFault } from '../records/row-checks.js';
import { checkOrder, mergeInOrder, type OrderedInput } from '../sorting/merge.js';
import { Sorter } from '../sorting/sorter.js';
import type { Entry } from '../storage/store.js';
import { encodeUtf8, type Bytes } from '../values/bytes.js';
import { parseIsoDate } from '../values/dates.js';
import type { Row } from '../values/value.js';

export interface Sequence {
  readonly kind: RecordKind;
  /** Without one, key order. */
  readonly order?: Order;
  readonly options?: ReadOptions;
}

interface Placed {
  readonly row: Row;
  readonly place: number;
  /** The `auto` number is missing. `row` holds a stand-in, so that it can be packed. */
  readonly unnumbered: boolean;
}

/** Rows as an import would store them. The first bad one stops the work. */
async function* rowsOf({ kind, options }: Sequence, input: Input, unit: { name: string }): AsyncGenerator<Placed[]> {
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

function withoutStandIn(kind: RecordKind, row: Row, unnumbered: boolean): Row {
  if (!unnumbered) return row;
  return row.map((value, slot) => (kind.fields[slot].descriptor.auto && value === 0 ? undefined : value));
}

/** Ties follow the key, and rows with the same key stay as they came. `keys` end each entry's sort key. */
async function* sortCarrying(
  sequence: Sequence,
  input: Input,
  budget: SortBudget,
  carry: (placed: Placed, keys: Bytes) => Bytes,
): AsyncGenerator<Entry[]> {
  const { kind, order } = sequence;
  const sorter = new Sorter(budget);
  try {
    for await (const batch of rowsOf(sequence, input, { name: '' })) {
      for (const placed of batch) {
        const keys = kind.keyOf(placed.row).slice(spaceBytes);
        const carried = carry(placed, keys);
        for (const sortKey of order?.sortKeys(placed.row) ?? ['']) sorter.add(sortKey + keys, carried);
      }
    }
    yield* sorter.sorted();
  } finally {
    sorter.dispose();
  }
}

export async function* sortRows(sequence: Sequence, input: Input, budget: SortBudget): AsyncGenerator<Row[]> {
  const { kind } = sequence;
  const packed = ({ row, unnumbered }: Placed, keys: Bytes): Bytes =>
    numberPart(2 * keys.length + Number(unnumbered)) + kind.pack(row);
  for await (const batch of sortCarrying(sequence, input, budget, packed)) {
    yield batch.map(({ key, record }) => {
      const reader = new PartReader(record, 0);
      const said = reader.number();
      const row = kind.unpack(kind.space + key.slice(-(said >> 1)), record.slice(reader.at));
      return withoutStandIn(kind, row, said % 2 === 1);
    });
  }
}

/** The same order, as lines in UTF-8. Each is made before the sort, which spares packing and unpacking its row. */
export async function* sortLines(
  sequence: Sequence,
  input: Input,
  budget: SortBudget,
  line: (row: Row) => string,
): AsyncGenerator<Bytes[]> {
  const written = ({ row, unnumbered }: Placed): Bytes =>
    encodeUtf8(line(withoutStandIn(sequence.kind, row, unnumbered)));
  for await (const batch of sortCarrying(sequence, input, budget, written)) yield batch.map(({ record }) => record);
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
