/** UPDATE: a main file and an updating file, both in the order of their numbers, give a new main file. */
import { mergeInOrder } from '../../../sorting/merge.js';
import type { Bytes } from '../../../values/bytes.js';
import { DeckError } from '../completion.js';
import type { DataSet } from '../data-set.js';
import { writeItems, type ItemSource } from '../item-files.js';
import { itemNumber, newNumberTag, numberTag, type Item } from '../items.js';
import { numberSequence } from '../sequences.js';
import { requireDifferent, type JobStep } from '../step.js';
import { inSequence } from './sequential.js';

/** What has become of one item number so far. */
class Updating {
  readonly counts = { added: 0, amended: 0, deleted: 0, ignored: 0 };
  private key?: Bytes;
  private item?: Item;
  /** Where `item` came from. */
  private origin?: 'main' | 'updates';

  constructor(
    private readonly step: JobStep,
    private readonly protect: boolean,
  ) {}

  /** Moves on to a number, or to the end. Gives the item that is then finished with, in normal format. */
  moveTo(key?: Bytes): Item[] {
    if (key === this.key) return [];
    const { item } = this;
    this.key = key;
    this.item = this.origin = undefined;
    return item && !item.deletion ? [this.step.rules.normal(item)] : [];
  }

  takeMain(item: Item, file: string): void {
    if (this.origin) throw new DeckError(`${file} has two items numbered ${itemNumber(item)}`);
    [this.item, this.origin] = [item, 'main'];
  }

  takeUpdate(update: Item): void {
    const number = itemNumber(update);
    if (!this.item || this.item.deletion) {
      if (update.deletion) return this.step.report(0, `there is no item ${number} to delete`);
      [this.item, this.origin] = [this.renumbered(update, update), 'updates'];
      this.counts.added++;
    } else if (this.origin === 'updates') this.ignore(`${number} is new and comes again. Only the first is kept`);
    else if (this.protect)
      this.ignore(`${number} is not ${update.deletion ? 'deleted' : 'amended'}, as the switch is ON`);
    else if (update.deletion) {
      this.item = undefined;
      this.counts.deleted++;
    } else this.amend(this.item, update);
  }

  private amend(item: Item, update: Item): void {
    const elements = new Map([...item.elements, ...update.elements]).set(numberTag, itemNumber(item));
    const excess = this.step.rules.excess({ ...item, elements });
    if (excess) return this.ignore(`${itemNumber(update)} is not amended, as it would be too large: ${excess}`);
    this.item = this.renumbered({ ...item, elements }, update);
    this.counts.amended++;
  }

  private renumbered(item: Item, update: Item): Item {
    const number = update.elements.get(newNumberTag);
    if (!number) return item;
    this.step.report(4, `${itemNumber(update)} becomes ${number}, so the new main file may be out of order`);
    return { ...item, elements: new Map(item.elements).set(numberTag, number) };
  }

  private ignore(reason: string): void {
    this.counts.ignored++;
    this.step.report(4, reason);
  }
}

export async function updateItems(
  step: JobStep,
  main: ItemSource,
  updates: ItemSource,
  output: DataSet,
  protect: boolean,
): Promise<string> {
  requireDifferent(updates.set, main.set);
  requireDifferent(updates.set, output);
  const sequence = numberSequence(step.rules);
  const inputs = [main, updates].map((source) => inSequence(step, source, sequence));
  const updating = new Updating(step, protect);
  async function* updated(): AsyncIterable<Item[]> {
    // Among equal numbers, the merge gives the main file's item first.
    for await (const batch of mergeInOrder(inputs)) {
      yield batch.flatMap(({ key, item, source }) => {
        const finished = updating.moveTo(key);
        if (source === main) updating.takeMain(item, main.set.name);
        else updating.takeUpdate(item);
        return finished;
      });
    }
    yield updating.moveTo();
  }
  const count = await writeItems(output, updated());
  const changes = Object.entries(updating.counts).map(([what, times]) => `${times} ${what}`);
  return `${changes.join(', ')}; ${output.name} holds ${count}`;
}
