/** What a transaction answered: its sentences, its rows and whatever it printed. */
import type { VNode } from 'preact';
import type { AnswerRow } from '../../runtime/transactions/answers.js';
import type { ColumnOutline, TransactionOutline } from '../../runtime/views/outline-views.js';
import type { Change, Ran } from '../../runtime/views/views.js';
import { ownValue } from '../parts/own-value.js';
import { Table } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed } from '../shell/outline.js';
import { recordName } from '../shell/record-text.js';
import { Link } from '../shell/router.js';
import { counterWords as words } from '../words/counter.js';
import { historyWords } from '../words/history.js';
import { valueText } from '../words/values.js';
import { localSentence } from '../words/sentences.js';

const rowsShown = 200;
const changesShown = 4;
/** One row with more values than this reads better down the page. */
const mostAcross = 7;

/** A sentence, or a run of rows that have none. */
type Passage = { readonly sentence: string; readonly row: AnswerRow } | { readonly rows: AnswerRow[] };

function passagesOf({ answer, lines, areSentences }: Ran, columns: readonly ColumnOutline[]): Passage[] {
  const passages: Passage[] = [];
  for (const [at, row] of answer.ok ? answer.rows.slice(0, rowsShown).entries() : []) {
    const last = passages.at(-1);
    // What is worded for a terminal, such as `2027-01-12 (1)`, may have no word in it.
    const isProse = areSentences[at] && /\p{L}{2}/u.test(lines[at]);
    if (isProse) passages.push({ sentence: localSentence(lines[at], row, columns), row });
    else if (last && 'rows' in last) last.rows.push(row);
    else passages.push({ rows: [row] });
  }
  return passages;
}

function columnsIn(rows: readonly AnswerRow[], columns: readonly ColumnOutline[]): ColumnOutline[] {
  return columns.filter(({ name }) => rows.some((row) => Object.hasOwn(row, name)));
}

/** The answer as plain lines, for a slip. */
export function answerLines(ran: Ran, { columns }: TransactionOutline): string[] {
  const told = (row: AnswerRow): string =>
    columnsIn([row], columns)
      .map((column) => `${column.label}: ${valueText(row[column.name], column)}`)
      .join('\n');
  return passagesOf(ran, columns).flatMap((passage) => ('rows' in passage ? passage.rows.map(told) : passage.sentence));
}

function addressIn(row: AnswerRow, { name, keyOf }: ColumnOutline): string | undefined {
  const key = ownValue(row, name);
  return keyOf && key !== undefined ? addresses.record({ file: keyOf, keys: [String(key)] }) : undefined;
}

function Cell({ row, column }: { row: AnswerRow; column: ColumnOutline }): VNode {
  const text = valueText(ownValue(row, column.name), column);
  const to = addressIn(row, column);
  return to ? <Link to={to}>{text}</Link> : <>{text}</>;
}

function Rows({ rows, columns }: { rows: readonly AnswerRow[]; columns: readonly ColumnOutline[] }): VNode {
  if (rows.length === 1 && columns.length > mostAcross) {
    return (
      <dl class="facts">
        {columns.flatMap((column) => [
          <dt key={`${column.name}:`}>{column.label}</dt>,
          <dd key={column.name}>
            <Cell row={rows[0]} column={column} />
          </dd>,
        ])}
      </dl>
    );
  }
  return (
    <Table label={words.answer}>
      <thead>
        <tr>
          {columns.map(({ name, label }) => (
            <th key={name} scope="col">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={at}>
            {columns.map((column) => (
              <td key={column.name} class={column.kind === 'text' ? 'prose' : undefined}>
                <Cell row={row} column={column} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

/** For a task that says nothing of what it has done. */
function ChangeList({ changes }: { changes: readonly Change[] }): VNode {
  const { outline } = useLibrary();
  const alterations = ({ file, before, record }: Change): string =>
    (fileNamed(outline, file)?.fields ?? [])
      .filter(({ name }) => Object.hasOwn(before, name))
      .map((field) => {
        const [was, now] = [before[field.name], ownValue(record.values, field.name)].map((one) =>
          valueText(one, field),
        );
        return historyWords.alteration(field.label, was, now);
      })
      .join(', ');
  return (
    <ul class="changes" aria-label={words.whatChanged}>
      {changes.slice(0, changesShown).map((change) => (
        <li key={change.record.id}>
          <span class={`badge ${change.how}`}>{historyWords.how[change.how]}</span>{' '}
          {change.how === 'deleted' ? (
            recordName(outline, change.record)
          ) : (
            <Link to={addresses.record(change.record)}>{recordName(outline, change.record)}</Link>
          )}{' '}
          <span class="quiet">{alterations(change)}</span>
        </li>
      ))}
      {changes.length > changesShown && <li>{words.andMore}</li>}
    </ul>
  );
}

export function AnswerView({ ran, transaction }: { ran: Ran; transaction: TransactionOutline }): VNode | null {
  const { answer, changes } = ran;
  const { columns, books, writes } = transaction;
  if (!answer.ok) return null;
  const { rows, printed = [] } = answer;
  const passages = passagesOf(ran, columns);
  const isWorded = passages.some((passage) => 'sentence' in passage);
  const isBooked = books && changes.some(({ how }) => how === 'added');
  const linkOf = (row: AnswerRow): string | undefined =>
    writes ? undefined : columns.flatMap((column) => addressIn(row, column) ?? []).at(0);
  return (
    <>
      {writes && !isWorded && <p class="sentence">{isBooked ? words.booked : words.done}</p>}
      {!writes && rows.length + printed.length === 0 && <p>{words.nothingFound}</p>}
      {passages.map((passage, at) => {
        if ('rows' in passage) return <Rows key={at} rows={passage.rows} columns={columnsIn(passage.rows, columns)} />;
        const to = linkOf(passage.row);
        return (
          <p key={at} class="sentence" dir="auto">
            {to ? <Link to={to}>{passage.sentence}</Link> : passage.sentence}
          </p>
        );
      })}
      {rows.length > rowsShown && <p class="quiet">{words.firstRows(rowsShown, rows.length)}</p>}
      {printed.map(({ report, text }, at) => (
        <pre key={at} class="printed" role="group" aria-label={report} tabIndex={0}>
          {text.replaceAll('\f', '\n').trimEnd()}
        </pre>
      ))}
      {!isWorded && changes.length > 0 && <ChangeList changes={changes} />}
    </>
  );
}
