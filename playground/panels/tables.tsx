/** What the definition was compiled to, as `carrel tables` prints it. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Section } from '../../runtime/printing/describe-tables.js';
import { InputFlag, InternalFlag, OutputFlag } from '../../runtime/tables/descriptor-rows.js';
import { useLibrary } from '../../ui/shell/library.js';
import { Choice, Notice, Table } from '../../ui/parts/parts.js';
import { useAnswer } from '../../ui/parts/use-answer.js';
import type { CallEngine } from '../workers/remote-engine.js';
import { usePanels } from './workspace.js';

const groups: Record<string, RegExp> = {
  Descriptors: /^(Descriptors|Option flags)/,
  Maps: /maps/,
  Calendars: /^(Delivery|Days|Schedules)/,
  'Codes, orders and reports': /./,
};

const meanings: Record<string, string> = {
  EFILNUM: 'File number',
  EFLDNUM: 'Field number',
  EFLDNAM: 'Name',
  EFLDLNG: 'Length',
  EFLDBIT: 'Bits',
  EINPOP: 'Input flags',
  EOUTOP: 'Output flags',
  EMANOP: 'Internal flags',
  EFLDLOW: 'Least',
  EFLDHI: 'Greatest',
  EINPSPL: 'On input',
  EOUTSPL: 'On output',
  EINTSTR: 'Inner place',
  EFILSTR: 'Start bit',
  EOUTSTR: 'Output place',
};

const flagBytes: Record<string, Record<string, number>> = {
  EINPOP: InputFlag,
  EOUTOP: OutputFlag,
  EMANOP: InternalFlag,
};

function flagsIn(column: string, cell: string | number): string | undefined {
  const flags = Object.entries(flagBytes[column] ?? {}).filter(([, bit]) => parseInt(String(cell), 16) & bit);
  return flags.map(([name]) => name).join(' ') || undefined;
}

function SectionTable({ section: { title, columns, rows } }: { section: Section }): VNode {
  const { outline } = useLibrary();
  const { go } = usePanels();
  const described = /^Descriptors .* of (.+?):/.exec(title)?.[1];
  const kinds = outline.files.filter(({ name, header }) => described && (header ?? name) === described);
  const classes = columns.map((_, at) => (rows.some((row) => typeof row[at] === 'number') ? 'number' : undefined));

  function content(column: string, cell: string | number): VNode | string | number {
    const kind = column === 'EFLDNAM' && kinds.find(({ fields }) => fields.some(({ name }) => name === cell));
    if (!kind) return cell === '-' ? <span class="none">–</span> : cell;
    const show = (): void => go({ panel: 'Bits', file: kind.name, field: String(cell) });
    return (
      <button type="button" class="link" title="Show its bits" onClick={show}>
        {cell}
      </button>
    );
  }

  return (
    <section class="stack tight">
      <h2>{title}</h2>
      <Table label={title} class="descriptors">
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th key={column} scope="col" class={classes[at]}>
                {column}
                {described && <small>{meanings[column]}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, number) => (
            <tr key={number}>
              {row.map((cell, at) => (
                <td key={at} class={classes[at]} title={flagsIn(columns[at], cell)}>
                  {content(columns[at], cell)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </section>
  );
}

export function Tables({ engine }: { engine: CallEngine }): VNode {
  const { value: sections = [], error } = useAnswer(useLibrary().revision, () => engine('tables'));
  const [chosen, setChosen] = useState('');
  const groupOf = ({ title }: Section): string => Object.keys(groups).find((name) => groups[name].test(title))!;
  const present = [...new Set(sections.map(groupOf))];
  const group = present.includes(chosen) ? chosen : present[0];
  return (
    <div class="stack">
      <div class="toolbar">
        <Choice label="Tables" options={present} value={group} onChange={setChosen} />
      </div>
      <p class="quiet">The definition compiles to these tables. They are all that the runtime knows of it.</p>
      {error && <Notice tone="bad">{error}</Notice>}
      {sections
        .filter((section) => groupOf(section) === group)
        .map((section) => (
          <SectionTable key={section.title} section={section} />
        ))}
    </div>
  );
}
