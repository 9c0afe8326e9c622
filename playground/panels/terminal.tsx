/** Typed messages and their answers, on a roll as a Teletype would have them. */
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Printed } from '../engine/terminal.js';
import { useLibrary } from '../../ui/shell/library.js';
import { messageOf, useAnswer } from '../../ui/parts/use-answer.js';
import type { CallEngine } from '../workers/remote-engine.js';

const mostOnRoll = 2000;

function commonStart([first, ...others]: readonly string[]): string {
  let start = first;
  for (const other of others) while (!other.startsWith(start)) start = start.slice(0, -1);
  return start;
}

export function Terminal({ engine, script }: { engine: CallEngine; script?: string }): VNode {
  const { revision, noteChanges } = useLibrary();
  const [roll, setRoll] = useState<readonly Printed[]>([]);
  const [line, setLine] = useState('');
  const [choices, setChoices] = useState<readonly string[]>([]);
  const history = useRef({ lines: [] as string[], at: 0 }).current;
  const screen = useRef<HTMLDivElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const { prompt = '', hint } = useAnswer(revision, () => engine('prompt')).value ?? {};
  useLayoutEffect(() => screen.current?.scrollTo(0, screen.current.scrollHeight), [roll, hint, choices]);

  async function send(text: string): Promise<void> {
    setLine('');
    setChoices([]);
    input.current?.focus();
    const { printed, changes } = await engine('type', text).catch((error: unknown) => ({
      printed: [{ message: text, answer: ` ${messageOf(error)}`, status: 'invalid' as const }],
      changes: [],
    }));
    setRoll((earlier) => [...earlier, ...printed].slice(-mostOnRoll));
    noteChanges(changes);
  }

  async function complete(): Promise<void> {
    const { word, choices: found } = await engine('complete', line);
    const start = found.length > 0 ? commonStart(found) : '';
    if (start.length >= word.length) setLine(line.slice(0, line.length - word.length) + start);
    setChoices(found.length > 1 ? found : []);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    const { key, shiftKey, isComposing } = event;
    if (key === 'Enter' && !isComposing && line.trim() !== '') {
      history.at = history.lines.push(line);
      void send(line);
    } else if (key === 'ArrowUp' || key === 'ArrowDown') {
      history.at = Math.min(Math.max(history.at + (key === 'ArrowUp' ? -1 : 1), 0), history.lines.length);
      setLine(history.lines[history.at] ?? '');
    } else if (key === 'Tab' && !shiftKey && line !== '') {
      // On an empty line Tab moves on as usual, so the keyboard is never trapped here.
      void complete();
    } else return;
    event.preventDefault();
  }

  /** A box of one line would run the messages together. */
  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text') ?? '';
    if (!text.trim().includes('\n')) return;
    event.preventDefault();
    void send(line + text);
  }

  return (
    <div class="stack filling">
      <div class="toolbar">
        {script && (
          <button type="button" onClick={() => send(script)}>
            Run the example’s messages
          </button>
        )}
        <button type="button" onClick={() => send('?')}>
          Help
        </button>
        <button type="button" class="last" disabled={roll.length === 0} onClick={() => setRoll([])}>
          Clear
        </button>
      </div>
      <div ref={screen} class="screen" onClick={() => getSelection()?.isCollapsed && input.current?.focus()}>
        <div role="log" aria-label="Messages and answers">
          {roll.map(({ message, answer, status }, at) => (
            <pre key={at} data-status={message.startsWith('*') ? 'comment' : status}>
              {message}
              <span>{answer}</span>
            </pre>
          ))}
        </div>
        <div class="line">
          <span>{prompt}</span>
          <input
            ref={input}
            aria-label="Message"
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            value={line}
            onInput={(event) => setLine(event.currentTarget.value)}
            onKeyDown={onKeyDown}
            onPaste={onPaste}
          />
        </div>
        <p>{choices.join('  ') || (hint ?? 'Type @ and a transaction to choose it, or ? for help. Tab completes.')}</p>
      </div>
    </div>
  );
}
