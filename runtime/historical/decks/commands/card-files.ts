/** IMAGE, CDLIST and RUNOFF, which care nothing for what their files hold. */
import { cardColumns, columnsTo, numberedColumns } from '../../../exchange/tagged/syntax.js';
import { counted } from '../../../wording.js';
import { columnsIn, Punch, readCards } from '../cards.js';
import { DeckError, deckLimits } from '../completion.js';
import type { DataSet } from '../data-set.js';
import { printerName } from '../printer.js';
import { requireDifferent, type JobStep } from '../step.js';

/** The columns that are read form one strip, which is cut anew into cards. */
export async function copyCards(
  _: JobStep,
  input: DataSet,
  column: number,
  output: DataSet,
  numbered: boolean,
): Promise<string> {
  requireDifferent(input, output);
  const batches = readCards(input, column);
  const width = numbered ? numberedColumns : cardColumns;
  const punch = new Punch();
  let count = 0;
  const card = (columns: readonly string[]): string => {
    count++;
    return numbered ? punch.card(columns.join('')) : `${columns.join('').trimEnd()}\n`;
  };
  async function* copied(): AsyncIterable<string> {
    let strip: string[] = [];
    for await (const cards of batches) {
      let text = '';
      for (const written of cards) {
        const kept = columnsTo(written.text, column);
        const length = columnsIn(kept);
        // A line that is longer than a card fills as many as it needs, and is parted from the next by a space.
        const padded = length > column ? Math.ceil((length + 1) / column) * column : column;
        strip = strip.concat([...kept, ...' '.repeat(padded - length)]);
        let at = 0;
        for (; at + width <= strip.length; at += width) text += card(strip.slice(at, at + width));
        strip = strip.slice(at);
      }
      yield text;
    }
    if (strip.length > 0) yield card(strip);
  }
  await output.write(copied());
  return `${counted(count, 'card')} written to ${output.name}`;
}

export async function listCards({ printer }: JobStep, set: DataSet): Promise<string> {
  let count = 0;
  printer.newPage();
  for await (const cards of readCards(set)) {
    count += cards.length;
    await printer.print(cards.map(({ text }) => `${text}\n`).join(''));
  }
  return `${counted(count, 'card')} listed`;
}

export async function runOff(step: JobStep, set: DataSet, copies: number): Promise<string> {
  const { printer, sets } = step;
  requireDifferent(set, sets.named(printerName));
  if (copies < 1 || copies > deckLimits.copies) throw new DeckError(`the copies must number 1 to ${deckLimits.copies}`);
  const text = set.text();
  for (let copy = 1; copy <= copies; copy++) {
    printer.newPage();
    await printer.print(`START OF COPY ${copy}\n`);
    printer.newPage();
    for await (const lines of text.lines()) await printer.print(lines.map((line) => `${line}\n`).join(''));
    printer.newPage();
    await printer.print(`END OF COPY ${copy}\n`);
  }
  return `${counted(copies, 'copy', 'copies')} of ${set.name} printed`;
}
