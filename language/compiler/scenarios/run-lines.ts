/** The `run` line of a scenario: its inputs, and what it says of the answer. */
import { GrammarUtils } from 'langium';
import type { ExpectedRow, NamedValues, RunLine } from '../../../runtime/scenarios/scenario.js';
import type { Typed } from '../../../runtime/tables/expressions.js';
import { isNumeric, isTextual } from '../../../runtime/tables/field-kinds.js';
import type { ValueType } from '../../../runtime/values/constraints.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at, rangeOf, type SourcePlace } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';
import { present } from '../compilation.js';
import type { Body } from '../expressions/body.js';
import { converted } from '../expressions/conversions.js';
import { settled } from '../expressions/quotients.js';
import { typeWords } from '../files/types.js';
import type { RunSignature } from './signatures.js';
import { spanOf } from './spans.js';

export function lowerRun(body: Body, node: ast.Run, signature: RunSignature): RunLine {
  const { name } = signature;
  const keyword = (word: string): SourcePlace => GrammarUtils.findNodeForKeyword(node.$cstNode, word)?.range ?? node;
  const inputs = lowerInputs(body, node, signature);
  const rows = node.rows.map((row) => lowerRow(body, row, signature));
  if (node.printed.length > 0 && !signature.mayPrint) body.problems.report('never-prints', keyword('prints'), name);
  const refusal = node.refusal === undefined ? keyword('refused') : at(node, 'refusal');
  return {
    kind: 'run',
    name,
    inputs,
    gives: node.givesNothing || rows.length > 0 ? { rows, span: spanOf(keyword('gives')) } : undefined,
    prints: node.printed.map((words, index) => ({ words, span: spanOf(at(node, 'printed', index)) })),
    refused: node.refused ? { words: node.refusal ?? '', span: spanOf(refusal) } : undefined,
    slots: body.slots,
    span: spanOf({ start: rangeOf(node).start, end: at(node, node.verb ? 'verb' : 'target').end }),
  };
}

function lowerInputs(body: Body, node: ast.Run, { name, inputs, required }: RunSignature): NamedValues[] {
  const { problems } = body;
  const errors = problems.errors;
  const stated = problems.distinct(
    node.inputs,
    ({ field }) => field.$refText,
    ({ field }) => problems.report('stated-twice', field, quoted(field.$refText)),
  );
  const lowered = stated.map((input) => {
    const given = input.field.$refText;
    const field = inputs.find((one) => one.name === given);
    const known = (): string[] => inputs.map((one) => one.name);
    return field
      ? lowerValues(body, input, given, [field.type])
      : problems.unknown(input.field, given, `input of ${name}`, known);
  });
  const missing = required
    .map((field) => field.name)
    .filter((needed) => !stated.some(({ field }) => field.$refText === needed));
  // Leaving an input out may be just what is to be refused.
  if (missing.length > 0 && !node.refused && problems.errors === errors) {
    problems.report('missing-arguments', node.target, name, missing);
  }
  return present(lowered);
}

function lowerRow(body: Body, row: ast.GivenRow, signature: RunSignature): ExpectedRow {
  const { problems } = body;
  const stated = problems.distinct(
    row.columns,
    ({ column }) => column,
    (node) => problems.report('stated-twice', at(node, 'column'), quoted(node.column)),
  );
  const columns = stated.map((node) => {
    const types = signature.columns.filter(({ name }) => name === node.column).map(({ type }) => type);
    const known = (): string[] => signature.columns.map(({ name }) => name);
    return types.length > 0
      ? lowerValues(body, node, node.column, types)
      : problems.unknown(at(node, 'column'), node.column, `column of ${signature.name}`, known);
  });
  return { columns: present(columns), span: spanOf(row) };
}

/** `types` are those that the input or column may have. */
function lowerValues(
  body: Body,
  node: ast.RunInput | ast.GivenColumn,
  name: string,
  types: readonly ValueType[],
): NamedValues | undefined {
  const isList = types.some(({ repeated }) => repeated);
  if (node.isList && !isList) return body.problems.report('wrong-type', node, typeWords(types[0]), 'a list');
  const values = present(node.values.map((value) => lowerValue(body, value, types)));
  return { name, values, isList, span: spanOf(node) };
}

function lowerValue(body: Body, node: ast.Expression, types: readonly ValueType[]): Typed | undefined {
  const lowered = body.plain(node);
  if (!lowered) return undefined;
  const isAlike = (type: ValueType): boolean =>
    type.kind === lowered.type.kind || [isNumeric, isTextual].some((is) => is(type) && is(lowered.type));
  const type = types.find(isAlike) ?? types[0];
  // A number keeps its own places. Whether it fits is for the run to find out.
  if (isNumeric(type) && isNumeric(lowered.type) && !lowered.type.repeated) return settled(lowered);
  const value = converted(body, node, type, lowered);
  return value && { value, type };
}
