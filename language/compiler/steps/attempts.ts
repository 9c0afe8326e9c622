/** A chain of attempts, each tried if the one before gave nothing, and the refusal that may end it. */
import type { Attempt, Refusal, Step } from '../../../runtime/tables/transactions.js';
import { problem } from '../../diagnostics/problem.js';
import { firstWord, rangeOf } from '../../diagnostics/problems.js';
import type { Body } from '../expressions/body.js';
import { alike } from '../expressions/conversions.js';
import { warnIfHidden } from '../expressions/hidden-values.js';
import type { Single } from '../expressions/values.js';
import * as ast from '../../generated/ast.js';
import { complete } from '../compilation.js';
import { checkShadowing } from './shadowing.js';
import { lowerAdd, lowerReserve } from './writes.js';

export function lowerRefusal(body: Body, node: ast.Refuse): Refusal | undefined {
  const message = body.plain(node.message)?.value;
  warnIfHidden(body.compilation, node.message, 'the refusal');
  return message && { message, keep: node.keep || undefined };
}

function lowerAttempt(body: Body, node: ast.Attempt): { attempt: Attempt; gives: Single } | undefined {
  if (ast.isRefuse(node)) return body.problems.report('misplaced-refuse', firstWord(node));
  if (ast.isAdd(node)) return lowerAdd(body, node);
  if (ast.isReserve(node)) return lowerReserve(body, node);
  const gives = body.single(node);
  return gives && { attempt: { kind: 'value', value: gives.value }, gives };
}

export function lowerAttempts(body: Body, node: ast.Let | ast.Write): Step | undefined {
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
  const mayBeMissing =
    !refuse && lowered.every((one) => one.gives.category !== 'plain' && body.mayBeMissing(one.gives));
  if (gives.category === 'plain') checkShadowing(body, node);
  const slot = body.bind(node, gives.category === 'plain' ? gives : { ...gives, mayBeMissing });
  return { step: 'let', slot, attempts, refusal };
}
