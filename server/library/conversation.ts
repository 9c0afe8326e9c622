/** The library's end of a terminal line: it is fed text, and gives the answers a few at a time. */
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { transcript, type Exchange } from '../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import type { Result } from '../../runtime/transactions/executor.js';
import type { SubmitOptions } from '../../runtime/transactions/group-commit.js';
import type { Request } from '../../runtime/transactions/procedure.js';
import { may, submitFor, type Caller } from '../grants.js';
import { outcomeOf, type LineRun } from '../log.js';

export class Conversation {
  private readonly session: TerminalSession;
  private unanswered: AsyncGenerator<Exchange[]> | undefined;

  /** The terminal sees only the transactions that its caller may run. `note` hears of each that is. */
  constructor(
    readonly library: OpenLibrary,
    caller: Caller,
    note: (runs: LineRun[]) => void,
  ) {
    const procedures = new Map([...library.executor.procedures].filter(([name]) => may(caller, 'transaction', name)));
    const executor: unknown = Object.create(library.executor, { procedures: { value: procedures } });
    async function submit(requests: readonly Request[], options?: SubmitOptions): Promise<Result[]> {
      const results = await submitFor(library, caller, requests, options).catch((error: unknown) => {
        note(requests.map(({ name }) => ({ name, outcome: 'unavailable' })));
        throw error;
      });
      note(results.map((result, at) => runOf(requests[at], result)));
      return results;
    }
    const seen = Object.create(library, { executor: { value: executor }, submit: { value: submit } }) as OpenLibrary;
    this.session = new TerminalSession(seen, { library: caller.library });
  }

  /** Whether the terminal has sent `END/`. */
  get isEnded(): boolean {
    return this.session.ended;
  }

  /** Nothing is run until its answer is asked for. */
  feed(text: string): void {
    this.unanswered = this.session.feed(text);
  }

  /** As they go down the line. Undefined once every message that was fed has been answered. */
  async nextAnswers(): Promise<string | undefined> {
    const next = await this.unanswered?.next();
    return next && !next.done ? transcript(next.value).replaceAll('\n', '\r\n') : undefined;
  }
}

function runOf({ name }: Request, { answer, interrupted }: Result): LineRun {
  if (!interrupted) return { name, outcome: outcomeOf(answer) };
  const { reason, message } = interrupted;
  return { name, outcome: reason, timeout: reason === 'timeout' ? message : undefined };
}
