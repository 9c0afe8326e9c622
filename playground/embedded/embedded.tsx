/** The page of the VS Code extension's preview: the playground's engine and panels, with the editor left to VS Code. */
import { render, type VNode } from 'preact';
import type {
  FromPreview,
  PreviewSource,
  Sample,
  PreviewSubject,
  ToPreview,
} from '../../language/lsp/preview-messages.js';
import { isoDate, localToday } from '../../runtime/values/dates.js';
import { PlaygroundEngine, type DataChoice, type ApplyResult } from '../engine/engine.js';
import { Bits } from '../panels/bits.js';
import { Tables } from '../panels/tables.js';
import { Terminal } from '../panels/terminal.js';
import { Workspace, type WorkspaceStart } from '../panels/workspace.js';
import { Empty, Notice } from '../../ui/parts/parts.js';
import { messageOf } from '../../ui/parts/use-answer.js';
import { addresses } from '../../ui/shell/addresses.js';
import { remoteViews } from '../../ui/shell/remote-views.js';
import type { CallEngine } from '../workers/remote-engine.js';
import './embedded.css';

declare function acquireVsCodeApi(): { postMessage(message: FromPreview): void };

interface EmbeddedState {
  readonly source?: PreviewSource;
  readonly sample?: Sample;
  readonly subject?: PreviewSubject;
  readonly verdict?: ApplyResult;
  readonly today?: string;
  readonly failure?: string;
  readonly revision: number;
  /** Counts the times that the editor has asked for a subject. Each opens the panels afresh. */
  readonly visits: number;
}

const host = acquireVsCodeApi();
const running = new PlaygroundEngine();
let state: EmbeddedState = { revision: 0, visits: 0 };
let latest: Promise<unknown> = Promise.resolve();

/** The engine takes one call at a time. */
const engine: CallEngine = (method, ...[argument]) => {
  const call = (): unknown => (running[method] as (argument: unknown) => unknown).call(running, argument);
  return (latest = latest.then(call, call)) as Promise<never>;
};
const views = remoteViews((method, argument) => engine('view', { method, argument }));

function update(changes: Partial<EmbeddedState>): void {
  state = { ...state, ...changes };
  render(<Page {...state} />, document.getElementById('page')!);
}

function attempt(work: Promise<Partial<EmbeddedState>>): void {
  work.then(
    (changes) => update({ ...changes, failure: undefined, revision: state.revision + 1 }),
    (error: unknown) => update({ failure: messageOf(error) }),
  );
}

function define(source: PreviewSource, data: DataChoice): void {
  attempt(engine('define', { source, data }).then((verdict) => ({ source, verdict })));
}

function receive(message: ToPreview): void {
  if (message.kind === 'show') update({ subject: message.subject, visits: state.visits + 1 });
  else if (message.kind === 'edit') define(message.source, 'keep');
  else if (message.kind === 'open') {
    const { source, sample } = message;
    const { today = isoDate(localToday()), library, files } = sample;
    const opened = engine('open', { project: 'preview', today, library, sample: files, source });
    attempt(opened.then((verdict) => ({ source, sample, today, verdict })));
  }
}

function startAt({ command, name }: PreviewSubject): WorkspaceStart {
  if (command === 'carrel.showTables') return { panel: 'Tables' };
  if (command === 'carrel.previewReport') return { page: name ? addresses.report(name) : addresses.reports };
  if (!name) return {};
  return { page: command === 'carrel.browseRecords' ? addresses.table(name) : addresses.task(name) };
}

function Panels({ sample, subject, revision }: EmbeddedState & { sample: Sample }): VNode {
  const panels = [
    { name: 'Terminal', content: <Terminal engine={engine} /> },
    { name: 'Tables', content: <Tables engine={engine} /> },
    { name: 'Bits', content: <Bits engine={engine} /> },
  ];
  return (
    <Workspace
      views={views}
      panels={panels}
      presets={sample.reports}
      revision={revision}
      start={subject && startAt(subject)}
    />
  );
}

function Unapplied({ verdict, source }: { verdict: ApplyResult; source: PreviewSource }): VNode {
  const { obstacle, diagnostics, running } = verdict;
  const error = diagnostics.find(({ severity }) => severity === 'error');
  return (
    <Notice tone={obstacle ? 'wary' : 'bad'}>
      <p>
        <strong>{obstacle ? 'The records do not fit this edit.' : 'The definition has errors.'}</strong>{' '}
        {running && 'The last good one is still running.'}
      </p>
      <p>{obstacle?.message ?? (error && `Line ${error.line}: ${error.message}`)}</p>
      {obstacle?.canDrop && (
        <button type="button" onClick={() => define(source, 'drop')}>
          Apply, and drop those values
        </button>
      )}
    </Notice>
  );
}

function Page(shown: EmbeddedState): VNode {
  const { source, sample, verdict, today, failure, visits } = shown;
  if (!source || !sample || !verdict) return <Empty title={failure ?? 'Starting…'} />;
  const warnings = [...sample.warnings, ...verdict.warnings];
  const setToday = (day: string): void => attempt(engine('setToday', day).then(() => ({ today: day })));
  return (
    <>
      <header>
        <h1>{verdict.running}</h1>
        <p class="quiet">
          {sample.folder ? `On a copy of ${sample.folder}/` : 'No sample/ folder, so it starts empty'}
        </p>
        <label>
          Today{' '}
          <input type="date" value={today} onChange={({ currentTarget: { value } }) => value && setToday(value)} />
        </label>
        <button type="button" onClick={() => host.postMessage({ kind: 'restart' })}>
          Start again
        </button>
      </header>
      {verdict.running ? <Panels key={visits} {...shown} sample={sample} /> : <Empty title="Nothing is running yet" />}
      {warnings.length > 0 && <Notice tone="wary">{warnings.join('\n')}</Notice>}
      {!verdict.applied && <Unapplied verdict={verdict} source={source} />}
      {failure && <Notice tone="bad">{failure}</Notice>}
    </>
  );
}

addEventListener('message', ({ data }: MessageEvent<ToPreview>) => receive(data));
update({});
host.postMessage({ kind: 'start' });
