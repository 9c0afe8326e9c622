/** One run of a task, from the moment when Enter is pressed. */
import type { FieldOutline, TransactionOutline } from '../../runtime/views/outline-views.js';
import type { Ran, RecordLink } from '../../runtime/views/views.js';
import { faultIn, type Inputs } from '../forms/inputs.js';
import type { Loss } from '../records/losses.js';

export type JobOutcome =
  | { readonly state: 'queued' }
  /** The server cannot be reached, and it is being tried again. */
  | { readonly state: 'stalled' }
  | { readonly state: 'asking'; readonly losses: readonly Loss[]; decide(goesAhead: boolean): void }
  | { readonly state: 'answered'; readonly ran: Ran }
  | { readonly state: 'failed'; readonly message: string; readonly input?: string }
  /** What was scanned was the next person's card. */
  | { readonly state: 'switched'; readonly record: RecordLink }
  | { readonly state: 'withdrawn' };

export interface Job {
  /** Its request id too, so that sending it again cannot run it twice. */
  readonly id: string;
  inputs: Inputs;
  typed: ReadonlySet<string>;
  /** By input, the records that it names, where they were looked up. */
  records: ReadonlyMap<string, RecordLink>;
  outcome: JobOutcome;
  isUndone?: boolean;
}

export function isUnderWay({ outcome: { state } }: Job): boolean {
  return state === 'queued' || state === 'stalled' || state === 'asking';
}

export function isDone({ outcome }: Job): boolean {
  return outcome.state === 'answered' && outcome.ran.answer.ok;
}

export interface JobFault {
  readonly message: string;
  /** The input at fault, if one is. */
  readonly field?: FieldOutline;
  /** A rule stood in its way, though nothing was wrong with it. */
  readonly isRefusal: boolean;
}

/** Why it was not done. Undefined if it was, or may yet be. */
export function faultOf({ outcome }: Job, { inputs }: TransactionOutline): JobFault | undefined {
  if (outcome.state === 'failed') {
    return { message: outcome.message, field: inputs.find(({ name }) => name === outcome.input), isRefusal: false };
  }
  if (outcome.state !== 'answered' || outcome.ran.answer.ok) return undefined;
  const { error, message } = outcome.ran.answer;
  const [field, fault = message] = error === 'invalid' ? faultIn(message, inputs) : [];
  return { message: fault, field, isRefusal: error === 'refused' };
}

/** The box that takes one scan after another: that of a task which stores something, and needs nothing else. */
export function scannedInput({ inputs, writes }: TransactionOutline): FieldOutline | undefined {
  const needed = inputs.filter(({ optional, isGiven }) => !optional && !isGiven);
  const isScannable = ({ kind, choices }: FieldOutline): boolean => !choices && (kind === 'text' || kind === 'number');
  return writes && needed.length === 1 && isScannable(needed[0]) ? needed[0] : undefined;
}

/** A scan that is answered in several sentences has more to it than usual, such as a fine or a hold. */
export function needsAttention({ outcome }: Job, transaction: TransactionOutline): boolean {
  const sentences = outcome.state === 'answered' ? outcome.ran.areSentences.filter(Boolean).length : 0;
  return sentences > 1 && scannedInput(transaction)?.kind === 'text';
}
