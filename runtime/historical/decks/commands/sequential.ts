/** FCOPY, SORT, MERGE and CHKSRT. */
import { checkOrder, mergeInOrder, OutOfOrder, type OrderedInput } from '../../../sorting/merge.js';
import { Sorter } from '../../../sorting/sorter.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../../../values/bytes.js';
import { counted } from '../../../wording.js';
import type { DataSet } from '../data-set.js';
import { readItems, writeItems, type ItemSource } from '../item-files.js';
import { itemNumber, type Item } from '../items.js';
import { readSelection } from '../selection.js';
import type { DeckSequence } from '../sequences.js';
import { requireDifferent, type JobStep } from '../step.js';

interface FiledItem {
  readonly key: Bytes;
  readonly item: Item;
  readonly source: ItemSource;
}

/** A file that should be in a sequence. Where it is not, reading it throws {@link OutOfOrder}. */
export function inSequence({ rules }: JobStep, source: ItemSource, sequence: DeckSequence): OrderedInput<FiledItem> {
  const items = readItems(source, rules);
  async function* batches(): AsyncIterable<FiledItem[]> {
    for await (const batch of items) yield batch.map((item) => ({ key: sequence.keyOf(item), item, source }));
  }
  return {
    name: `For ${sequence.name}, ${source.set.name}`,
    batches: batches(),
    place: ({ item }, position) => `item ${position} (${itemNumber(item)})`,
  };
}

function emptiness({ set, selection }: ItemSource): string {
  return selection ? `no item of ${set.name} is selected` : `${set.name} has no items`;
}

export async function copyItems(step: JobStep, source: ItemSource, select: string, output: DataSet): Promise<string> {
  const wanted = readSelection(select, step.rules, (reason) => step.report(4, reason));
  const selection = (item: Item): boolean => wanted(item) && (source.selection?.(item) ?? true);
  const count = await writeItems(output, readItems({ ...source, selection }, step.rules));
  return `${counted(count, 'item')} copied to ${output.name}`;
}

/** Items that file alike stay in their order, so several amendments to one item are applied as they were punched. */
export async function sortItems(
  step: JobStep,
  source: ItemSource,
  output: DataSet,
  sequence: DeckSequence,
): Promise<string> {
  const sorter = new Sorter(step.sorting);
  function* sorted(): Iterable<Item[]> {
    for (const batch of sorter.sorted()) {
      yield batch.map(({ record }) => {
        const [deletion, ...elements] = JSON.parse(decodeUtf8(record)) as [boolean, ...[number, string][]];
        return { deletion, elements: new Map(elements) };
      });
    }
  }
  try {
    let read = 0;
    for await (const batch of readItems(source, step.rules)) {
      read += batch.length;
      for (const entry of batch.flatMap((item) => sequence.entriesOf(item))) {
        sorter.add(sequence.keyOf(entry), encodeUtf8(JSON.stringify([entry.deletion, ...entry.elements])));
      }
    }
    if (read === 0) {
      step.report(4, emptiness(source));
      return `${output.name} is left as it was`;
    }
    const added = (await writeItems(output, sorted())) - read;
    const extra = added > 0 ? `, with ${counted(added, 'added entry', 'added entries')}` : '';
    return `${counted(read, 'item')} sorted into ${output.name}${extra}`;
  } finally {
    sorter.dispose();
  }
}

export async function mergeItems(
  step: JobStep,
  first: ItemSource,
  second: ItemSource,
  output: DataSet,
  sequence: DeckSequence,
): Promise<string> {
  requireDifferent(first.set, second.set);
  const inputs = [first, second].map((source) => inSequence(step, source, sequence));
  async function* merged(): AsyncIterable<Item[]> {
    for await (const batch of mergeInOrder(inputs)) yield batch.map(({ item }) => item);
  }
  return `${counted(await writeItems(output, merged()), 'item')} merged into ${output.name}`;
}

export async function checkSequence(step: JobStep, source: ItemSource, sequence: DeckSequence): Promise<string> {
  const { name } = source.set;
  try {
    const count = await checkOrder(inSequence(step, source, sequence));
    if (count === 0) step.report(4, emptiness(source));
    return `${counted(count, 'item')} of ${name} in ${sequence.name} order`;
  } catch (error) {
    if (!(error instanceof OutOfOrder)) throw error;
    step.report(6, error.message);
    return `${name} is not in ${sequence.name} order`;
  }
}
