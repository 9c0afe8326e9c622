import type { Calendar } from '../booking/calendar.js';
import type { Schema } from '../records/schema.js';
import type { Expression } from '../tables/expressions.js';
import type { Value } from '../values/value.js';
import type { Compiled } from './frame.js';

/** What selections need of the Evaluator, which in turn uses them. */
export interface ExpressionCompiler {
  readonly schema: Schema;
  readonly calendars: ReadonlyMap<number, Calendar>;
  expression<T = Value>(expression: Expression): Compiled<T>;
}
