/** `carrel run`: the same library behind JSON lines, a prompt, a stream of messages, or a deck. */
import { answerJsonLines } from '../../runtime/library/json-lines.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { runBatch } from '../../runtime/terminal/batch.js';
import { transcript, type Exchange } from '../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { print, warn } from '../output.js';
import { openPrinter } from './printer.js';
import { openTape, type Tape } from './tape.js';

export interface RunFlags extends StoreFlags {
  readonly json?: boolean;
  readonly library?: number;
  readonly batch?: boolean;
  readonly printer?: string;
  readonly encoding?: string;
  readonly memory?: number;
}

export async function runAction(definition: string, input: string | undefined, flags: RunFlags): Promise<void> {
  // A mistyped input must not leave a new store behind.
  const tape = await openTape(input, flags.encoding);
  await withLibrary(definition, flags, 'write', async (library) => {
    if (flags.json) return answerJson(library, tape, flags.library);
    const settings = { library: flags.library, printer: await openPrinter(flags.printer, library.tables.system) };
    if (flags.batch) {
      const { invalid, unreadLine } = await runBatch(library, tape.text(), { ...settings, terminal: print });
      if (invalid > 0) process.exitCode = 1;
      return warnOfUnread(tape, unreadLine);
    }
    const session = new TerminalSession(library, settings);
    if (tape.isKeyboard && process.stdout.isTTY) return (await import('./prompt.js')).converse(session, noteInvalid);
    await answerTape(session, tape);
  });
}

async function answerJson(library: OpenLibrary, tape: Tape, number: number | undefined): Promise<void> {
  for await (const answers of answerJsonLines(library, tape.bytes(), number)) {
    if (answers.some((answer) => !answer.ok && answer.error === 'invalid')) process.exitCode = 1;
    await print(answers.map((answer) => `${JSON.stringify(answer)}\n`).join(''));
  }
}

async function answerTape(session: TerminalSession, tape: Tape): Promise<void> {
  const show = async (batches: AsyncIterable<Exchange[]>): Promise<void> => {
    for await (const exchanges of batches) {
      noteInvalid(exchanges);
      await print(transcript(exchanges));
    }
  };
  for await (const piece of tape.text()) {
    await show(session.feed(piece));
    // A pipe may stay open for good. A file is read on only to see whether anything follows its end.
    if (session.ended && (!tape.isFile || session.transmission.unreadLine !== undefined)) break;
  }
  await show(session.finish());
  warnOfUnread(tape, session.transmission.unreadLine);
}

function noteInvalid(exchanges: readonly Exchange[]): void {
  if (exchanges.some(({ status }) => status === 'invalid')) process.exitCode = 1;
}

function warnOfUnread({ name }: Tape, line: number | undefined): void {
  if (line !== undefined) warn(`${name}, line ${line}: this and what follows come after END/, and were not run`);
}
