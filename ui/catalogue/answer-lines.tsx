/** What an enquiry says of a record. */
import type { VNode } from 'preact';
import type { AnswerRow } from '../../runtime/transactions/answers.js';
import { availabilityColumn, type EnquiryAnswer } from '../../runtime/views/catalogue-views.js';
import type { ColumnOutline } from '../../runtime/views/outline-views.js';
import { catalogueWords as words } from '../words/catalogue.js';
import { localSentence } from '../words/sentences.js';
import { valueText } from '../words/values.js';
import { useCatalogue } from './catalogue-context.js';

function labelledValues(row: AnswerRow, columns: readonly ColumnOutline[]): string {
  return columns
    .filter(({ name }) => row[name] !== undefined)
    .map((column) => `${column.label}: ${valueText(row[column.name], column)}`)
    .join(' · ');
}

interface AnswerLine {
  readonly text: string;
  readonly tone?: 'good' | 'wary';
}

function linesOf({ answer, lines, areSentences }: EnquiryAnswer, columns: readonly ColumnOutline[]): AnswerLine[] {
  if (!answer.ok) return [{ text: localSentence(answer.message) }];
  return answer.rows.map((row, at) => {
    const available = row[availabilityColumn];
    return {
      text: areSentences[at] ? localSentence(lines[at], row, columns) : labelledValues(row, columns),
      tone: typeof available !== 'boolean' ? undefined : available ? 'good' : 'wary',
    };
  });
}

/** Copies of which the same is said are counted together. What is available comes first, so it is never cut off. */
export function AnswerLines({ answer, most = Infinity }: { answer: EnquiryAnswer; most?: number }): VNode {
  const enquiry = useCatalogue().outline.enquiries.find(({ transaction }) => transaction.name === answer.name);
  const tallies = new Map<string, AnswerLine & { count: number }>();
  for (const line of linesOf(answer, enquiry?.transaction.columns ?? []))
    tallies.set(line.text, { ...line, count: (tallies.get(line.text)?.count ?? 0) + 1 });
  const lines = [...tallies.values()].sort((a, b) => Number(b.tone === 'good') - Number(a.tone === 'good'));
  const left = lines.slice(most).reduce((sum, { count }) => sum + count, 0);
  return (
    <ul class={answer.answer.ok && lines.length > 0 ? 'answer-lines' : 'answer-lines none'}>
      {lines.slice(0, most).map(({ text, tone, count }) => (
        <li key={text} class={tone} dir="auto">
          {text}
          {count > 1 && <b> {words.times(count)}</b>}
        </li>
      ))}
      {lines.length === 0 && <li>{words.noAnswer}</li>}
      {left > 0 && <li class="more">{words.andMore(left)}</li>}
    </ul>
  );
}
