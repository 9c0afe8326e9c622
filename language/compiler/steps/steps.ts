/** Checks and lowers a list of steps. */
import type { AstNode } from 'langium';
import type { Step } from '../../../runtime/tables/transactions.js';
import { problem } from '../../diagnostics/problem.js';
import { firstWord } from '../../diagnostics/problems.js';
import { presentWhen, type Body } from '../expressions/body.js';
import { lowerSelection } from '../expressions/selections.js';
import { constant, plain, types } from '../expressions/values.js';
import * as ast from '../../generated/ast.js';
import { present } from '../compilation.js';
import { perNode } from '../../names/outline.js';
import { lowerOutput, lowerPrint, type Outputs } from './answers.js';
import { lowerAttempts, lowerRefusal } from './attempts.js';
import { lowerDo } from './calls.js';
import { lowerAmend, lowerListChange } from './edits.js';
import { lowerChange, lowerClear, lowerDelete } from './writes.js';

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

function lowerTry(body: Body, node: ast.Try, effects: Effects): Step {
  const steps = lowerSteps(body, node.body.steps, effects);
  const slot = node.reason && body.bind(node.reason, plain(constant(''), types.text));
  return { step: 'try', steps, slot, refused: lowerSteps(body, node.refused?.steps ?? [], effects) };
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
    case 'Try':
      return lowerTry(body, node, effects);
    case 'Change':
      return lowerChange(body, node);
    case 'ListChange':
      return lowerListChange(body, node);
    case 'Amend':
      return lowerAmend(body, node);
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
