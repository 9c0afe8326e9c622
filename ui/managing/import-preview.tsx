/** What an import would do: which fields it fills, its first rows, and the rows that it cannot take. */
import type { VNode } from 'preact';
import type { ImportOutcome } from '../../runtime/views/managing.js';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import { Table } from '../parts/parts.js';
import { labelIn } from '../shell/outline.js';
import { importWords as words } from '../words/managing.js';
import { valueText } from '../words/values.js';
import { Lines } from './lines.js';
import { withSettingsNamed } from './reading-choices.js';

const faultsShown = 100;

export interface ImportSubject {
  /** The name of the user's file. */
  readonly input: string;
  readonly file: FileOutline;
  readonly outcome: ImportOutcome;
}

/** Every message starts with the input's name, which the page has said once already. */
export function plainly(message: string, input: string): string {
  const rest = [', ', ': '].some((mark) => message.startsWith(input + mark))
    ? message.slice(input.length + 2)
    : message;
  return withSettingsNamed(rest).replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

export function BadRows({ input, file, outcome: { faults } }: ImportSubject): VNode | null {
  if (faults.length === 0) return null;
  return (
    <section class="stack">
      <h2>{words.badRows}</h2>
      <Table label={words.badRows} class="short faults">
        <thead>
          <tr>
            <th>{words.place}</th>
            <th>{words.field}</th>
            <th>{words.cause}</th>
          </tr>
        </thead>
        <tbody>
          {faults.slice(0, faultsShown).map((fault, at) => {
            const whole = plainly(fault, input);
            const [, place, field = '', cause = whole] = /^(\p{L}+ \d+)(?:, ([^\s:]+))?: (.*)$/su.exec(whole) ?? [];
            return (
              <tr key={at}>
                <td>{place}</td>
                <td>{labelIn(file.fields, field)}</td>
                <td>{cause}</td>
              </tr>
            );
          })}
        </tbody>
      </Table>
      {faults.length > faultsShown && <p class="quiet">{words.firstFaults(faultsShown)}</p>}
    </section>
  );
}

export function ImportNotes({ input, outcome: { notes } }: ImportSubject): VNode | null {
  if (notes.length === 0) return null;
  return (
    <div class="notice wary">
      <Lines title={words.worthChecking} lines={notes.map((note) => plainly(note, input))} />
    </div>
  );
}

export function ImportPreview(subject: ImportSubject): VNode {
  const { file, outcome } = subject;
  const { fields = [], rows = [] } = outcome;
  const filled = file.fields.filter(({ name }) => fields.includes(name));
  const lacking = file.fields.filter((field) => !filled.includes(field) && !field.auto);
  return (
    <>
      <section class="stack">
        <h2>{words.columns}</h2>
        <dl class="card facts">
          <dt>{words.filled}</dt>
          <dd>{fields.map((name) => labelIn(file.fields, name)).join(', ')}</dd>
          {lacking.length > 0 && (
            <>
              <dt>{words.notFilled}</dt>
              <dd>{lacking.map(({ label }) => label).join(', ')}</dd>
            </>
          )}
        </dl>
        <ImportNotes {...subject} />
      </section>
      <BadRows {...subject} />
      {rows.length > 0 && filled.length > 0 && (
        <section class="stack">
          <h2>{words.firstRows}</h2>
          <Table label={words.firstRows} class="sample">
            <thead>
              <tr>
                {filled.map(({ name, label }) => (
                  <th key={name}>{label}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, at) => (
                <tr key={at}>
                  {filled.map((field) => (
                    <td key={field.name} dir="auto">
                      {valueText(row[field.name], field)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </Table>
        </section>
      )}
    </>
  );
}
