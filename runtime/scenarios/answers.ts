/** Compares an answer with what a `run` line says of it, and words each difference. */
import { isNumeric } from '../tables/field-kinds.js';
import { stringText } from '../tables/source-text.js';
import type { Answer, AnswerRow, FieldValue, PrintedReport } from '../transactions/answers.js';
import type { Scalar, ValueType } from '../values/constraints.js';
import { counted } from '../wording.js';
import type { ExpectedRow, NamedValues, RunLine, ScenarioFailure } from './scenario.js';

/** Works out the values, in the form that answers have. It gives undefined for an absent value. */
export type WorkOut = (named: NamedValues) => FieldValue | undefined;

const mostRowsShown = 10;
const mostPrintedLinesShown = 40;

export function differencesIn(answer: Answer, run: RunLine, workOut: WorkOut): ScenarioFailure[] {
  const { name, refused, span } = run;
  if (!answer.ok) {
    const said = `${name} was refused with ${stringText(answer.message)}`;
    if (!refused) return [{ span, message: `${said}, but it should have succeeded.` }];
    if (hasWords(answer.message, refused.words)) return [];
    return [{ span: refused.span, message: `${said}, which does not say ${stringText(refused.words)}.` }];
  }
  if (refused) {
    const gave = answer.rows.length > 0 ? ` It gave:${rowsText(answer.rows)}` : '';
    return [{ span: refused.span, message: `${name} succeeded, but it should have been refused.${gave}` }];
  }
  return [...rowDifferences(answer.rows, run, workOut), ...printDifferences(answer.printed ?? [], run)];
}

function rowDifferences(rows: readonly AnswerRow[], { name, gives }: RunLine, workOut: WorkOut): ScenarioFailure[] {
  if (!gives) return [];
  if (rows.length !== gives.rows.length) {
    const rowCount = (count: number): string => (count === 0 ? 'nothing' : counted(count, 'row'));
    const counts = `${name} gave ${rowCount(rows.length)}, but it should give ${rowCount(gives.rows.length)}.`;
    return [{ span: gives.span, message: rows.length > 0 ? `${counts} It gave:${rowsText(rows)}` : counts }];
  }
  return gives.rows.flatMap((expected, index) => {
    const subject = rows.length > 1 ? `Row ${index + 1} of ${name}` : name;
    return columnDifferences(subject, rows[index], expected, workOut);
  });
}

function columnDifferences(
  subject: string,
  row: AnswerRow,
  expected: ExpectedRow,
  workOut: WorkOut,
): ScenarioFailure[] {
  return expected.columns.flatMap((column): ScenarioFailure[] => {
    const { name, span } = column;
    const type = column.values.at(0)?.type;
    const wanted = workOut(column);
    const found = Object.hasOwn(row, name) ? row[name] : undefined;
    if (isSame(found, wanted, type)) return [];
    const should = `it should be ${valueText(wanted, type)}`;
    const message =
      found === undefined
        ? `${subject} gave no ${name}, but ${should}. It gave:${rowsText([row])}`
        : `${subject} gave ${name} = ${valueText(found, type)}, but ${should}.`;
    return [{ span, message }];
  });
}

/** Numbers are the same whatever their places, so that 1 will do for 1.00. */
function isSame(found: FieldValue | undefined, wanted: FieldValue | undefined, type: ValueType | undefined): boolean {
  const spelt = (value: FieldValue | undefined): Scalar[] =>
    [value ?? []].flat().map((one) => (type && isNumeric(type) ? withoutLastZeros(String(one)) : one));
  return JSON.stringify(spelt(found)) === JSON.stringify(spelt(wanted));
}

function withoutLastZeros(number: string): string {
  return number.includes('.') ? number.replace(/\.?0*$/, '') : number;
}

function printDifferences(printed: readonly PrintedReport[], { name, prints }: RunLine): ScenarioFailure[] {
  const text = printed.map((report) => report.text).join('\n');
  const missing = prints.find(({ words }) => !hasWords(text, words));
  if (!missing) return [];
  const lines = text.split(/[\n\f]/).filter((line) => line.trim() !== '');
  const words = stringText(missing.words);
  const message =
    lines.length === 0
      ? `${name} printed nothing, but it should print ${words}.`
      : `${name} did not print ${words}. It printed:${indented(lines, mostPrintedLinesShown)}`;
  return [{ span: missing.span, message }];
}

/** Any run of spaces and line ends counts as one space, since a report pads and wraps its lines. */
function hasWords(text: string, words: string): boolean {
  const spaced = (some: string): string => some.replace(/\s+/g, ' ');
  return spaced(text).includes(spaced(words).trim());
}

/** As a scenario would write it. Without a type, text that looks like an amount, a date or a time is taken for one. */
export function valueText(value: FieldValue | undefined, type?: ValueType): string {
  if (value === undefined) return 'absent';
  if (Array.isArray(value)) return `[${value.map((one) => valueText(one, type)).join(', ')}]`;
  if (typeof value === 'number' && type?.places) {
    const [, fraction = ''] = String(value).split('.');
    return value.toFixed(Math.max(type.places, fraction.length));
  }
  if (typeof value !== 'string') return String(value);
  const isText = type ? type.kind === 'text' || type.kind === 'code' : !/^-?\d+[-.:][-\dT:]+$/.test(value);
  return isText ? stringText(value) : value.replace(/^(.+)T(.+)$/, 'datetime($1, $2)');
}

function rowsText(rows: readonly AnswerRow[]): string {
  const rowText = (row: AnswerRow): string => {
    const columns = Object.entries(row).map(([name, value]) => `${name} = ${valueText(value)}`);
    return `{ ${columns.join(', ')} }`;
  };
  return indented(rows.map(rowText), mostRowsShown);
}

function indented(lines: readonly string[], most: number): string {
  const shown = lines.length > most ? [...lines.slice(0, most), `and ${lines.length - most} more`] : lines;
  return shown.map((line) => `\n  ${line}`).join('');
}
