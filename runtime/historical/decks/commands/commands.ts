/** The fourteen commands, with the types of their parameters. */
import type { DataSet } from '../data-set.js';
import type { ItemSource } from '../item-files.js';
import { printLists } from '../print/print.js';
import type { DeckSequence } from '../sequences.js';
import type { JobStep } from '../step.js';
import { expandItems } from './batch.js';
import { copyCards, listCards, runOff } from './card-files.js';
import { indexCodes, storeCodes } from './codes.js';
import { convertItems, punchItems } from './external.js';
import { checkSequence, copyItems, mergeItems, sortItems } from './sequential.js';
import { updateItems } from './update.js';

export interface ParameterValues {
  /** An internal file that is read. */
  items: ItemSource;
  /** A card file that is read. */
  cards: DataSet;
  output: DataSet;
  string: string;
  number: number;
  column: number;
  switch: boolean;
  sequence: DeckSequence;
}

export type ParameterType = keyof ParameterValues;
export type ParameterValue = ParameterValues[ParameterType];

export interface Command {
  readonly types: readonly ParameterType[];
  /** Gives a line that says what was done. */
  run(step: JobStep, ...values: ParameterValue[]): Promise<string>;
}

function command<const Types extends readonly ParameterType[]>(
  types: Types,
  run: (step: JobStep, ...values: { -readonly [At in keyof Types]: ParameterValues[Types[At]] }) => Promise<string>,
): Command {
  return { types, run: run as unknown as Command['run'] };
}

export const commands: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    BATCH: command(['cards', 'column', 'switch', 'output'], expandItems),
    CDLIST: command(['cards'], listCards),
    CHKSRT: command(['items', 'sequence'], checkSequence),
    CODEIN: command(['cards'], storeCodes),
    COIND: command(['items'], indexCodes),
    FCOPY: command(['items', 'string', 'output'], copyItems),
    FINPUT: command(['cards', 'column', 'switch', 'output', 'string', 'string', 'string', 'string'], convertItems),
    FPUNCH: command(['items', 'output'], punchItems),
    IMAGE: command(['cards', 'column', 'output', 'switch'], copyCards),
    MERGE: command(['items', 'items', 'output', 'sequence'], mergeItems),
    PRINT: command(['cards', 'column'], printLists),
    RUNOFF: command(['cards', 'number'], runOff),
    SORT: command(['items', 'output', 'sequence'], sortItems),
    UPDATE: command(['items', 'items', 'output', 'switch'], updateItems),
  }),
);
