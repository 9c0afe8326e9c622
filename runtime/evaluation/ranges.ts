/** The whole numbers, or days, from one to another. */
import { limits } from '../limits.js';
import type { Source } from '../tables/expressions.js';
import type { ExpressionCompiler } from './compiler.js';
import { Refused, type Compiled } from './frame.js';

export function compileInterval(compiler: ExpressionCompiler, source: Source & { kind: 'range' }): Compiled<number[]> {
  const first = compiler.expression<number | undefined>(source.first);
  const last = compiler.expression<number | undefined>(source.last);
  return (frame) => {
    const start = first(frame);
    const end = last(frame);
    if (start === undefined || end === undefined || end < start) return [];
    const length = end - start + 1;
    if (length > limits.rangeValues) {
      throw new Refused(`A range would have ${length} values, and the limit is ${limits.rangeValues}`);
    }
    return Array.from({ length }, (_, at) => start + at);
  };
}
