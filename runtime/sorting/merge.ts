/** Interfiling inputs that should be in order already, and checking that they are. */
import { CarrelError } from '../errors.js';
import type { Bytes } from '../values/bytes.js';
import { MergeHeap } from './heap.js';

interface Keyed {
  readonly key: Bytes;
}

export interface OrderedInput<T> {
  /** What messages call the input. */
  readonly name: string;
  readonly batches: AsyncIterable<readonly T[]> | Iterable<readonly T[]>;
  /** Words an item's place, given its position from 1. By default it is "record 7". */
  readonly place?: (item: T, position: number) => string;
}

/** An input is not in the order that it was said to be in. */
export class OutOfOrder extends CarrelError {
  constructor(
    readonly input: string,
    /** Of the first item that files before the one ahead of it, from 1. */
    readonly position: number,
    message: string,
  ) {
    super('input', message);
  }
}

const batchItems = 1024;

/** Passes the batches on, and throws {@link OutOfOrder} in place of the first that breaks the order. */
async function* checked<T extends Keyed>(input: OrderedInput<T>): AsyncGenerator<readonly T[]> {
  const { name, batches, place = (_, position) => `record ${position}` } = input;
  let previous: T | undefined;
  let position = 0;
  for await (const batch of batches) {
    for (const item of batch) {
      position++;
      if (previous && item.key < previous.key) {
        const cause = `${place(item, position)} files before ${place(previous, position - 1)}`;
        throw new OutOfOrder(name, position, `${name} is out of order: ${cause}.`);
      }
      previous = item;
    }
    if (batch.length > 0) yield batch;
  }
}

/** Reads an input to its end and counts its items, or throws {@link OutOfOrder}. */
export async function checkOrder<T extends Keyed>(input: OrderedInput<T>): Promise<number> {
  let count = 0;
  for await (const batch of checked(input)) count += batch.length;
  return count;
}

class InputReader<T extends Keyed> {
  batch: readonly T[] = [];
  at = 0;

  constructor(
    readonly batches: AsyncGenerator<readonly T[]>,
    private readonly rank: number,
  ) {}

  async refill(): Promise<boolean> {
    const next = await this.batches.next();
    this.batch = next.done ? [] : next.value;
    this.at = 0;
    return !next.done;
  }

  precedes(other: InputReader<T>): boolean {
    const { key } = this.batch[this.at];
    const { key: otherKey } = other.batch[other.at];
    return this.rank < other.rank ? key <= otherKey : key < otherKey;
  }
}

/** Items with equal keys come in the order of their inputs. Throws {@link OutOfOrder} on meeting a fault. */
export async function* mergeInOrder<T extends Keyed>(inputs: readonly OrderedInput<T>[]): AsyncGenerator<T[]> {
  const readers = inputs.map((input, rank) => new InputReader(checked(input), rank));
  try {
    for (const reader of readers) await reader.refill();
    const heap = new MergeHeap(readers.filter((reader) => reader.batch.length > 0));
    while (heap.top) {
      const batch: T[] = [];
      for (let reader: InputReader<T> | undefined = heap.top; reader && batch.length < batchItems; reader = heap.top) {
        batch.push(reader.batch[reader.at++]);
        heap.advanced(reader.at < reader.batch.length || (await reader.refill()));
      }
      yield batch;
    }
  } finally {
    for (const reader of readers) await reader.batches.return(undefined);
  }
}
