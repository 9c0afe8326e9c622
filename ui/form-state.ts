/**
 * What one form holds, and what became of sending it. It outlives the drawn form, so it stays while others are used.
 * Values that were meant for one record never stay in the form for another, and what has been stored is not sent again
 * until the user asks for that.
 */
import type { TransactionOutline } from '../runtime/views/outline-views.js';
import type { Ran, Views } from '../runtime/views/views.js';
import type { HowEntered } from './combobox.js';
import { inputIn, type Inputs } from './field-input.js';
import { messageOf } from './parts/use-answer.js';

interface FormOutcome {
  readonly ran?: Ran;
  /** Why there is no answer. */
  readonly failure?: string;
  /** By the name of the input at fault. */
  readonly errors?: ReadonlyMap<string, string>;
}

/** Values that the form took out of its boxes by itself. The user can have them back. */
interface Cleared {
  readonly why: 'stored' | 'other record';
  readonly inputs: Inputs;
}

/** A refusal can store something too, so a press that follows one this closely is taken for a double click. */
const doubleClickMilliseconds = 1000;

/** The inputs that say which record the value of `input` is meant for. */
function ownersOf({ inputs, changedKeys, books }: TransactionOutline, input: string): readonly string[] {
  const earlierKeys = inputs.find(({ name }) => name === input)?.names?.after ?? [];
  // A booking's member and day are not the title's, so they stay while another title is tried.
  return books || changedKeys.includes(input) ? earlierKeys : [...earlierKeys, ...changedKeys];
}

function only(inputs: Inputs, isWanted: (name: string, value: string) => boolean): Inputs {
  return Object.fromEntries(Object.entries(inputs).filter(([name, value]) => value !== '' && isWanted(name, value)));
}

export class FormState {
  inputs: Inputs = {};
  outcome: FormOutcome = {};
  cleared?: Cleared;
  /** Run was pressed for new values while the form was still busy with the ones before, so they have not been sent. */
  wasTooSoon = false;

  /** The inputs whose values were typed, and not chosen. */
  private readonly typed = new Set<string>();
  /** For each input, the keys that were filled in when it was given its value. */
  private readonly owners = new Map<string, readonly string[]>();
  /** The values that the form is busy with, if it is. */
  private busyWith?: Inputs;
  /** Until this moment, sending the form unedited would repeat the last request. */
  private repeatsUntil = 0;
  /** A request whose answer never came keeps its id, so that sending it again cannot run it twice. */
  private unanswered?: { readonly body: string; readonly requestId: string };

  constructor(private readonly onChange: () => void) {}

  get isBusy(): boolean {
    return this.busyWith !== undefined;
  }

  get isUntouched(): boolean {
    return Object.keys(this.inputs).length === 0;
  }

  isTyped(input: string): boolean {
    return this.typed.has(input);
  }

  /** Whether pressing Run now would only be the second half of a double click, or of a double Enter. */
  isRepeat(): boolean {
    return this.busyWith === this.inputs || performance.now() < this.repeatsUntil;
  }

  /** Opens the form on a record, with nothing left of the one before. */
  startWith(inputs: Inputs): void {
    this.inputs = inputs;
    this.cleared = undefined;
    this.repeatsUntil = 0;
    this.wasTooSoon = false;
    this.typed.clear();
    this.owners.clear();
    this.show({});
  }

  enter(transaction: TransactionOutline, input: string, value: string, entry: HowEntered): void {
    if (entry !== 'clarified' && value.trim() !== inputIn(this.inputs, input).trim()) this.clearOwnedBy(input);
    this.inputs = { ...this.inputs, [input]: value };
    this.noteOwners(transaction, input);
    if (entry === 'typed') this.typed.add(input);
    else this.typed.delete(input);
    if (this.cleared?.why === 'stored') this.cleared = undefined;
    this.repeatsUntil = 0;
    const errors = [...(this.outcome.errors ?? [])].filter(([other]) => other !== input);
    this.show({ ...this.outcome, errors: new Map(errors) });
  }

  /** Fills the empty boxes with what was cleared from them. */
  putBack(transaction: TransactionOutline): void {
    this.inputs = { ...this.cleared?.inputs, ...only(this.inputs, () => true) };
    for (const input of Object.keys(this.inputs)) this.noteOwners(transaction, input);
    this.cleared = undefined;
    this.repeatsUntil = 0;
    this.show({});
  }

  show(outcome: FormOutcome): void {
    this.outcome = outcome;
    this.onChange();
  }

  /** Does the work unless the form is busy already, and shows its failure if it has one. */
  async attempt(work: () => Promise<void>): Promise<void> {
    this.wasTooSoon = this.isBusy;
    if (this.isBusy) return this.onChange();
    this.busyWith = this.inputs;
    this.show({});
    try {
      await work();
    } catch (error) {
      this.outcome = { failure: messageOf(error) };
    } finally {
      this.busyWith = undefined;
      this.onChange();
    }
  }

  /** `inputs` are those of the moment when Run was pressed. The user may have typed on since. */
  async send(transaction: TransactionOutline, inputs: Inputs, views: Views): Promise<Ran> {
    const { name, writes } = transaction;
    const given = transaction.inputs.map((input) => [input.name, inputIn(inputs, input.name).trim()] as const);
    const values = Object.fromEntries(given.filter(([, value]) => value !== ''));
    for (const input of Object.keys(values)) this.noteOwners(transaction, input);

    // The answer to a request that has an id is stored, which a read has no need of.
    const ran = await views.run({ name, with: values, requestId: writes ? this.requestIdFor(values) : undefined });
    this.unanswered = undefined;
    const isUnedited = this.inputs === inputs;
    if (writes && ran.answer.ok) this.clearStored(transaction, inputs);
    if (writes && isUnedited)
      this.repeatsUntil = ran.answer.ok ? Infinity : performance.now() + doubleClickMilliseconds;
    this.show({ ran });
    return ran;
  }

  private requestIdFor(values: Inputs): string {
    const body = JSON.stringify(values);
    if (this.unanswered?.body !== body) {
      this.unanswered = { body, requestId: crypto.getRandomValues(new Uint32Array(4)).join('-') };
    }
    return this.unanswered.requestId;
  }

  private noteOwners(transaction: TransactionOutline, input: string): void {
    const filledIn = ownersOf(transaction, input).filter((key) => inputIn(this.inputs, key) !== '');
    this.owners.set(input, filledIn);
  }

  private clearOwnedBy(key: string): void {
    const owned = only(this.inputs, (name) => this.owners.get(name)?.includes(key) === true);
    if (Object.keys(owned).length === 0) return;
    this.inputs = only(this.inputs, (name) => !Object.hasOwn(owned, name));
    this.cleared = { why: 'other record', inputs: owned };
  }

  /** A booking's title stays, so that its timeline shows the booking. So does whatever has been entered since. */
  private clearStored({ books }: TransactionOutline, sent: Inputs): void {
    this.cleared = this.inputs === sent ? { why: 'stored', inputs: sent } : undefined;
    this.inputs = only(this.inputs, (name, value) => books?.title?.includes(name) || value !== inputIn(sent, name));
    // Any question about what these values meant was settled before they were sent.
    if (this.cleared) this.typed.clear();
  }
}
