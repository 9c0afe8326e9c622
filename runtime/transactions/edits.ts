/** The steps that edit one field of a record: `append`, `remove` and `amend`. */
import type { Evaluator } from '../evaluation/expressions.js';
import { Refused } from '../evaluation/frame.js';
import type { Step } from '../tables/transactions.js';
import type { Scalar } from '../values/constraints.js';
import { readValue } from '../values/read.js';
import { Misfit, quoted, valuesOf } from '../values/value.js';
import { compileAssignments } from './attempts.js';
import type { Execution } from './procedure.js';

export function compileListChange(evaluator: Evaluator, step: Step & { step: 'list' }): (run: Execution) => void {
  const kind = evaluator.schema.kind(step.record);
  const target = evaluator.record(step.target);
  const { slot } = evaluator.schema.field(step.record.file, step.field);
  const assign = compileAssignments(evaluator, kind, [step]);
  return (run) => {
    // Assigning to a blank row gives the values as they would be stored.
    const assigned = kind.blank();
    assign(run, assigned);
    const given = valuesOf(assigned[slot]);
    run.records.change(kind, target(run), (row) => {
      const before = valuesOf(row[slot]);
      const after = step.how === 'append' ? [...before, ...given] : without(before, new Set(given));
      row[slot] = after.length > 0 ? after : undefined;
    });
  };
}

function without(values: readonly Scalar[], unwanted: ReadonlySet<Scalar>): Scalar[] {
  return values.filter((value) => !unwanted.has(value));
}

/** `refuse` is the definition's own refusal of a choice that names no field. */
export function compileAmend(
  evaluator: Evaluator,
  step: Step & { step: 'amend' },
  refuse: ((run: Execution) => Refused) | undefined,
): (run: Execution) => void {
  const { schema } = evaluator;
  const kind = schema.kind(step.record);
  const target = evaluator.record(step.target);
  const choice = evaluator.expression<Scalar | undefined>(step.choice);
  const text = evaluator.expression(step.value);
  const folded = (chosenBy: Scalar): string => String(chosenBy).toLowerCase();
  const fields = new Map(step.fields.map((one) => [folded(one.chosenBy), schema.field(step.record.file, one.field)]));
  const choices = step.fields.map(({ chosenBy }) => chosenBy).join(', ');

  return (run) => {
    const chosen = choice(run) ?? '';
    const field = fields.get(folded(chosen));
    if (!field) {
      if (refuse) throw refuse(run);
      throw new Refused(`${kind.name} has no field ${quoted(String(chosen))} to amend. The choices are ${choices}`);
    }
    const given = text(run);
    const texts = valuesOf(given);
    if (texts.length > 1 && !field.type.repeated) {
      throw new Refused(`${kind.name}.${field.name}: it takes one value, not ${texts.length}`);
    }
    const value = readValue(field, field.type.repeated ? given : texts[0], run.today);
    if (value instanceof Misfit) throw new Refused(`${kind.name}.${field.name}: ${value.reason}`);
    run.records.change(kind, target(run), (row) => void (row[field.slot] = value));
  };
}
