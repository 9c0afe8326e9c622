import type { SortOptions } from '../../sorting/sorter.js';
import { DeckError, type Completion } from './completion.js';
import { DummySet, type DataSet } from './data-set.js';
import type { DataSets } from './data-sets.js';
import type { ItemRules } from './items.js';
import type { Printer } from './printer.js';
import type { StatementReader } from './statements.js';

/** What a command works with. */
export interface JobStep {
  readonly rules: ItemRules;
  readonly sets: DataSets;
  readonly printer: Printer;
  readonly today: number;
  readonly sorting: SortOptions;
  /** The file CONTROL, at the card after the last that this job has read from it. */
  control(): Promise<StatementReader>;
  /** Gives a message, and raises the command's completion code. The place is by default the command's own card. */
  report(completion: Completion, reason: string, place?: string): void;
}

export function requireDifferent(a: DataSet, b: DataSet): void {
  if (a.identity !== b.identity || a instanceof DummySet) return;
  const cause = a.name === b.name ? `${a.name} is given twice` : `${a.name} and ${b.name} are both ${a.identity}`;
  throw new DeckError(`${cause}, and the files must be different`);
}

/** Reports a fault that spoils only part of a command's work. Anything else is passed on. */
export function reportFault(step: JobStep, error: unknown, place?: string): void {
  if (!(error instanceof DeckError)) throw error;
  step.report(error.completion, error.reason, error.place ?? place);
}
