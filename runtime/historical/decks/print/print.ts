/** PRINT: obeys one set of instructions after another, as their GO statements lead. */
import { counted } from '../../../wording.js';
import { DeckError } from '../completion.js';
import { controlName, openControl } from '../control-files.js';
import type { DataSet } from '../data-set.js';
import { decoderFor, type CodeTranslator } from '../decoding.js';
import { readItems } from '../item-files.js';
import type { StatementReader } from '../statements.js';
import { reportFault, type JobStep } from '../step.js';
import { readInstructions } from './control.js';
import { isDecoded, type Instructions } from './instructions.js';
import { DeckListing } from './listing.js';

/** Gives the number of items in each list that was printed. */
async function obey(step: JobStep, instructions: Instructions): Promise<number[]> {
  const { files, actions, group } = instructions;
  const parts = [...(group?.text ?? []), ...actions.flatMap((action) => (action.kind === 'format' ? action.text : []))];
  let decode: CodeTranslator | undefined = parts.some(isDecoded) ? undefined : (_, code) => code;
  const counts: number[] = [];
  for (const { name, selection, place } of files) {
    try {
      const items = readItems({ set: step.sets.named(name), selection }, step.rules);
      decode ??= await decoderFor(step);
      counts.push(await new DeckListing(step, instructions, decode).print(items));
    } catch (error) {
      reportFault(step, error, place);
    }
  }
  return counts;
}

export async function printLists(step: JobStep, first: DataSet, firstColumn: number): Promise<string> {
  const open = (set: DataSet, column: number): Promise<StatementReader> =>
    set.name === controlName ? step.control() : openControl(set, column);
  let set = first;
  let column = firstColumn;
  let reader = await open(set, column);
  /** The files begun since CONTROL was last read. To begin one again would be to go round for ever. */
  const begun = new Set([`${set.name} ${column}`]);
  let lists = 0;
  let items = 0;
  for (;;) {
    const instructions = readInstructions(step, reader);
    for (const count of instructions.faulty ? [] : await obey(step, instructions))
      [lists, items] = [lists + 1, items + count];
    const { go } = instructions;
    if (!go) return `${counted(items, 'item')} printed in ${counted(lists, 'list')}`;

    const before = set;
    const columnBefore = column;
    [set, column] = [step.sets.named(go.file ?? set.name), go.column ?? column];
    if (set.name === controlName) begun.clear();
    else if (set !== before && begun.has(`${set.name} ${column}`)) {
      throw new DeckError(`GO leads back to the start of ${set.name}, and so would never end`, go.place);
    }
    begun.add(`${set.name} ${column}`);
    const nextCard = set === before ? reader.lastCard + 1 : 1;
    if (set !== before || column !== columnBefore) {
      reader = await open(set, column).catch((error: unknown) => {
        throw error instanceof DeckError && !error.place ? new DeckError(error.reason, go.place) : error;
      });
    }
    if (set === before) reader.startCard(nextCard);
  }
}
