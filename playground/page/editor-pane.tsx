/** The definition, and under it what the compiler made of it. */
import { editor, Uri } from 'monaco-editor';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { languageId } from '../../language/lsp/monarch.js';
import type { TextSpan } from '../../runtime/scenarios/scenario.js';
import { counted } from '../../runtime/wording.js';
import { tellOfNeighbours } from './monaco.js';
import type { Open, PlaygroundSession } from './session.js';

const problemsListed = 50;

/** Tab indents, until this key makes it move the focus instead. */
const tabKey = navigator.userAgent.includes('Macintosh') ? 'Ctrl+Shift+M' : 'Ctrl+M';
const leavingHint = `To leave the editor, press ${tabKey} and then Tab.`;

const options: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: `Definition. ${leavingHint}`,
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontFamily: "'JetBrains Mono Variable', ui-monospace, monospace",
  fontSize: 12.5,
  lineHeight: 20,
  lineNumbersMinChars: 4,
  lineDecorationsWidth: 0,
  padding: { top: 10, bottom: 10 },
  stickyScroll: { enabled: false },
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  wordWrap: 'on',
  wrappingIndent: 'indent',
  wordBasedSuggestions: 'off',
  colorDecorators: false,
  dropIntoEditor: { enabled: false },
  'semanticHighlighting.enabled': true,
};

function statusOf({ verdict: { applied, running, diagnostics, changes } }: Open): [tone: string, text: string] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) return ['bad', counted(errors, 'error')];
  if (!applied) return ['wary', 'The records do not fit this edit'];
  return ['good', `${running} is running${changes.length > 0 ? `. Records kept: ${changes.join('; ')}` : ''}`];
}

export function EditorPane(props: { session: PlaygroundSession; open: Open; isChecking: boolean }): VNode {
  const { session, open, isChecking } = props;
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<editor.IStandaloneCodeEditor>(null);

  useEffect(() => {
    view.current = editor.create(holder.current!, { ...options, model: null });
    void document.fonts.load(`12px ${options.fontFamily}`).then(editor.remeasureFonts, () => undefined);
    session.editor = { append, reveal };
    return () => {
      session.editor = undefined;
      view.current?.dispose();
    };
  }, []);

  useEffect(() => {
    const model = editor.createModel(open.draft.text, languageId, Uri.file(`/${open.opening}/definition.carrel`));
    const bracketColorizationOptions = { enabled: false, independentColorPoolPerBracketType: false };
    model.updateOptions({ tabSize: 2, insertSpaces: true, bracketColorizationOptions });
    model.onDidChangeContent(() => session.edit({ text: model.getValue() }));
    view.current?.setModel(model);
    return () => model.dispose();
  }, [open.opening]);

  useEffect(() => session.attempt(tellOfNeighbours(open.draft.neighbours)), [open.draft.neighbours]);

  function reveal({ line, column, endLine, endColumn }: TextSpan): void {
    const range = { startLineNumber: line, startColumn: column, endLineNumber: endLine, endColumn };
    view.current?.setSelection(range);
    view.current?.revealRangeInCenterIfOutsideViewport(range);
    view.current?.focus();
  }

  function append(declaration: string): void {
    const model = view.current?.getModel();
    if (!model) return;
    const end = model.getFullModelRange().collapseToEnd();
    const gap = end.endColumn === 1 ? '\n' : '\n\n';
    view.current?.pushUndoStop();
    view.current?.executeEdits('scenario', [{ range: end, text: gap + declaration }]);
    view.current?.pushUndoStop();
    view.current?.revealLinesInCenter(end.endLineNumber, model.getLineCount());
  }

  function run(action: string): void {
    view.current?.focus();
    view.current?.trigger('button', action, undefined);
  }

  const [tone, status] = statusOf(open);
  const { diagnostics } = open.verdict;
  return (
    <section class="editor-pane" aria-label="Definition">
      <div class="pane-head">
        <h2>Definition</h2>
        <p class="leaving">{leavingHint}</p>
        <button type="button" class="plain last" onClick={() => run('editor.action.quickOutline')}>
          Go to…
        </button>
        <button type="button" class="plain" onClick={() => run('editor.action.formatDocument')}>
          Format
        </button>
      </div>
      <div ref={holder} class="editor" />
      {diagnostics.length > 0 && (
        <ul class="problems" aria-label="Problems">
          {diagnostics.slice(0, problemsListed).map((problem, at) => (
            <li key={at} class={problem.severity === 'error' ? 'bad' : 'wary'}>
              <button type="button" onClick={() => reveal(problem)}>
                <b>Line {problem.line}</b> <span>{problem.message}</span>
              </button>
            </li>
          ))}
        </ul>
      )}
      <p class={`status ${tone}`} role="status" aria-label="Status" aria-busy={isChecking} title={status}>
        {status}
      </p>
    </section>
  );
}
