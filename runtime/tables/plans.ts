/**
 * Chooses how a selection reads its records: in key order or through an index, and over what range. A plan only ever
 * narrows the reading. Whatever its range does not settle is asked of every record read, so it cannot change a result.
 * The runtime follows these plans, and the compiler asks for them to warn of a selection that nothing serves.
 */
import type { Descriptor, FileTable, Filing, OrderTable } from './descriptors.js';
import type { Comparison, Expression, Query } from './expressions.js';
import type { Part } from './descriptors.js';
import { filingSignature, storedIndexes } from './indexes.js';

export interface Bound {
  readonly operator: Comparison;
  readonly value: Expression;
}

export interface PathField {
  readonly field: Descriptor;
  readonly filing?: Filing;
}

export interface Plan {
  /** Without one, the records are read in key order. */
  readonly index?: OrderTable;
  /** The fields that order the path, less the keys of a header that is given. */
  readonly fields: readonly PathField[];
  /** What each of the leading fields must equal. */
  readonly equal: readonly Expression[];
  /** Limits on the field after those. */
  readonly bounds: readonly Bound[];
  /** How many of the selection's leading sort keys the path follows. */
  readonly orderedKeys: number;
  /** The path gives the selection's whole order, ties included, so nothing needs sorting. */
  readonly inOrder: boolean;
}

interface Condition extends Bound {
  readonly field: number;
  readonly filing?: Filing;
}

const mirrored: Partial<Record<Comparison, Comparison>> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

function mentions(part: unknown, slots: readonly number[]): boolean {
  if (typeof part !== 'object' || part === null) return false;
  const expression = part as Expression;
  if (expression.op === 'variable') return slots.includes(expression.slot);
  return Object.values(part).some((inner) => mentions(inner, slots));
}

/** The number of the field, if the expression is just a field of the record in `slot`. */
export function fieldOf(expression: Expression, slot: number): number | undefined {
  if (expression.op !== 'field') return undefined;
  return expression.record.op === 'variable' && expression.record.slot === slot ? expression.field : undefined;
}

/** The parts of a `where` that compare a field of the candidate with something that is the same for all of them. */
export function conditionsIn(where: Expression | undefined, slot: number, varying: readonly number[]): Condition[] {
  if (where?.op === 'and') return [where.left, where.right].flatMap((side) => conditionsIn(side, slot, varying));
  if (where?.op !== 'compare' || where.operator === '!=' || where.operator === 'contains') return [];
  const readings: [Expression, Comparison | undefined, Expression][] = [
    [where.left, where.operator, where.right],
    [where.right, mirrored[where.operator], where.left],
  ];
  return readings.flatMap(([side, operator, value]) => {
    const field = fieldOf(side, slot);
    if (field === undefined || !operator || mentions(value, varying)) return [];
    return [
      where.fractions ? { field, ...wholeBound(operator, value) } : { field, operator, value, filing: where.filing },
    ];
  });
}

/** Keys are whole. A range that takes in the nearest whole number holds every key that the fraction allows. */
function wholeBound(operator: Comparison, value: Expression): Bound {
  return { operator: operator === '<' ? '<=' : operator === '>' ? '>=' : operator, value: { op: 'round', value } };
}

function sameFiling(a: Filing | undefined, b: Filing | undefined): boolean {
  return (a && filingSignature(a)) === (b && filingSignature(b));
}

function planAlong(
  fields: readonly PathField[],
  index: OrderTable | undefined,
  query: Query,
  conditions: Condition[],
): Plan {
  const equal: Expression[] = [];
  for (const { field } of fields) {
    const found = conditions.find((each) => each.field === field.number && each.operator === '=');
    if (!found) break;
    equal.push(found.value);
  }
  const rest = fields.slice(equal.length);
  const canBound = (each: Condition, { field, filing }: PathField): boolean =>
    each.field === field.number &&
    (field.type.kind === 'text' ? sameFiling(each.filing, filing) : field.type.kind !== 'code');
  const bounds = rest.length > 0 ? conditions.filter((each) => canBound(each, rest[0])) : [];

  // A record that is in the index several times is sorted afresh.
  if (fields[0]?.field.type.repeated) return { index, fields, equal, bounds, orderedKeys: 0, inOrder: false };
  const fixed = fields.slice(0, equal.length).map(({ field }) => field.number);
  let orderedKeys = 0;
  let followed = 0;
  for (const { value, filing, descending } of query.order) {
    const number = fieldOf(value, query.slot);
    if (number === undefined || Boolean(descending) !== Boolean(query.order[0].descending)) break;
    if (!fixed.includes(number)) {
      if (number !== rest[followed]?.field.number || !sameFiling(filing, rest[followed].filing)) break;
      // Text keys that file alike are then in the order of their own bytes, not of the next key.
      if (!index && followed > 0 && rest[followed - 1].field.type.kind === 'text') break;
      followed++;
    }
    orderedKeys++;
  }
  const inOrder =
    orderedKeys === query.order.length && !query.order[0]?.descending && (!index || followed === rest.length);
  return { index, fields, equal, bounds, orderedKeys, inOrder };
}

/** A narrower range counts for most, and then not having to sort. */
function merit({ index, fields, equal, bounds, orderedKeys, inOrder }: Plan): number {
  const single = equal.length === fields.length && (!index || index.unique);
  return (single ? 1000 : 0) + 8 * equal.length + (bounds.length > 0 ? 4 : 0) + (inOrder ? 2 : Math.sign(orderedKeys));
}

/**
 * `query` selects from `file`: its headers, all its details, or one header's. `varying` are the slots that change with
 * each candidate: its own, and its look-ups.
 */
export function planFor(file: FileTable, query: Query, varying: readonly number[]): Plan {
  const { source } = query;
  const conditions = conditionsIn(query.where, query.slot, varying);
  const keysIn = (part: Part): PathField[] =>
    file.fields.filter((field) => field.isKey && field.part === part).map((field) => ({ field, filing: field.filing }));
  if (source.kind !== 'file') return planAlong(keysIn('detail'), undefined, query, conditions);

  const keys = [...keysIn('header'), ...(source.detail ? keysIn('detail') : [])];
  const byKey = planAlong(keys, undefined, query, conditions);
  // Without a limit every record is read anyway, and reading in key order and sorting beats a look-up for each.
  const worthwhile = (plan: Plan): boolean => plan.equal.length + plan.bounds.length > 0 || query.limit !== undefined;
  return storedIndexes(file)
    .filter((index) => index.detail === source.detail)
    .map((index) => planAlong(pathOf(file, index), index, query, conditions))
    .filter(worthwhile)
    .reduce((best, other) => (merit(other) > merit(best) ? other : best), byKey);
}

function pathOf(file: FileTable, index: OrderTable): PathField[] {
  return index.fields.map(({ field: number, filing }) => ({
    field: file.fields.find((each) => each.number === number) as Descriptor,
    filing,
  }));
}
