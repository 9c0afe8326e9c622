/** Transactions, and the steps that they share. */
import { limits } from '../../../runtime/limits.js';
import type { OutputMap, RoutineTable, TransactionTable } from '../../../runtime/tables/transactions.js';
import { problem, replacing } from '../../diagnostics/problem.js';
import { at } from '../../diagnostics/problems.js';
import { newBody } from '../expressions/expressions.js';
import { fieldValue } from '../expressions/values.js';
import type * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { headingLabel } from '../files/names-for-people.js';
import { docOf, inputsOf } from '../../names/outline.js';
import { parameterValue } from './calls.js';
import { dailyTimeOf } from './daily.js';
import { checkLibraries, lowerMessage } from './messages.js';
import { Effects, lowerSteps } from './steps.js';

export type RoutineEffects = Map<ast.Routine, Effects>;

export function lowerRoutine(compilation: Compilation, node: ast.Routine, routines: RoutineEffects): RoutineTable {
  const body = newBody(compilation);
  compilation.problems.distinctNames(node.parameters, 'a parameter');
  for (const parameter of node.parameters) body.bind(parameter, parameterValue(compilation, parameter));
  const effects = new Effects();
  routines.set(node, effects);
  const steps = lowerSteps(body, node.body.steps, effects);
  return { name: node.name, slots: body.slots, steps };
}

/** Steps may not reach themselves, since every transaction must end. */
export function checkCalls({ problems }: Compilation, routines: RoutineEffects): void {
  const depths = new Map<ast.Routine, number>();
  const open = new Set<ast.Routine>();
  let isTooDeep = false;
  const depthOf = (routine: ast.Routine): number => {
    if (depths.has(routine)) return depths.get(routine)!;
    open.add(routine);
    let depth = 1;
    for (const { routine: reference } of routines.get(routine)!.calls) {
      const called = reference.ref;
      if (!called || isTooDeep) continue;
      if (open.has(called)) problems.report('circular', reference, called.name);
      else if (open.size <= limits.expressionDepth) depth = Math.max(depth, 1 + depthOf(called));
      if (!isTooDeep && Math.max(open.size, depth) > limits.expressionDepth) {
        isTooDeep = true;
        problems.report('too-deep', reference, limits.expressionDepth);
      }
    }
    open.delete(routine);
    depths.set(routine, depth);
    return depth;
  };
  for (const routine of routines.keys()) depthOf(routine);
}

export function lowerTransaction(
  compilation: Compilation,
  node: ast.Transaction,
  routines: RoutineEffects,
): TransactionTable | undefined {
  const { problems, descriptors } = compilation;
  const file = problems.resolve(node.file, 'file');
  if (!file) return undefined;
  if (node.fileNumber !== file.number && !compilation.doubtful.has(file)) {
    const found = problem('wrong-file-number', at(node, 'fileNumber'), file.name, file.number);
    // The mistake may be the file's own number.
    problems.add(replacing(found, String(file.number)), `@${node.fileNumber} ${file.name}`);
  }
  problems.within(node.function, 0, 9999, at(node, 'function'), "A function's number");

  const body = newBody(compilation);
  const errors = problems.errors;
  const message = lowerMessage(compilation, node, file);
  body.inputsInDoubt = problems.errors > errors;
  const inputs = [...inputsOf(node)].map((field) => {
    const descriptor = descriptors.get(field);
    const slot = body.slots++;
    if (descriptor) body.names.set(field, fieldValue({ op: 'variable', slot }, descriptor));
    return field.number ?? 0;
  });
  const effects = new Effects();
  const steps = lowerSteps(body, node.steps, effects);
  const outputMaps = problems.errors > errors ? [] : lowerOutputMaps(compilation, node, effects, routines);
  const { name, function: code } = node;
  return {
    name,
    doc: docOf(node),
    label: headingLabel(compilation, node),
    function: code,
    ...message,
    inputs,
    outputMaps,
    dailyAt: dailyTimeOf(compilation, node),
    slots: body.slots,
    steps,
  };
}

function lowerOutputMaps(
  compilation: Compilation,
  { outputMaps }: ast.Transaction,
  own: Effects,
  routines: RoutineEffects,
): OutputMap[] {
  if (outputMaps.length === 0) return [];
  const reached = new Set([own]);
  for (const { calls } of reached) {
    for (const { routine } of calls) reached.add((routine.ref && routines.get(routine.ref)) ?? own);
  }
  const outputs = new Map([...reached].flatMap((effects) => [...effects.outputs]));
  const { problems } = compilation;
  checkLibraries(compilation, outputMaps, 'output');
  return outputMaps.flatMap((map) => {
    const columns = map.columns.flatMap(
      (name, index) =>
        outputs.get(name) ?? problems.unknown(at(map, 'columns', index), name, 'output', () => outputs.keys()) ?? [],
    );
    return map.libraries.map((library) => ({ library, columns }));
  });
}
