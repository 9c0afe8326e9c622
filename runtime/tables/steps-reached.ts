/** Everything that a transaction may do, whichever way its conditions fall. */
import type { Tables } from './tables.js';
import type { Column, Step, TransactionTable } from './transactions.js';

/** Its steps at any depth, with the shared steps that it runs. */
export function stepsReached({ routines }: Tables, transaction: TransactionTable): Step[] {
  const steps: Step[] = [];
  const parts = new Set<object>(transaction.steps);
  // The loop also visits the parts that it adds.
  for (const part of parts) {
    const step = 'step' in part ? (part as Step) : undefined;
    if (step) steps.push(step);
    const called = step?.step === 'do' ? routines.find(({ name }) => name === step.routine) : undefined;
    for (const inner of [...Object.values(part), called]) {
      if (typeof inner === 'object' && inner !== null) parts.add(inner);
    }
  }
  return steps;
}

/** A name comes once for each `output` that has it. */
export function outputColumns(steps: readonly Step[]): Column[] {
  return steps.flatMap((step) => (step.step === 'output' ? step.columns : []));
}
