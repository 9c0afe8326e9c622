/** The steps that add to the answer: `output` and `print`. */
import type { Typed } from '../../../runtime/tables/expressions.js';
import type { Column, Step } from '../../../runtime/tables/transactions.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import type { Body } from '../expressions/body.js';
import { warnIfHidden } from '../expressions/hidden-values.js';
import { passed } from '../expressions/parameters.js';
import { typed } from '../expressions/values.js';
import * as ast from '../../generated/ast.js';
import { labelOf } from './writes.js';

/** The names that an output map may use, each with the columns that it stands for. */
export type Outputs = Map<string, readonly string[]>;

export function lowerOutput(body: Body, node: ast.Output, outputs: Outputs): Step {
  const { problems } = body;
  const names = new Set<string>();
  const columns = node.columns.flatMap((column): Column[] => {
    const stated = column.label === undefined ? undefined : { name: column.label, place: at(column, 'label') };
    const value = body.lower(column.value);
    const label = labelOf(body, stated, column.value);
    if (!label) return [];
    const shown = value && body.printable(column.value, value);
    const parts =
      value?.category === 'group' && !stated ? value.members : shown ? [{ ...shown, name: label.name }] : [];
    outputs.set(
      label.name,
      parts.map(({ name }) => name),
    );
    checkHidden(body, column.value, parts);
    return parts.map((part) => {
      if (names.has(part.name)) problems.report('duplicate-name', label.place, 'a column', part.name);
      names.add(part.name);
      outputs.set(part.name, [part.name]);
      return { name: part.name, ...typed(part) };
    });
  });
  if (node.wording) warnIfHidden(body.compilation, node.wording, 'the answer at a terminal');
  return { step: 'output', columns, wording: node.wording && body.plain(node.wording)?.value };
}

/** The runtime leaves out a column that is simply a hidden field. It cannot tell one that is made from such a field. */
function checkHidden({ compilation }: Body, node: ast.Expression, parts: readonly (Typed & { name: string })[]): void {
  const { problems, descriptors } = compilation;
  const isLeftOut = ({ field }: Typed): boolean =>
    field !== undefined &&
    [...descriptors.values()].some(
      (one) => one.isHidden && one.fileNumber === field.file && one.number === field.field,
    );
  const leftOut = parts.find(isLeftOut);
  if (leftOut) problems.report('hidden-output', node, leftOut.name);
  else warnIfHidden(compilation, node, 'the answer');
}

export function lowerPrint(body: Body, node: ast.Print): Step | undefined {
  const { problems, parameters } = body.compilation;
  const report = problems.resolve(node.report, 'report');
  if (!report) return undefined;
  const declared = report.members.filter(ast.isParameter);
  const given = new Set<ast.Parameter>();
  const values = node.arguments.flatMap(({ parameter: reference, value: valueNode }) => {
    const label = labelOf(body, reference && { name: reference.$refText, place: reference }, valueNode);
    if (!label) return [];
    const { name, place } = label;
    const parameter = declared.find((one) => one.name === name);
    const known = (): string[] => declared.map((one) => one.name);
    if (!parameter) return problems.unknown(place, name, `parameter of ${report.name}`, known) ?? [];
    if (given.has(parameter)) return problems.report('stated-twice', place, quoted(name)) ?? [];
    given.add(parameter);
    const type = parameters.get(parameter)?.type;
    const value = type && passed(body, valueNode, parameter, type);
    return value ? [{ name, value }] : [];
  });
  const missing = declared
    .filter((one) => !given.has(one) && parameters.get(one)?.optional === false)
    .map(({ name }) => name);
  if (missing.length > 0 && given.size === node.arguments.length) {
    problems.report('missing-arguments', node.report, report.name, missing);
  }
  return { step: 'print', report: report.name, arguments: values };
}
