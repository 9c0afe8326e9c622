/** What one form holds. Values that were meant for one record never stay in it for another. */
import type { TransactionOutline } from '../../runtime/views/outline-views.js';
import type { HowEntered } from './combobox.js';
import { inputIn, only, type Inputs } from './inputs.js';

/** The inputs that say which record the value of `input` is meant for. */
function ownersOf({ inputs, changedKeys, books }: TransactionOutline, input: string): readonly string[] {
  const { names, isGiven } = inputs.find(({ name }) => name === input) ?? {};
  const earlierKeys = names?.after ?? [];
  // A booking's member and day are not the title's, so they stay while another title is tried.
  return books || isGiven || changedKeys.includes(input) ? earlierKeys : [...earlierKeys, ...changedKeys];
}

export class FormState {
  inputs: Inputs = {};
  /** The inputs whose values were typed, and not chosen. */
  typed: ReadonlySet<string> = new Set();
  /** By the name of the input at fault. */
  errors: ReadonlyMap<string, string> = new Map();
  /** What was taken out because it was meant for another record. The user can have it back. */
  cleared?: Inputs;
  /** The user has entered something since the form was last filled or emptied for them. */
  isEdited = false;
  /** Whoever draws the form sets this. */
  onChange: () => void = () => undefined;

  /** For each input, the keys that were filled in when it was given its value. */
  private readonly owners = new Map<string, readonly string[]>();

  /** It is replaced when the definition changes. */
  constructor(public transaction: TransactionOutline) {}

  /** Fills the form, with nothing left of what it held. */
  fill(inputs: Inputs, typed: Iterable<string> = []): void {
    this.inputs = inputs;
    this.typed = new Set(typed);
    this.cleared = undefined;
    this.isEdited = false;
    this.owners.clear();
    for (const input of Object.keys(inputs)) this.noteOwners(input);
    this.fault([]);
  }

  enter(input: string, value: string, how: HowEntered): void {
    if (how !== 'clarified' && value.trim() !== inputIn(this.inputs, input).trim()) this.clearOwnedBy(input);
    this.isEdited = true;
    this.set(input, value, how === 'typed');
  }

  /** Changes one value, without that counting as the user's doing. */
  set(input: string, value: string, isTyped = false): void {
    this.inputs = { ...this.inputs, [input]: value };
    this.noteOwners(input);
    const others = [...this.typed].filter((name) => name !== input);
    this.typed = new Set(isTyped ? [...others, input] : others);
    this.fault([...this.errors].filter(([name]) => name !== input));
  }

  fault(errors: readonly (readonly [input: string, message: string])[]): void {
    this.errors = new Map(errors);
    this.onChange();
  }

  /** Fills the empty boxes with what was cleared from them. */
  putBack(): void {
    this.fill({ ...this.cleared, ...only(this.inputs) }, this.typed);
    this.isEdited = true;
  }

  private noteOwners(input: string): void {
    const filledIn = ownersOf(this.transaction, input).filter((key) => inputIn(this.inputs, key) !== '');
    this.owners.set(input, filledIn);
  }

  private clearOwnedBy(key: string): void {
    const owned = only(this.inputs, (name) => this.owners.get(name)?.includes(key) === true);
    if (Object.keys(owned).length === 0) return;
    this.inputs = only(this.inputs, (name) => !Object.hasOwn(owned, name));
    this.cleared = owned;
  }
}
