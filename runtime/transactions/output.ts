/** Gathers a run's rows: for programs as JSON values, and for terminals in words. */
import { Refused } from '../evaluation/frame.js';
import { limits } from '../limits.js';
import { isList, type Value, type ValueRules } from '../values/value.js';
import { jsonValue } from '../values/write.js';
import type { Watch } from '../watch.js';
import type { AnswerRow, PrintedReport } from './answers.js';

export interface OutputColumn extends ValueRules {
  readonly name: string;
  show(value: Value): string;
}

export function isHidden({ descriptor }: ValueRules): boolean {
  return descriptor?.isHidden === true;
}

/** Values are joined by `/`, and the subfields of a group by `-`. */
function joined(columns: readonly OutputColumn[], values: readonly Value[]): string {
  return columns.reduce((line, column, at) => {
    const before = columns[at - 1]?.descriptor;
    const inGroup = before?.group !== undefined && !before.isLastOfGroup;
    const mark = at === 0 ? '' : inGroup && before.group === column.descriptor?.group ? '-' : '/';
    return line + mark + column.show(values[at]);
  }, '');
}

/** Roughly the characters that a value takes in JSON, with the marks round it. */
function sizeOf(value: Value): number {
  if (typeof value === 'string') return value.length + 6;
  return isList(value) ? value.reduce((size: number, one) => size + sizeOf(one), 0) : 8;
}

/** The whole answer is at fault and no one block, so `try` does not catch this. */
export class TooManyRows extends Refused {}

export class Output {
  readonly rows: AnswerRow[] = [];
  readonly printed: PrintedReport[] = [];
  /** One for each row, where the request is `worded`. */
  readonly lines: string[] = [];
  /** For each line, whether the definition worded it with `as`. */
  readonly areSentences: boolean[] = [];
  /** The columns that this terminal's library is sent, where it has its own output map. */
  map: readonly string[] | undefined;

  constructor(
    private readonly worded: boolean,
    private readonly watch: Watch,
  ) {}

  add(columns: readonly OutputColumn[], values: readonly Value[], wording?: () => string): void {
    if (this.rows.length >= limits.answerRows) {
      throw new TooManyRows(
        `The answer would have more than ${limits.answerRows} rows, which is the limit. Use a report or an export`,
      );
    }
    const row: AnswerRow = {};
    let size = 0;
    for (let at = 0; at < columns.length; at++) {
      const value = values[at];
      if (value === undefined) continue;
      const { name, type } = columns[at];
      row[name] = jsonValue(type, value);
      size += name.length + sizeOf(value);
    }
    this.rows.push(row);
    if (this.worded) {
      const line = this.lineOf(columns, values, wording);
      this.lines.push(line);
      this.areSentences.push(wording !== undefined);
      size += line.length;
    }
    this.watch.grow(size);
  }

  /** Gives a way to drop the rows and reports that are added after this. */
  savepoint(): () => void {
    const rows = this.rows.length;
    const printed = this.printed.length;
    const { answerSize } = this.watch;
    return () => {
      this.rows.splice(rows);
      this.lines.splice(rows);
      this.areSentences.splice(rows);
      this.printed.splice(printed);
      this.watch.answerSize = answerSize;
    };
  }

  private lineOf(columns: readonly OutputColumn[], values: readonly Value[], wording?: () => string): string {
    const mapped = (this.map ?? [])
      .map((name) => columns.findIndex((column) => column.name === name))
      .filter((at) => at >= 0);
    if (mapped.length === 0) return wording?.() ?? joined(columns, values);
    return joined(
      mapped.map((at) => columns[at]),
      mapped.map((at) => values[at]),
    );
  }
}
