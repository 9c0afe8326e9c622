/** Which fields a definition makes anonymous, and which others hold the same thing. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { referencesFrom } from '../records/references.js';
import type { Schema } from '../records/schema.js';
import { stepsReached } from '../tables/steps-reached.js';
import type { Step } from '../tables/transactions.js';

function fieldsAssignedBy(step: Step): number[] {
  if (step.step === 'change') return step.values.map(({ field }) => field);
  if (step.step === 'amend') return step.fields.map(({ field }) => field);
  return step.step === 'list' ? [step.field] : [];
}

/**
 * The fields that some step clears, and none changes. What a step takes from such a field is gone for good, whereas one
 * that steps both set and clear, such as the copy that is set aside for a hold, is only passing from state to state.
 */
export function anonymousFields(schema: Schema): Map<RecordKind, Field[]> {
  const { tables } = schema;
  const cleared = new Set<Field>();
  const assigned = new Set<Field>();
  for (const step of tables.transactions.flatMap((transaction) => stepsReached(tables, transaction))) {
    if (step.step !== 'change' && step.step !== 'amend' && step.step !== 'list') continue;
    for (const number of fieldsAssignedBy(step)) assigned.add(schema.field(step.record.file, number));
    if (step.step === 'change') for (const number of step.clear) cleared.add(schema.field(step.record.file, number));
  }
  const byKind = schema.kinds.map((kind): [RecordKind, Field[]] => [
    kind,
    kind.own.filter((field) => cleared.has(field) && !assigned.has(field)),
  ]);
  return new Map(byKind.filter(([, fields]) => fields.length > 0));
}

/**
 * Two fields hold the same thing if they lead by `references` to one key. So do two with one name, unless they stand for
 * records of different files, as the `id` of a reader and the `id` of a title do.
 */
export class Synonyms {
  private readonly targets = new Map<Field, Field>();
  /** The keys that name a record by themselves. */
  private readonly identifiers: ReadonlySet<Field>;

  constructor(schema: Schema) {
    for (const { keys, target } of schema.kinds.flatMap((kind) => referencesFrom(schema, kind)))
      keys.forEach((field, at) => this.targets.set(field, target.keys[at]));
    this.identifiers = new Set(
      schema.kinds.flatMap(({ keys }) => keys.filter(({ descriptor }) => keys.length === 1 || descriptor.auto)),
    );
  }

  of(field: Field, kind: RecordKind): Field[] {
    const origin = this.originOf(field);
    return kind.fields.filter((other) => {
      const otherOrigin = this.originOf(other);
      const bothIdentify = this.identifiers.has(origin) && this.identifiers.has(otherOrigin);
      return otherOrigin === origin || (other.name === field.name && !bothIdentify);
    });
  }

  private originOf(field: Field): Field {
    const passed = new Set<Field>();
    for (let target = this.targets.get(field); target && !passed.has(target); target = this.targets.get(field))
      passed.add((field = target));
    return field;
  }
}
