import type { TextSpan } from '../../../runtime/scenarios/scenario.js';
import { rangeOf, type SourcePlace } from '../../diagnostics/problems.js';

export function spanOf(place: SourcePlace): TextSpan {
  const { start, end } = rangeOf(place);
  return { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
}
