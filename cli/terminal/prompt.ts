/** The prompt at a real terminal. */
import { createInterface } from 'node:readline';
import { answerText, transcript, type Exchange } from '../../runtime/terminal/exchanges.js';
import { completionsFor, helpFor, hintFor, promptFor } from '../../runtime/terminal/help.js';
import type { TerminalSession } from '../../runtime/terminal/session.js';
import { print } from '../output.js';

const historySize = 500;

/** Ends at `END/`, at Ctrl-D, or at Ctrl-C on an empty line. */
export async function converse(session: TerminalSession, heard: (exchanges: Exchange[]) => void): Promise<void> {
  const { transmission } = session;
  await print(`${transmission.library.tables.system}. Type ? for help, and END/ or Ctrl-D to leave.\n`);
  const keyboard = createInterface({
    input: process.stdin,
    output: process.stdout,
    historySize,
    removeHistoryDuplicates: true,
    completer: (line: string): [string[], string] => {
      const { choices, word } = completionsFor(transmission, line);
      return [choices, word];
    },
  });
  let isOpen = true;
  keyboard.on('close', () => (isOpen = false));
  keyboard.on('SIGINT', () => {
    if (keyboard.line === '') return keyboard.close();
    keyboard.write(null, { ctrl: true, name: 'e' });
    keyboard.write(null, { ctrl: true, name: 'u' });
  });
  // Pasted lines are all on the screen before the first is answered, so their answers need an echo.
  let waiting = 0;
  let pasted = false;
  keyboard.on('line', () => (pasted = ++waiting > 1 || pasted));
  const ask = (): void => {
    keyboard.setPrompt(promptFor(transmission));
    if (isOpen) keyboard.prompt(true);
  };

  try {
    ask();
    for await (const line of keyboard) {
      const { chosen } = transmission;
      const help = helpFor(transmission, line);
      const exchanges = help === undefined ? await session.send(`${line}\n`) : [];
      heard(exchanges);
      const answered = exchanges.filter(({ status }) => status !== 'noted');
      const hint = transmission.chosen !== chosen && answered.length === 0 && !pasted && hintFor(transmission);
      const answers = pasted || answered.length > 1 ? transcript(answered) : answered.map(answerText).join('');
      await print(help ?? (hint ? `${hint}\n` : answers));
      if (session.ended) return;
      if (--waiting > 0) continue;
      pasted = false;
      ask();
    }
    await print('\n');
  } finally {
    keyboard.close();
  }
}
