import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { echoedLines, printedText, type Exchange } from '../../runtime/terminal/exchanges.js';
import { completionsFor, helpFor, hintFor, promptFor } from '../../runtime/terminal/help.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import { watchChanges } from '../../runtime/views/changes.js';
import type { Change } from '../../runtime/views/views.js';

/** A message, and what was printed after it. */
export interface Printed {
  readonly message: string;
  readonly answer: string;
  readonly status: Exchange['status'] | 'help' | 'printer';
}

export interface TypedMessage {
  readonly printed: readonly Printed[];
  readonly changes: readonly Change[];
}

function printedFor(exchange: Exchange): Printed {
  const { message, status } = exchange;
  const answer = `${echoedLines(exchange).join('\n').slice(message.length)}\n${printedText(exchange)}`;
  return { message, status, answer: answer.replaceAll('\f', '\n').trimEnd() };
}

/** A terminal that stays connected: after `END/` the next message starts a new transmission. */
export class Terminal {
  private session: TerminalSession;
  private readonly printer: Printed[] = [];

  constructor(
    private readonly library: OpenLibrary,
    private readonly number: number | undefined,
  ) {
    this.session = this.connect();
  }

  private connect(): TerminalSession {
    const printer = (text: string): void => void this.printer.push({ message: '', answer: text, status: 'printer' });
    return new TerminalSession(this.library, { library: this.number, printer });
  }

  async type(text: string): Promise<TypedMessage> {
    const help = helpFor(this.session.transmission, text);
    if (help !== undefined) {
      return { printed: [{ message: text, answer: `\n${help.trimEnd()}`, status: 'help' }], changes: [] };
    }
    const { result, changes } = await watchChanges(this.library, async () => {
      const exchanges = await this.session.send(text);
      return { exchanges, touched: exchanges.flatMap(({ touched = [] }) => touched) };
    });
    if (this.session.ended) this.session = this.connect();
    return { printed: [...result.exchanges.map(printedFor), ...this.printer.splice(0)], changes };
  }

  prompt(): { prompt: string; hint?: string } {
    const { transmission } = this.session;
    return { prompt: promptFor(transmission), hint: hintFor(transmission) };
  }

  complete(line: string): { word: string; choices: string[] } {
    return completionsFor(this.session.transmission, line);
  }
}
