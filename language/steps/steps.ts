/** Checks and lowers a list of steps. */
import type { AstNode } from 'langium';
import type { Expression } from '../../runtime/tables/expressions.js';
import type { Attempt, Refusal, Step } from '../../runtime/tables/transactions.js';
import { listed, quoted } from '../diagnostics/catalogue.js';
import { problem } from '../diagnostics/problem.js';
import { firstWord, rangeOf } from '../diagnostics/problems.js';
import { presentWhen, type Body } from '../expressions/body.js';
import { alike, converted } from '../expressions/conversions.js';
import { lowerSelection } from '../expressions/selections.js';
import { constant, plain, valueWords, type Single } from '../expressions/values.js';
import * as ast from '../generated/ast.js';
import { complete, present, type Compilation } from '../lowering/compilation.js';
import { sizedType } from '../lowering/types.js';
import { perNode } from '../names/outline.js';
import { recordOf } from '../names/shapes.js';
import { lowerOutput, lowerPrint, type Outputs } from './answers.js';
import { lowerAdd, lowerChange, lowerClear, lowerDelete, lowerReserve } from './writes.js';

/** What a transaction or routine was seen to do. */
export class Effects {
  readonly outputs: Outputs = new Map();
  readonly calls: ast.Do[] = [];
}

export function lowerSteps(body: Body, nodes: readonly ast.Step[], effects: Effects): Step[] {
  body.problems.distinctNames(nodes.filter(ast.isLet), 'a variable');
  const learnt: AstNode[] = [];
  const steps = nodes.map((node, index) => {
    if (index > 0 && ends(nodes[index - 1])) reportUnreached(body, node, nodes[index - 1], nodes[index - 2]);
    const step = lowerStep(body, node, effects);
    for (const variable of presentAfter(node).filter((one) => !body.present.has(one))) {
      body.present.add(variable);
      learnt.push(variable);
    }
    return step;
  });
  for (const variable of learnt) body.present.delete(variable);
  return present(steps);
}

/** In `let item = find Items[id] refuse "…"` with steps after it, what is wrong is that `else` was left out. */
function reportUnreached(body: Body, node: ast.Step, ending: ast.Step, before: ast.Step | undefined): void {
  const attempt = ast.isLet(before) || ast.isWrite(before) ? before.attempts.at(-1) : undefined;
  if (!ast.isRefuse(ending) || !attempt || ast.isRefuse(attempt) || ast.isAdd(attempt)) {
    return body.problems.report('never-reached', firstWord(node));
  }
  body.presenceInDoubt = true;
  const found = problem('missing-else', firstWord(ending), 'refuse');
  body.problems.add({ ...found, fix: { title: 'Add else', range: found.range, text: 'else refuse' } });
}

/** Whether nothing can run after this. */
const ends = perNode((node: ast.Step | ast.Block): boolean => {
  if (ast.isBlock(node)) return node.steps.some(ends);
  if (ast.isIf(node)) return node.otherwise !== undefined && ends(node.body) && ends(node.otherwise);
  return ast.isRefuse(node) || ast.isStop(node);
});

function presentAfter(node: ast.Step | ast.Block | undefined): AstNode[] {
  if (ast.isRequire(node)) return presentWhen(node.condition, true);
  if (!ast.isIf(node)) return [];
  if (ends(node.body)) return [...presentWhen(node.condition, false), ...presentAfter(node.otherwise)];
  return node.otherwise && ends(node.otherwise) ? presentWhen(node.condition, true) : [];
}

function lowerStep(body: Body, node: ast.Step, effects: Effects): Step | undefined {
  switch (node.$type) {
    case 'Let':
    case 'Write':
      return lowerAttempts(body, node);
    case 'Require': {
      const condition = body.condition(node.condition);
      const refusal = body.assuming(presentWhen(node.condition, false), () => lowerRefusal(body, node.refusal));
      return condition && refusal && { step: 'if', condition, then: [], else: [{ step: 'refuse', ...refusal }] };
    }
    case 'Refuse': {
      const refusal = lowerRefusal(body, node);
      return refusal && { step: 'refuse', ...refusal };
    }
    case 'If': {
      const condition = body.condition(node.condition);
      const others = ast.isIf(node.otherwise) ? [node.otherwise] : (node.otherwise?.steps ?? []);
      const then = body.assuming(presentWhen(node.condition, true), () => lowerSteps(body, node.body.steps, effects));
      const otherwise = body.assuming(presentWhen(node.condition, false), () => lowerSteps(body, others, effects));
      return condition && { step: 'if', condition, then, else: otherwise };
    }
    case 'For': {
      const query = lowerSelection(body, node.selection)?.query;
      const known = node.selection.where ? presentWhen(node.selection.where, true) : [];
      const steps = body.assuming(known, () => lowerSteps(body, node.body.steps, effects));
      return query && { step: 'for', query, steps };
    }
    case 'Change':
      return lowerChange(body, node);
    case 'Clear':
      return lowerClear(body, node);
    case 'Delete':
      return lowerDelete(body, node);
    case 'Output':
      return lowerOutput(body, node, effects.outputs);
    case 'Print':
      return lowerPrint(body, node);
    case 'Do':
      effects.calls.push(node);
      return lowerDo(body, node);
    case 'Stop':
      return { step: 'stop' };
  }
}

function lowerRefusal(body: Body, node: ast.Refuse): Refusal | undefined {
  const message = body.plain(node.message)?.value;
  return message && { message, keep: node.keep || undefined };
}

function lowerAttempt(body: Body, node: ast.Attempt): { attempt: Attempt; gives: Single } | undefined {
  if (ast.isRefuse(node)) return body.problems.report('misplaced-refuse', firstWord(node));
  if (ast.isAdd(node)) return lowerAdd(body, node);
  if (ast.isReserve(node)) return lowerReserve(body, node);
  const gives = body.single(node);
  return gives && { attempt: { kind: 'value', value: gives.value }, gives };
}

function lowerAttempts(body: Body, node: ast.Let | ast.Write): Step | undefined {
  const { problems } = body;
  const last = node.attempts.at(-1)!;
  const refuse = node.attempts.length > 1 && ast.isRefuse(last) ? last : undefined;
  const tries = refuse ? node.attempts.slice(0, -1) : node.attempts;
  const lowered = complete(tries.map((attempt) => lowerAttempt(body, attempt)));
  const refusal = refuse && lowerRefusal(body, refuse);
  const needless = node.attempts.find((_, index) => ast.isAdd(node.attempts[index - 1]));
  if (needless) problems.report('needless-else', firstWord(needless));
  if (!lowered) return undefined;

  const attempts = lowered.map(({ attempt }) => attempt);
  if (ast.isWrite(node)) {
    if (ast.isReserve(last)) {
      const { end } = rangeOf(node);
      const fix = { title: 'Add else refuse', range: { start: end, end }, text: ' else refuse "No copy is free"' };
      problems.add({ ...problem('unchecked-reserve', firstWord(last)), fix });
    }
    return { step: 'let', attempts, refusal };
  }
  const [{ gives }] = lowered;
  if (!lowered.every((other, index) => alike(body, gives, other.gives, tries[index]))) return undefined;
  const mayBeMissing = !refuse && lowered.every((one) => one.gives.sort !== 'plain' && body.mayBeMissing(one.gives));
  const slot = body.bind(node, gives.sort === 'plain' ? gives : { ...gives, mayBeMissing });
  return { step: 'let', slot, attempts, refusal };
}

/** What a routine's parameter takes. The expression in it stands for no value. */
export function parameterValue(compilation: Compilation, node: ast.Parameter): Single | undefined {
  const { type } = node;
  if (ast.isNamedType(type) && ast.isFile(type.target.ref)) {
    if (type.detail) compilation.problems.resolve(type.detail, `detail of ${type.target.ref.name}`);
    const record = recordOf(type);
    return record && { sort: 'record', ...record, value: constant(0), mayBeMissing: false };
  }
  const sized = sizedType(compilation, type, `steps ${node.$container.name}.${node.name}`, false);
  const repeated = sized?.inherited.some(ast.isRepeated) || undefined;
  return sized && plain(constant(0), { ...sized.type, repeated });
}

function lowerDo(body: Body, node: ast.Do): Step | undefined {
  const routine = body.problems.resolve(node.routine, 'set of steps');
  if (!routine) return undefined;
  const { name, parameters } = routine;
  if (parameters.length !== node.arguments.length) {
    const takes = listed(
      parameters.map((parameter) => quoted(parameter.name)),
      'and',
    );
    return body.problems.report('wrong-arguments', node.routine, name, takes || 'nothing');
  }
  const values = complete(
    node.arguments.map((argument, index): Expression | undefined => {
      const wanted = parameterValue(body.compilation, parameters[index]);
      if (wanted?.sort !== 'record')
        return wanted?.sort === 'plain' ? converted(body, argument, wanted.type) : undefined;
      const record = body.record(argument);
      const fits = !record || (record.file === wanted.file && record.detail === wanted.detail);
      return fits ? record?.value : body.mismatch(argument, valueWords(wanted), record);
    }),
  );
  return values && { step: 'do', routine: name, arguments: values };
}
