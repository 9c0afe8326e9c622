/** Files of records go into the running system, or one of them starts a new definition. */
import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { dateOrders, decimalMarks } from '../../runtime/exchange/options.js';
import type { DataFile } from '../engine/data-files.js';
import { Notice } from '../../ui/parts/parts.js';
import { messageOf, useAnswer } from '../../ui/parts/use-answer.js';
import { Dialog } from '../../ui/parts/dialog.js';
import { ownProject } from './projects.js';
import type { Open, PlaygroundSession } from './session.js';

/** The readers' messages name the command's flags, so each box carries its flag. */
const readingOptions = [
  { key: 'dateOrder', flag: '--date-order', choices: dateOrders },
  { key: 'decimal', flag: '--decimal', choices: decimalMarks },
  { key: 'encoding', flag: '--encoding' },
  { key: 'sheet', flag: '--sheet' },
  { key: 'heading', flag: '--heading', isNumber: true },
  { key: 'yearsFrom', flag: '--years-from', isNumber: true },
];

type ImportChoices = NonNullable<DataFile['options']>;

function ReadingOptions({
  options,
  onChange,
}: {
  options: ImportChoices;
  onChange(options: ImportChoices): void;
}): VNode {
  const id = useId();
  return (
    <details>
      <summary>How to read it</summary>
      <div class="fields reading-options">
        {readingOptions.map(({ key, flag, choices, isNumber }) => {
          const change = ({ currentTarget: { value } }: { currentTarget: { value: string } }): void =>
            onChange({ ...options, [key]: value === '' ? undefined : isNumber ? Math.floor(Number(value)) : value });
          return (
            <div key={key} class="field">
              <label for={id + key}>{flag}</label>
              {choices ? (
                <select id={id + key} onInput={change}>
                  {['', ...choices].map((choice) => (
                    <option key={choice}>{choice}</option>
                  ))}
                </select>
              ) : (
                <input id={id + key} type={(isNumber ? 'number' : 'text') as 'text'} min={0} onInput={change} />
              )}
            </div>
          );
        })}
      </div>
    </details>
  );
}

interface ImportProps {
  readonly session: PlaygroundSession;
  readonly open: Open;
  readonly files: readonly DataFile[];
  onClose(): void;
}

export function ImportDialog({ session, open, files, onClose }: ImportProps): VNode {
  const [chosen, setChosen] = useState<Record<number, string>>({});
  const [how, setHow] = useState({ replace: false, skipBad: false });
  const [options, setOptions] = useState<ImportChoices>({});
  const [state, setState] = useState<{ busy?: boolean; error?: string; done?: string[] }>({});
  const { value: kinds = [] } = useAnswer('files', async () => (await session.views.outline()).files);
  const targets = files.map(({ name }, at) => {
    const stem = name.replace(/\.[^.]*$/, '').toLowerCase();
    const usual = kinds.find((kind) => kind.name.toLowerCase() === stem) ?? kinds.find(({ booked }) => booked);
    return chosen[at] ?? (usual ?? kinds.at(0))?.name;
  });

  async function trying(work: () => Promise<void>): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    await work().catch((error: unknown) => setState({ error: messageOf(error) }));
  }

  async function store(): Promise<void> {
    const into = files.map((file, at) => ({ ...file, options, into: targets[at] }));
    setState({ done: await session.engine('import', { files: into, ...how }) });
    session.refresh();
  }

  async function startFrom(file: DataFile): Promise<void> {
    const { text, sample } = await session.engine('infer', { ...file, options });
    const draft = { text, neighbours: {}, today: open.draft.today };
    await session.add(ownProject(file.name, `A definition worked out from ${file.name}.`, draft, { sample: [sample] }));
    onClose();
  }

  const tick = (key: keyof typeof how, text: string): VNode => (
    <label class="tick">
      <input type="checkbox" onChange={(event) => setHow({ ...how, [key]: event.currentTarget.checked })} /> {text}
    </label>
  );
  if (state.done) {
    return (
      <Dialog key="done" title="Imported" onClose={onClose}>
        <Notice tone="good">{state.done.join('\n')}</Notice>
        <button type="button" class="primary" onClick={onClose}>
          Done
        </button>
      </Dialog>
    );
  }
  return (
    <Dialog title="Import" onClose={onClose}>
      {files.map(({ name }, at) => (
        <label key={at} class="toolbar">
          <strong class="grow">{name}</strong> into
          <select
            value={targets[at]}
            onChange={(event) => setChosen({ ...chosen, [at]: event.currentTarget.value })}
            disabled={kinds.length === 0}
          >
            {kinds.map((kind) => (
              <option key={kind.name}>{kind.name}</option>
            ))}
          </select>
        </label>
      ))}
      {!open.verdict.running && <Notice tone="wary">Nothing is running yet. Put the definition right first.</Notice>}
      {tick('replace', 'Replace records that have the same key')}
      {tick('skipBad', 'Skip bad rows, and store the rest')}
      <ReadingOptions options={options} onChange={setOptions} />
      {state.error && <Notice tone="bad">{state.error}</Notice>}
      <div class="toolbar" aria-busy={state.busy}>
        {files.length === 1 && (
          <button type="button" onClick={() => trying(() => startFrom(files[0]))}>
            Start a new definition from it
          </button>
        )}
        <button type="button" class="primary last" disabled={kinds.length === 0} onClick={() => trying(store)}>
          Import
        </button>
      </div>
    </Dialog>
  );
}
