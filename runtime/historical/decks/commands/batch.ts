/** BATCH: expands the selection statements and batch items of an augmented external file. */
import { isSelection, writtenParts, type ItemFault, type WrittenItem } from '../../../exchange/tagged/syntax.js';
import { quoted } from '../../../values/value.js';
import { counted } from '../../../wording.js';
import { Punch } from '../cards.js';
import { DeckError } from '../completion.js';
import type { DataSet } from '../data-set.js';
import { readItems } from '../item-files.js';
import { itemNumber, numberTag, type Item } from '../items.js';
import { readSelection } from '../selection.js';
import { numberSequence } from '../sequences.js';
import { fileName, languages, StatementReader, wordOf } from '../statements.js';
import { reportFault, requireDifferent, type JobStep } from '../step.js';
import { readExternal } from './external.js';

interface BatchChoice {
  readonly file?: string;
  /** Item numbers. Without one, the range is open at that end. */
  readonly start?: string;
  readonly stop?: string;
  readonly select: string;
}

/** `SELECT [FILE name] [ITEMS ALL | start | [start] TO stop] [IF select]` */
function readChoice(text: string, place: string): BatchChoice {
  const reader = new StatementReader([`${text};`], () => place);
  const tokens = reader.next(languages.data)?.tokens.slice(1) ?? [];
  const fault = (reason: string): DeckError => new DeckError(`SELECT is ignored: ${reason}`, place);
  const takes = (...words: string[]): boolean => words.includes(wordOf(tokens[0])) && tokens.shift() !== undefined;
  const value = (what: string): string => {
    const token = tokens.shift();
    if (!token) throw fault(`${what} is missing`);
    return token.text;
  };

  const file = takes('FILE') ? value('the file name').toUpperCase() : undefined;
  if (file !== undefined && !fileName.test(file)) throw fault(`${quoted(file)} is not a file name`);
  let start, stop;
  if (takes('ITEMS', 'ITEM') && !takes('ALL')) {
    const fromFirst = wordOf(tokens[0]) === 'TO' || takes('FIRST');
    start = fromFirst ? undefined : value('the item number');
    if (takes('TO')) stop = takes('LAST') ? undefined : value('the last item number');
    else stop = start ?? 'FIRST';
  }
  const select = takes('IF', 'WHEN') ? value('the selection') : '';
  if (tokens.length > 0 || reader.next(languages.data)) {
    throw fault(`${quoted(tokens[0]?.text ?? ';')} is out of place. Is a * missing?`);
  }
  return { file, start, stop, select };
}

async function* chosenItems(step: JobStep, set: DataSet, choice: BatchChoice, place: string): AsyncIterable<Item[]> {
  const { rules } = step;
  const sequence = numberSequence(rules);
  const keyOf = (number: string): string => sequence.keyOf(rules.numbered(number, place));
  const wanted = readSelection(choice.select, rules, (reason) => step.report(4, reason, place), place);
  const onlyFirst = choice.start === undefined && choice.stop === 'FIRST';
  const [start, stop] = [choice.start, onlyFirst ? undefined : choice.stop].map((end) => end && keyOf(end));
  if (start && stop && stop < start) {
    throw new DeckError(`SELECT is ignored: ${choice.stop} comes before ${choice.start}`, place);
  }
  for await (const items of readItems({ set }, rules)) {
    yield (onlyFirst ? items.slice(0, 1) : items).filter((item) => {
      const key = sequence.keyOf(item);
      return key >= (start ?? key) && key <= (stop ?? key) && wanted(item);
    });
    if (onlyFirst && items.length > 0) return;
  }
}

export async function expandItems(
  step: JobStep,
  set: DataSet,
  column: number,
  listed: boolean,
  output: DataSet,
): Promise<string> {
  requireDifferent(set, output);
  const batches = readExternal(step, { set, column, listed });
  const punch = new Punch();
  let common: Pick<WrittenItem, 'elements' | 'deletion'> = { elements: [], deletion: false };
  let file: string | undefined;
  let count = 0;

  const cardsOf = (elements: readonly { tag: number; text: string }[], deletion: boolean): string => {
    count++;
    const all = [...elements, ...common.elements].map(({ tag, text }) => [tag, text] as const);
    return punch.item(writtenParts(all, deletion || common.deletion));
  };

  async function* selected({ text, card, unended }: WrittenItem): AsyncIterable<string> {
    const place = set.place(card);
    try {
      if (unended) throw new DeckError('SELECT is ignored: it has no * at its end');
      const choice = readChoice(text, place);
      file = choice.file ?? file;
      if (!file) throw new DeckError('SELECT is ignored: the first one must name its FILE');
      for await (const items of chosenItems(step, step.sets.named(file), choice, place)) {
        yield items.map((item) => cardsOf([{ tag: numberTag, text: itemNumber(item) }], false)).join('');
      }
    } catch (error) {
      // A damaged file would give only some of its items.
      if (error instanceof DeckError && error.completion === 12) throw error;
      reportFault(step, error, place);
    }
  }

  function faultOf({ fault, card, elements, batch }: WrittenItem): ItemFault | undefined {
    if (fault) return fault;
    if (batch === elements.some(({ tag }) => tag === numberTag)) {
      return {
        card,
        reason: batch ? `it has an item number (#${numberTag})` : `the item has no number (#${numberTag})`,
      };
    }
    const twice = !batch && elements.find(({ tag }) => common.elements.some((other) => other.tag === tag));
    return twice ? { card: twice.card, reason: `#${twice.tag} is in the batch item too` } : undefined;
  }

  async function* expanded(): AsyncIterable<string> {
    for await (const { items, refuse } of batches) {
      let cards = '';
      for (const item of items) {
        if (isSelection(item.text)) {
          yield cards;
          cards = '';
          yield* selected(item);
          continue;
        }
        const fault = faultOf(item);
        if (fault) {
          await refuse(item);
          if (item.batch) throw new DeckError(`the batch item is faulty: ${fault.reason}`, set.place(fault.card));
          step.report(4, `item left out: ${fault.reason}`, set.place(fault.card));
        } else if (item.batch) common = item;
        else cards += cardsOf(item.elements, item.deletion);
      }
      yield cards;
    }
  }
  await output.write(expanded());
  return `${counted(count, 'item')} written to ${output.name}`;
}
