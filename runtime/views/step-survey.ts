/** Reads a transaction's steps for what its inputs are used as: the keys of which records, and the day of which booking. */
import type { Expression } from '../tables/expressions.js';
import type { RecordName } from '../tables/descriptors.js';
import type { Tables } from '../tables/tables.js';
import type { Attempt, Step, TransactionTable } from '../tables/transactions.js';

/** For each key of a record, the field number of the input that gives it, if one plainly does. */
type Keys = readonly (number | undefined)[];

export interface Reservation {
  readonly attempt: Attempt & { kind: 'reserve' };
  readonly title?: Keys;
  readonly day?: number;
}

export interface Survey {
  readonly lookups: { readonly record: RecordName; readonly keys: Keys }[];
  readonly reservations: Reservation[];
}

/** What each slot is known to hold: an input, or the record with these keys. */
type Slots = Map<number, number | Keys | undefined>;

export function surveySteps(tables: Tables, transaction: TransactionTable): Survey {
  const survey: Survey = { lookups: [], reservations: [] };
  const entered = new Set<string>();

  function meaning(expression: Expression, slots: Slots): number | Keys | undefined {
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

  function keysOf(expression: Expression, slots: Slots): Keys | undefined {
    const found = meaning(expression, slots);
    return typeof found === 'object' ? found : undefined;
  }

  /** The tables are plain JSON, so every step, attempt and expression is reached by going through all of it. */
  function visit(part: unknown, slots: Slots): void {
    if (typeof part !== 'object' || part === null) return;
    for (const inner of Object.values(part)) visit(inner, slots);
    const [expression, attempt, step] = [part as Expression, part as Attempt, part as Step];
    if (expression.op === 'find') {
      const record = { file: expression.file, detail: expression.header !== undefined };
      survey.lookups.push({ record, keys: keysOf(expression, slots) ?? [] });
    } else if (attempt.kind === 'reserve') {
      survey.reservations.push({ attempt, title: keysOf(attempt.header, slots), day: inputOf(attempt.wanted, slots) });
    } else if (step.step === 'let' && step.slot !== undefined) {
      const [first] = step.attempts;
      slots.set(step.slot, first.kind === 'value' ? meaning(first.value, slots) : undefined);
    } else if (step.step === 'do' && !entered.has(step.routine)) {
      entered.add(step.routine);
      const routine = tables.routines.find(({ name }) => name === step.routine);
      visit(routine?.steps, new Map(step.arguments.map((given, slot) => [slot, meaning(given, slots)])));
    }
  }

  visit(transaction.steps, new Map(transaction.inputs.entries()));
  return survey;
}
