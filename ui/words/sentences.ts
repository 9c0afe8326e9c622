/** A definition's own sentences, with their dates and amounts written the reader's way. */
import type { AnswerRow } from '../../runtime/transactions/answers.js';
import type { ColumnOutline } from '../../runtime/views/outline-views.js';
import { localDate, localDatetime, localMoney } from './locale.js';

const momentOrAmount = /(?<![\w.-])(?:\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d)?|-?\d+\.\d\d)(?![\w-]|\.\d)/g;

/** A date inside one of the row's texts, such as a title, is left alone. So is a number that is none of its amounts. */
export function localSentence(sentence: string, row: AnswerRow = {}, columns: readonly ColumnOutline[] = []): string {
  const valuesOfKind = (kind: string): string[] =>
    columns.flatMap((column) => (column.kind === kind ? [row[column.name] ?? []].flat().map(String) : []));
  const texts = valuesOfKind('text');
  const amounts = [...valuesOfKind('money'), ...valuesOfKind('decimal')].map(Number);
  return sentence.replace(momentOrAmount, (found) => {
    if (texts.some((text) => text.includes(found))) return found;
    if (found.includes('.')) return amounts.includes(Number(found)) ? localMoney(found) : found;
    return found.length > 10 ? localDatetime(found) : localDate(found);
  });
}
