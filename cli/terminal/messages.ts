/** Answers terminal messages: at a prompt, from a stream, or as a batch. */
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { runBatch } from '../../runtime/terminal/batch.js';
import { transcript, type Exchange } from '../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import { print, warn } from '../output.js';
import { openPrinter } from './printer.js';
import type { MessageInput } from './message-input.js';

export interface MessageFlags {
  readonly library?: number;
  readonly batch?: boolean;
  readonly printer?: string;
}

export async function answerMessages(library: OpenLibrary, tape: MessageInput, flags: MessageFlags): Promise<void> {
  const settings = { library: flags.library, printer: await openPrinter(flags.printer, library.tables.system) };
  if (flags.batch) {
    const { invalid, unreadLine } = await runBatch(library, tape.text(), { ...settings, terminal: print });
    if (invalid > 0) process.exitCode = 1;
    return warnOfUnread(tape, unreadLine);
  }
  const session = new TerminalSession(library, settings);
  if (tape.isKeyboard && process.stdout.isTTY) return (await import('./prompt.js')).converse(session, noteInvalid);
  await answerTape(session, tape);
}

async function answerTape(session: TerminalSession, tape: MessageInput): Promise<void> {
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

function warnOfUnread({ name }: MessageInput, line: number | undefined): void {
  if (line !== undefined) warn(`${name}, line ${line}: this and what follows come after END/, and were not run`);
}
