/** Sorting a user's file, with no store. Ties follow the key, and rows with the same key stay as they came. */
import type { SortBudget } from '../evaluation/stream.js';
import type { Input } from '../exchange/input.js';
import { numberPart, PartReader } from '../records/key-parts.js';
import { spaceBytes } from '../records/key-spaces.js';
import { runBufferWithin, Sorter } from '../sorting/sorter.js';
import { encodeUtf8, type Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import { rowsOf, withoutStandIn, type Placed, type Sequence } from './sequential.js';

/**
 * Another thread, which calls `sortPartnersShare` and passes its runs to `take`. Both threads read every row, because
 * what a cell means can depend on earlier ones. They share the rest of the work, which is twice as much.
 */
export type Partner = (take: (run: readonly Uint8Array[]) => void) => { readonly done: Promise<void>; stop(): void };

type Share = 'all' | 'own' | 'partners';
type AddEntry = (key: Bytes, record: Bytes) => void;

/** The threads take turns, with this many places each. */
const placesInTurn = 64;

function shareOf(place: number): Share {
  return Math.floor(place / placesInTurn) % 2 === 0 ? 'own' : 'partners';
}

function keysOf({ kind }: Sequence, row: Row): Bytes {
  return kind.keyOf(row).slice(spaceBytes);
}

export async function* sortRows(sequence: Sequence, input: Input, budget: SortBudget): AsyncGenerator<Row[]> {
  const { kind, order } = sequence;
  const sorter = new Sorter(budget);
  try {
    for await (const batch of rowsOf(sequence, input)) {
      for (const { row, unnumbered } of batch) {
        const keys = keysOf(sequence, row);
        const packed = numberPart(2 * keys.length + Number(unnumbered)) + kind.pack(row);
        for (const sortKey of order?.sortKeys(row) ?? ['']) sorter.add(sortKey + keys, packed);
      }
    }
    for (const batch of sorter.sorted()) {
      yield batch.map(({ key, record }) => {
        const reader = new PartReader(record, 0);
        const said = reader.number();
        const row = kind.unpack(kind.space + key.slice(-(said >> 1)), record.slice(reader.at));
        return withoutStandIn(kind, row, said % 2 === 1);
      });
    }
  } finally {
    sorter.dispose();
  }
}

/** Each line is made before the sort, which spares packing and unpacking its row. */
async function addLines(
  sequence: Sequence,
  input: Input,
  line: (row: Row) => string,
  share: Share,
  add: AddEntry,
): Promise<void> {
  const { kind, order } = sequence;
  function addLine({ row, place, unnumbered }: Placed): void {
    // Equal keys from two threads have only their places to keep them in order.
    const tail = keysOf(sequence, row) + (share === 'all' ? '' : numberPart(place));
    const written = encodeUtf8(line(withoutStandIn(kind, row, unnumbered)));
    for (const sortKey of order?.sortKeys(row) ?? ['']) add(sortKey + tail, written);
  }
  for await (const batch of rowsOf(sequence, input)) {
    for (const placed of batch) if (share === 'all' || shareOf(placed.place) === share) addLine(placed);
  }
}

/** The same order as `sortRows`, as lines in UTF-8. */
export async function* sortLines(
  sequence: Sequence,
  input: Input,
  budget: SortBudget,
  line: (row: Row) => string,
  partner?: Partner,
): AsyncGenerator<Bytes[]> {
  const sorter = new Sorter(budget);
  const helping = partner?.((run) => sorter.addRun(run));
  try {
    await addLines(sequence, input, line, helping ? 'own' : 'all', (key, record) => sorter.add(key, record));
    await helping?.done;
    for (const batch of sorter.sorted()) yield batch.map(({ record }) => record);
  } finally {
    helping?.stop();
    sorter.dispose();
  }
}

/** A partner's side of `sortLines`. Each run that it gives is in memory of its own. */
export async function sortPartnersShare(
  sequence: Sequence,
  input: Input,
  memoryBytes: number | undefined,
  line: (row: Row) => string,
  give: (run: Uint8Array<ArrayBuffer>[]) => void,
): Promise<void> {
  const buffer = runBufferWithin(memoryBytes);
  const giveRun = (): void => give(Array.from(buffer.blocks(), (block) => block.slice()));
  await addLines(sequence, input, line, 'partners', (key, record) => {
    buffer.add(key, record);
    if (buffer.full) giveRun();
  });
  if (!buffer.empty) giveRun();
}
