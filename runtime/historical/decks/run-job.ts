/** Runs a job of the Durham Library File Processing System, from its first card to its completion code. */
import { CarrelError } from '../../errors.js';
import type { Input } from '../../exchange/input.js';
import { Schema } from '../../records/schema.js';
import type { Tables } from '../../tables/tables.js';
import { allCards, jobCards } from './cards.js';
import { DeckError, type Completion } from './completion.js';
import { DataSets, type Equipment } from './data-sets.js';
import { Execution } from './execution.js';
import { ItemRules } from './items.js';
import { programName, readJobCards, withoutNumber, type Definitions } from './job-cards.js';
import { Printer, printerName } from './printer.js';
import { readProgram } from './program.js';
import { sequencesOf } from './sequences.js';
import { JobSpool } from './spool.js';
import { StatementReader } from './statements.js';

export interface JobOptions extends Equipment {
  readonly today: number;
  /** How much to sort in memory. */
  readonly memoryBytes?: number;
  /** Of the job, and of any data set that is not in UTF-8. */
  readonly encoding?: string;
  /** Hears of faults, and of how each command ended. */
  readonly say: (message: string) => void;
}

/** Gives the highest completion code. Only a definition that does not suit decks is thrown as an error. */
export async function runJob(tables: Tables, job: Input, options: JobOptions): Promise<Completion> {
  const rules = new ItemRules(new Schema(tables));
  let sets: DataSets | undefined;
  try {
    const cards = await jobCards(job, {
      encoding: options.encoding,
      note: (note) => options.say(`${job.name}: ${note}`),
    });
    const definitions = readJobCards(cards, job.name);
    sets = new DataSets(definitions, job.name, options, { encoding: options.encoding, note: options.say });
    await sets.open();
    const highest = await runProgram(rules, sets, definitions, options);
    for (const set of sets.doomed()) {
      if (highest < 8) await set.remove();
      else options.say(`${set.identity} is not deleted, as the job had errors`);
    }
    return highest;
  } catch (error) {
    if (!(error instanceof DeckError || error instanceof CarrelError)) throw error;
    options.say(error.message);
    return 8;
  } finally {
    sets?.close();
  }
}

async function runProgram(
  rules: ItemRules,
  sets: DataSets,
  definitions: Definitions,
  options: JobOptions,
): Promise<Completion> {
  const { today, scratch, memoryBytes, say } = options;
  const source = sets.named(programName);
  const place = (card: number): string => source.place(card);
  const strips = (await allCards(source)).map((card) => `${withoutNumber(card)} `);
  const sequences = sequencesOf(rules);
  const { instructions, errors } = readProgram(new StatementReader(strips, place), sequences);
  for (const { message } of errors) say(message);
  if (errors.length > 0) throw new DeckError('The program has errors, so none of it was run.');

  // A printout that is to be stored is written whole, when the job ends.
  const stored = (definitions.get(printerName)?.kind ?? 'printed') !== 'printed' && sets.named(printerName);
  const spool = new JobSpool(scratch);
  try {
    const printer = new Printer(stored ? async (text) => spool.append(text) : options.print);
    const sorting = { scratch, memoryBytes };
    const highest = await new Execution({ rules, sets, printer, today, sorting, sequences, place, say }).run(
      instructions,
    );
    if (stored) await stored.write(spool.chunks());
    say(`${instructions[0].label ?? 'The job'} ended with completion code ${highest}.`);
    return highest;
  } finally {
    spool.close();
  }
}
