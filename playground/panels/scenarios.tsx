/** The definition's scenarios and how they fare, and a way to save what was just tried as another. */
import type { VNode } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { TextSpan } from '../../runtime/scenarios/scenario.js';
import { counted } from '../../runtime/wording.js';
import { useLibrary } from '../../ui/shell/library.js';
import { Notice } from '../../ui/parts/parts.js';
import { messageOf, useAnswer, VisibleContext } from '../../ui/parts/use-answer.js';
import type { ScenarioResult } from '../engine/engine.js';
import type { CallEngine } from '../workers/remote-engine.js';

/** What the panel may do to the definition's editor. */
export interface DefinitionEditor {
  /** Adds a declaration at the end, as an edit that can be undone. */
  append(declaration: string): void;
  reveal(span: TextSpan): void;
}

interface ScenariosProps {
  readonly engine: CallEngine;
  readonly editor: () => DefinitionEditor | undefined;
}

function Result({ result, reveal }: { result: ScenarioResult; reveal: (span: TextSpan) => void }): VNode {
  const { title, span, failures } = result;
  const hasPassed = failures.length === 0;
  return (
    <li>
      <span class={`badge ${hasPassed ? 'added' : 'deleted'}`}>{hasPassed ? 'passed' : 'failed'}</span>{' '}
      <button type="button" class="link" onClick={() => reveal(span)}>
        {title}
      </button>
      {failures.map((failure, at) => (
        <div key={at} class="notice bad">
          <p>
            <button type="button" class="link" onClick={() => reveal(failure.span)}>
              Line {failure.span.line}
            </button>{' '}
            {failure.message}
          </p>
        </div>
      ))}
    </li>
  );
}

function Tried({ engine, editor }: ScenariosProps): VNode {
  const { revision } = useLibrary();
  const isVisible = useContext(VisibleContext);
  const [lines, setLines] = useState<readonly string[]>([]);
  const [title, setTitle] = useState('');
  const [isSaving, setSaving] = useState(false);
  const [warning, setWarning] = useState<string>();
  const warn = (error: unknown): void => setWarning(messageOf(error));
  // A refusal changes no record, so the revision alone would not tell of it.
  useEffect(() => void (isVisible && engine('tried').then(setLines, warn)), [isVisible, revision]);

  async function forget(): Promise<void> {
    await engine('forgetTried');
    setLines([]);
    setTitle('');
  }

  async function save(): Promise<void> {
    setSaving(true);
    try {
      const written = await engine('writeTried', title);
      editor()?.append(written.text);
      setWarning(written.warning);
      await forget();
    } finally {
      setSaving(false);
    }
  }

  function submit(event: Event): void {
    event.preventDefault();
    save().catch(warn);
  }

  return (
    <form class="stack tight" aria-label="What you tried" onSubmit={submit}>
      <h2>What you tried</h2>
      {lines.length === 0 ? (
        <p class="quiet">Do something at the desk, and it can be saved here with its answers.</p>
      ) : (
        <>
          <pre class="tried">{lines.join('\n')}</pre>
          <div class="toolbar">
            <input
              class="scenario-title"
              aria-label="Title of the scenario"
              placeholder="The rule that this shows"
              value={title}
              onInput={(event) => setTitle(event.currentTarget.value)}
            />
            <button type="submit" class="primary" disabled={isSaving}>
              Save as a scenario
            </button>
            <button type="button" disabled={isSaving} onClick={() => void forget().catch(warn)}>
              Clear
            </button>
          </div>
        </>
      )}
      {warning && <Notice tone="wary">{warning}</Notice>}
    </form>
  );
}

export function Scenarios({ engine, editor }: ScenariosProps): VNode {
  const { value: results, error } = useAnswer(useLibrary().revision, () => engine('scenarios'));
  const failed = results?.filter(({ failures }) => failures.length > 0).length ?? 0;
  const all = counted(results?.length ?? 0, 'scenario');
  const summary = failed > 0 ? `${failed} of ${all} failed` : `${all} passed`;
  return (
    <div class="stack">
      <Tried engine={engine} editor={editor} />
      <section class="stack tight">
        <h2>{!results ? 'Scenarios' : results.length === 0 ? 'No scenarios yet' : summary}</h2>
        <p class="quiet">A scenario tests the definition's rules on an empty store. Each runs again as you edit.</p>
        {error && <Notice tone="bad">{error}</Notice>}
        <ul class="scenarios" aria-label="Scenarios">
          {results?.map((result) => (
            <Result key={result.title} result={result} reveal={(span) => editor()?.reveal(span)} />
          ))}
        </ul>
      </section>
    </div>
  );
}
