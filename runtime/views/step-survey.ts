/**
 * Reads a transaction's steps for what they can do to the records, and for what its inputs are used as: the keys of
 * which records, and the day of which booking.
 */
import type { Expression } from '../tables/expressions.js';
import type { RecordName } from '../tables/descriptors.js';
import type { Tables } from '../tables/tables.js';
import type { Attempt, Step, TransactionTable } from '../tables/transactions.js';

/** For each key of a record, the field number of the input that gives it, if one plainly does. */
type KeyInputs = readonly (number | undefined)[];

export interface Reservation {
  readonly attempt: Attempt & { kind: 'reserve' };
  readonly title?: KeyInputs;
  readonly day?: number;
  /** For `reserve … from … to`: of each end, the one input that gives it, or those of its day and its time. */
  readonly range?: { readonly start: KeyInputs; readonly end: KeyInputs };
}

export interface WrittenRecord {
  readonly record: RecordName;
  readonly keys: KeyInputs;
}

export interface Survey {
  readonly lookups: WrittenRecord[];
  readonly reservations: Reservation[];
  readonly added: RecordName[];
  readonly changed: WrittenRecord[];
  readonly deleted: WrittenRecord[];
  writes: boolean;
}

/** Whether a step writes by itself, apart from the steps and attempts that it holds. */
const stepWrites: Record<Step['step'], boolean> = {
  change: true,
  list: true,
  amend: true,
  delete: true,
  let: false,
  if: false,
  for: false,
  try: false,
  output: false,
  refuse: false,
  stop: false,
  do: false,
  print: false,
};

/** What each slot is known to hold: an input, or the record with these keys. */
type Slots = Map<number, number | KeyInputs | undefined>;

export function surveySteps(tables: Tables, transaction: TransactionTable): Survey {
  const survey: Survey = { lookups: [], reservations: [], added: [], changed: [], deleted: [], writes: false };
  const entered = new Set<string>();

  function meaning(expression: Expression, slots: Slots): number | KeyInputs | undefined {
    if (expression.op === 'variable') return slots.get(expression.slot);
    if (expression.op === 'else') return meaning(expression.left, slots);
    if (expression.op !== 'find') return undefined;
    const header = expression.header ? keysOf(expression.header, slots) : [];
    return header && [...header, ...expression.keys.map((key) => inputOf(key, slots))];
  }

  function inputOf(expression: Expression, slots: Slots): number | undefined {
    const found = meaning(expression, slots);
    return typeof found === 'number' ? found : undefined;
  }

  function momentOf(expression: Expression, slots: Slots): KeyInputs {
    const isJoined = expression.op === 'call' && expression.name === 'datetime';
    return isJoined ? expression.arguments.map(({ value }) => inputOf(value, slots)) : [inputOf(expression, slots)];
  }

  function keysOf(expression: Expression, slots: Slots): KeyInputs | undefined {
    const found = meaning(expression, slots);
    return typeof found === 'object' ? found : undefined;
  }

  /** The tables are plain JSON, so every step, attempt and expression is reached by going through all of it. */
  function visit(part: unknown, slots: Slots): void {
    if (typeof part !== 'object' || part === null) return;
    const expression = part as Expression;
    const attempt = part as Attempt;
    const step = part as Step;
    // A loop may take over the slot of a variable that has gone out of scope.
    if (step.step === 'for') slots.delete(step.query.slot);
    for (const inner of Object.values(part)) visit(inner, slots);
    if (stepWrites[step.step] || (step.step === 'let' && step.attempts.some(({ kind }) => kind !== 'value'))) {
      survey.writes = true;
    }
    if (expression.op === 'find') {
      const record = { file: expression.file, detail: expression.header !== undefined };
      survey.lookups.push({ record, keys: keysOf(expression, slots) ?? [] });
    } else if (attempt.kind === 'add') {
      survey.added.push(attempt.record);
    } else if (attempt.kind === 'reserve') {
      const { header, wanted, end } = attempt;
      const asked = end
        ? { range: { start: momentOf(wanted, slots), end: momentOf(end, slots) } }
        : { day: inputOf(wanted, slots) };
      survey.reservations.push({ attempt, title: keysOf(header, slots), ...asked });
    } else if (step.step === 'let' && step.slot !== undefined) {
      const [first] = step.attempts;
      slots.set(step.slot, first.kind === 'value' ? meaning(first.value, slots) : undefined);
    } else if (step.step === 'change' || step.step === 'list' || step.step === 'amend' || step.step === 'delete') {
      const targets = step.step === 'delete' ? survey.deleted : survey.changed;
      targets.push({ record: step.record, keys: keysOf(step.target, slots) ?? [] });
    } else if (step.step === 'do') {
      enter(step, slots);
    }
  }

  /** A routine is read once for each set of meanings that its arguments have. */
  function enter(call: Step & { step: 'do' }, slots: Slots): void {
    const meanings = call.arguments.map((given) => meaning(given, slots));
    const signature = JSON.stringify([call.routine, meanings]);
    if (entered.has(signature)) return;
    entered.add(signature);
    visit(tables.routines.find(({ name }) => name === call.routine)?.steps, new Map(meanings.entries()));
  }

  visit(transaction.steps, new Map(transaction.inputs.entries()));
  return survey;
}
