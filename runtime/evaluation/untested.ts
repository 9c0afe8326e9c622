/** What is left of a `where` to ask of each record, once a plan has chosen the range to read. */
import type { Expression, Query } from '../tables/expressions.js';
import { conditionsIn, type PathField, type Plan } from '../tables/plans.js';

function conjunctsOf(where: Expression | undefined): Expression[] {
  if (!where) return [];
  return where.op === 'and' ? [...conjunctsOf(where.left), ...conjunctsOf(where.right)] : [where];
}

/** Whether different values of the field always make different parts of a key. Texts that file alike do not. */
function isKeptExactly({ field, filing }: PathField): boolean {
  const isText = field.type.kind === 'text' || field.type.kind === 'code';
  return !field.type.repeated && !(isText && filing);
}

/** Whether every record in the plan's range is sure to meet this one condition. */
function isSettled(conjunct: Expression, slot: number, varying: readonly number[], plan: Plan): boolean {
  const { fields, equal, bounds, index } = plan;
  // The range for a fraction takes in the whole number nearest to it.
  if (conjunct.op !== 'compare' || conjunct.fractions) return false;
  if (index?.fields.some(({ otherwise }) => otherwise !== undefined) || fields[0]?.field.type.repeated) return false;
  return conditionsIn(conjunct, slot, varying).some(({ field: number, operator, value }) => {
    const at = fields.findIndex(({ field }) => field.number === number);
    if (at < 0) return false;
    const { field } = fields[at];
    // A record's own key has each text in full.
    if (operator === '=')
      return equal[at] === value && ((!index && field.type.kind === 'text') || isKeptExactly(fields[at]));
    const isBound = at === equal.length && bounds.some((bound) => bound.value === value);
    // Absent values come first, and so are inside a range that has only an upper bound.
    const letsInAbsent = operator[0] === '<' && field.presenceBit !== undefined;
    return isBound && field.type.kind !== 'text' && isKeptExactly(fields[at]) && !letsInAbsent;
  });
}

export function untestedBy(plan: Plan, { where, slot }: Query, varying: readonly number[]): Expression | undefined {
  const untested = conjunctsOf(where).filter((conjunct) => !isSettled(conjunct, slot, varying, plan));
  return untested.length === 0 ? undefined : untested.reduce((left, right) => ({ op: 'and', left, right }));
}
