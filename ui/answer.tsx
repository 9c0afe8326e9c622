/** What a transaction answered, and what it changed. */
import type { VNode } from 'preact';
import type { AnswerRow } from '../runtime/transactions/answers.js';
import type { TransactionOutline } from '../runtime/views/outline-views.js';
import type { Change, Ran } from '../runtime/views/views.js';
import { counted } from '../runtime/wording.js';
import { fileNamed, labelIn, useShared } from './context.js';
import { Notice, Table } from './parts/parts.js';
import { valueText } from './wording.js';

const rowsShown = 200;
const changesShown = 8;
/** One row with more values than this reads better down the page. */
const mostAcross = 7;

function Rows({ rows, transaction }: { rows: readonly AnswerRow[]; transaction: TransactionOutline }): VNode {
  const shown = rows.slice(0, rowsShown).map((row) => new Map(Object.entries(row)));
  const columns = [...new Set(shown.flatMap((row) => [...row.keys()]))];
  if (shown.length === 1 && columns.length > mostAcross) {
    return (
      <Table label="The answer" class="upright">
        <tbody>
          {columns.map((name) => (
            <tr key={name}>
              <th scope="row">{labelIn(transaction.columns, name)}</th>
              <td>{valueText(shown[0].get(name))}</td>
            </tr>
          ))}
        </tbody>
      </Table>
    );
  }
  return (
    <Table label="The answer" class="short">
      <thead>
        <tr>
          {columns.map((name) => (
            <th key={name} scope="col">
              {labelIn(transaction.columns, name)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown.map((row, at) => (
          <tr key={at}>
            {columns
              .map((name) => valueText(row.get(name)))
              .map((text, place) => (
                <td key={place} class={text.includes(' ') ? undefined : 'whole'}>
                  {text}
                </td>
              ))}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

export function ChangeList({ changes }: { changes: readonly Change[] }): VNode {
  const { outline, go } = useShared();
  const altered = ({ file, before, record }: Change): string =>
    Object.entries(before)
      .map(([name, was]) => {
        const field = fileNamed(outline, file)?.fields.find((each) => each.name === name);
        return `${field?.label ?? name} ${valueText(was, field) || 'none'} → ${valueText(record.values[name], field) || 'none'}`;
      })
      .join(', ');
  return (
    <ul class="changes" aria-label="What changed">
      {changes.slice(0, changesShown).map((change) => {
        const { file, how, record } = change;
        const keys = how === 'deleted' || fileNamed(outline, file)?.header ? record.keys.slice(0, -1) : record.keys;
        return (
          <li key={record.id}>
            <span class={`badge ${how}`}>{how}</span>
            <button type="button" class="link" onClick={() => go({ panel: 'Records', file, keys })}>
              {labelIn(outline.files, file)} {record.keys.join('/')}
            </button>
            <span>{altered(change)}</span>
          </li>
        );
      })}
      {changes.length > changesShown && <li>and more</li>}
    </ul>
  );
}

export function AnswerView({
  ran: { answer, changes },
  transaction,
}: {
  ran: Ran;
  transaction: TransactionOutline;
}): VNode {
  if (!answer.ok) {
    return (
      <Notice tone={answer.error === 'refused' ? 'wary' : 'bad'}>
        <p>
          <strong>{answer.error === 'refused' ? 'Refused.' : 'Invalid.'}</strong> {answer.message}
        </p>
        {changes.length > 0 && <ChangeList changes={changes} />}
      </Notice>
    );
  }
  const { rows, printed = [] } = answer;
  const cut = rows.length > rowsShown ? `, of which these are the first ${rowsShown}` : '';
  return (
    <Notice tone="good">
      <p>
        <strong>{transaction.books && changes.some(({ how }) => how === 'added') ? 'Booked.' : 'Done.'}</strong>{' '}
        {(rows.length > 1 || changes.length === 0) && `${counted(rows.length, 'row')}${cut}.`}
      </p>
      {rows.length > 0 && <Rows rows={rows} transaction={transaction} />}
      {printed.map(({ report, text }, at) => (
        <pre key={at} class="printed" role="region" aria-label={report} tabIndex={0}>
          {text.replaceAll('\f', '\n')}
        </pre>
      ))}
      {changes.length > 0 && <ChangeList changes={changes} />}
    </Notice>
  );
}
