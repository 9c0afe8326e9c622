/** Gathers a run's rows: for programs as JSON values, and for terminals in words. */
import { Refused } from '../evaluation/frame.js';
import { limits } from '../limits.js';
import { OutputFlag } from '../tables/descriptors.js';
import type { Value, ValueRules } from '../values/value.js';
import { jsonValue } from '../values/write.js';
import type { AnswerRow, PrintedReport } from './answers.js';

export interface OutputColumn extends ValueRules {
  readonly name: string;
  show(value: Value): string;
}

export function isHidden({ descriptor }: ValueRules): boolean {
  return descriptor !== undefined && (descriptor.EOUTOP & OutputFlag.ONOMOV) !== 0;
}

/** Values are joined by `/`, and the subfields of a group by `-`. */
function joined(columns: readonly OutputColumn[], values: readonly Value[]): string {
  return columns.reduce((line, column, at) => {
    const before = columns[at - 1]?.descriptor;
    const inGroup = before && (before.EOUTOP & (OutputFlag.OSUBFL | OutputFlag.OLSUBF)) === OutputFlag.OSUBFL;
    const mark = at === 0 ? '' : inGroup && before.group === column.descriptor?.group ? '-' : '/';
    return line + mark + column.show(values[at]);
  }, '');
}

export class Output {
  readonly rows: AnswerRow[] = [];
  readonly printed: PrintedReport[] = [];
  /** One for each row, where the request is `worded`. */
  readonly lines: string[] = [];
  /** The columns that this terminal's library is sent, where it has its own output map. */
  map: readonly string[] | undefined;

  constructor(private readonly worded: boolean) {}

  add(columns: readonly OutputColumn[], values: readonly Value[], wording?: () => string): void {
    if (this.rows.length >= limits.answerRows) {
      throw new Refused(
        `The answer would have more than ${limits.answerRows} rows, which is the limit. Use a report or an export`,
      );
    }
    const row: AnswerRow = {};
    for (let at = 0; at < columns.length; at++) {
      const value = values[at];
      if (value !== undefined) row[columns[at].name] = jsonValue(columns[at].type, value);
    }
    this.rows.push(row);
    if (!this.worded) return;
    const mapped = (this.map ?? [])
      .map((name) => columns.findIndex((column) => column.name === name))
      .filter((at) => at >= 0);
    if (mapped.length === 0) this.lines.push(wording?.() ?? joined(columns, values));
    else
      this.lines.push(
        joined(
          mapped.map((at) => columns[at]),
          mapped.map((at) => values[at]),
        ),
      );
  }
}
