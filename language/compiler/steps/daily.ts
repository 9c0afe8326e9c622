/** `daily at 21:00`. */
import { minutesPerDay } from '../../../runtime/values/times.js';
import type * as ast from '../../generated/ast.js';
import type { Compilation } from '../compilation.js';
import { literalOf } from '../constants.js';

/** In minutes from midnight. */
export function dailyTimeOf(compilation: Compilation, node: ast.Transaction): number | undefined {
  const { problems } = compilation;
  const daily = problems.single(node.dailies, "The transaction's 'daily'");
  if (!daily) return undefined;
  const plainMaps = node.maps.filter(({ libraries }) => libraries.length === 0);
  const required = plainMaps.flatMap(({ entries }) => entries).find(({ optional, input }) => !optional && input.ref);
  if (required) problems.report('daily-input', required, required.input.$refText);
  const literal = literalOf(compilation, daily.time);
  if (!literal) return undefined;
  const time = literal.value as number;
  if (literal.type.kind === 'time' && time < minutesPerDay) return time;
  return problems.report('out-of-range', daily.time, 'The time of daily work', '00:00', '23:59');
}
