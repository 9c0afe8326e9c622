/** FINPUT and FPUNCH: between cards and internal files. */
import {
  ItemReader,
  stripOf,
  writtenParts,
  type ItemFault,
  type WrittenItem,
} from '../../../exchange/tagged/syntax.js';
import { quoted } from '../../../values/value.js';
import { counted } from '../../../wording.js';
import { Punch, readCards, type Card } from '../cards.js';
import type { DataSet } from '../data-set.js';
import { inTagOrder, readItems, writeItems, type ItemSource } from '../item-files.js';
import { shortDate, type Item } from '../items.js';
import { requireDifferent, type JobStep } from '../step.js';

/** The elements that FINPUT's last four parameters list the codes of. */
const codedTags = [102, 203, 300, 301];

interface ExternalFile {
  readonly set: DataSet;
  readonly column: number;
  /** Every card is printed. Otherwise only those of an item that is refused. */
  readonly listed: boolean;
}

/** `refuse` prints an item's cards, if they are not being listed. It serves until the next batch is asked for. */
interface ExternalBatch {
  readonly items: readonly WrittenItem[];
  refuse(item: WrittenItem): Promise<void>;
}

/** Opens the file at once. */
export function readExternal({ printer, rules }: JobStep, file: ExternalFile): AsyncIterable<ExternalBatch> {
  const batches = readCards(file.set, file.column);
  return (async function* () {
    const reader = new ItemReader(rules.elements.tagDigits);
    let unprinted: Card[] = [];
    const print = (cards: readonly Card[]): Promise<void> =>
      printer.print(cards.map(({ text }) => `${text}\n`).join(''));
    const refuse = async ({ card, lastCard }: WrittenItem): Promise<void> => {
      await print(unprinted.filter(({ number }) => number >= card && number <= lastCard));
      unprinted = unprinted.filter(({ number }) => number > lastCard);
    };
    printer.newPage();
    for await (const cards of batches) {
      if (file.listed) await print(cards);
      else unprinted = unprinted.concat(cards);
      const items = cards.flatMap(({ text, number }) => reader.add(stripOf(text, file.column), number));
      yield { items, refuse };
      unprinted = unprinted.filter(({ number }) => number >= (items.at(-1)?.lastCard ?? 0));
    }
    yield { items: reader.end(), refuse };
  })();
}

/** An empty list admits any code, and a blank one none. */
function admitted({ rules }: JobStep, written: WrittenItem, codeLists: readonly string[]): Item | ItemFault {
  const item = rules.check(written);
  if ('reason' in item) return item;
  for (const { tag, card } of written.elements) {
    const code = item.elements.get(tag);
    const list = codeLists[codedTags.indexOf(tag)];
    if (!code || !list || list.includes(code)) continue;
    const reason = list.trim() === '' ? 'is refused, as the command admits no code' : `is not one of ${list}`;
    return { card, reason: `#${tag} ${quoted(code)} ${reason}` };
  }
  const excess = rules.excess(item);
  return excess ? { card: written.card, reason: `the item is too large: ${excess}` } : item;
}

export async function convertItems(
  step: JobStep,
  set: DataSet,
  column: number,
  listed: boolean,
  output: DataSet,
  ...codeLists: string[]
): Promise<string> {
  requireDifferent(set, output);
  const batches = readExternal(step, { set, column, listed });
  let refused = 0;
  async function* converted(): AsyncIterable<Item[]> {
    for await (const { items, refuse } of batches) {
      const sound: Item[] = [];
      for (const written of items) {
        const item = admitted(step, written, codeLists);
        if (!('reason' in item)) sound.push(item);
        else {
          refused++;
          await refuse(written);
          step.report(4, `item left out: ${item.reason}`, set.place(item.card));
        }
      }
      yield sound;
    }
  }
  const count = await writeItems(output, converted());
  return `${counted(count, 'item')} written to ${output.name}${refused > 0 ? `, ${refused} left out` : ''}`;
}

export async function punchItems({ rules }: JobStep, source: ItemSource, output: DataSet): Promise<string> {
  requireDifferent(source.set, output);
  const batches = readItems(source, rules);
  const punch = new Punch();
  const punched = ([tag, text]: [number, string]): [number, string] => [
    tag,
    rules.at(tag)?.field.type.kind === 'date' ? shortDate(text) : text,
  ];
  await output.write(
    (async function* () {
      for await (const items of batches) {
        yield items.map((item) => punch.item(writtenParts(inTagOrder(item).map(punched), item.deletion))).join('');
      }
    })(),
  );
  return `${counted(punch.count, 'card')} written to ${output.name}`;
}
