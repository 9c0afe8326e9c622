import { CarrelError } from '../errors.js';
import type { Evaluator } from '../evaluation/expressions.js';
import type { Frame } from '../evaluation/frame.js';
import { labelsOnSheet } from '../tables/paper.js';
import { firstLabelName, type ReportTable } from '../tables/reports.js';
import { readValue } from '../values/read.js';
import { Misfit, quoted, type Value } from '../values/value.js';

/** Converts and checks parameters that were given as text or JSON. */
export function readParameters(
  evaluator: Evaluator,
  table: ReportTable,
  given: Readonly<Record<string, unknown>>,
): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const [name, input] of Object.entries(given)) {
    const parameter = table.parameters.find((each) => each.name === name);
    if (!parameter) {
      const names = table.parameters.map((each) => each.name).join(', ');
      throw new CarrelError('input', `${table.name} has no parameter ${quoted(name)}. It takes ${names || 'none'}.`);
    }
    const value = readValue(evaluator.schema.rulesOf(parameter), input);
    if (value instanceof Misfit) throw new CarrelError('input', `${table.name}, parameter ${name}: ${value.reason}.`);
    values.set(name, value);
  }
  return values;
}

/** Puts each value, or else its default, in its slot. Says what is wrong if a value is needed and not there. */
export function bindParameters(
  evaluator: Evaluator,
  table: ReportTable,
  frame: Frame,
  values: ReadonlyMap<string, Value>,
): string | undefined {
  for (const parameter of table.parameters) {
    const { name, slot, optional, type } = parameter;
    const value = values.get(name) ?? (parameter.default && evaluator.expression(parameter.default)(frame));
    if (value === undefined && !optional && !parameter.default) {
      return `${table.name} needs a value for its parameter ${name} (${type.kind}).`;
    }
    frame.slots[slot] = value;
  }
  const { labels } = table.page;
  if (!labels) return undefined;
  const first = firstLabelOf(table, frame);
  const most = labelsOnSheet(labels);
  const isOnSheet = Number.isInteger(first) && first >= 1 && first <= most;
  return isOnSheet
    ? undefined
    : `${firstLabelName} must be from 1 to ${most}, since a sheet of ${table.name} has ${most}.`;
}

/** For a report on labels, once its parameters are bound. */
export function firstLabelOf(table: ReportTable, frame: Frame): number {
  const { slot } = table.parameters.find(({ name }) => name === firstLabelName)!;
  return (frame.slots[slot] as number | undefined) ?? 1;
}
