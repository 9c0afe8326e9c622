/** Who ran what: a line of JSON each. It holds no inputs, so it never says who borrowed what. */
import { CarrelError } from '../runtime/errors.js';
import type { Answer } from '../runtime/transactions/answers.js';
import { Interrupted } from '../runtime/watch.js';
import type { Writable } from 'node:stream';

/** How to reach whoever runs the server. */
export interface Operator {
  readonly log: Writable;
  say(message: string): void;
  warn(message: string): void;
}

interface LogEntry {
  readonly via: 'http' | 'line' | 'daily';
  readonly from?: string;
  /** The name of an account or token or, on a server without those, what a terminal calls itself. */
  readonly who?: string;
  readonly library?: number;
  /** `run Book`, `file Items`, `report Catalogue`, or for what got no further its method and path. */
  readonly what: string;
  readonly outcome: string;
}

/** Who is at the other end of a terminal line. */
export type LineEnd = Pick<LogEntry, 'from' | 'who' | 'library'>;

/** A transaction that a terminal ran. */
export interface LineRun {
  readonly name: string;
  readonly outcome: string;
  /** Where it reached the time limit, the words for that. */
  readonly timeout?: string;
}

/** The desk must stay open, and within its memory, even when nothing reads its log. */
const mostUnreadBytes = 16 * 2 ** 20;
const mostCharacters = 200;

export type LoggedOutcome = 'ok' | 'refused' | 'invalid';

export function outcomeOf(answer: Answer): LoggedOutcome {
  return answer.ok ? 'ok' : answer.error;
}

export class Log {
  private unwritten = '';
  private hasWarned = false;
  private lastFailure = { text: '', atMs: 0 };

  constructor(private readonly operator: Operator) {
    operator.log.on('error', () => this.warnOfLoss());
  }

  /** The entries of one turn of the event loop share a write. */
  note(entry: LogEntry): void {
    if (this.unwritten === '') setImmediate(() => this.flush());
    const what = entry.what.slice(0, mostCharacters).replace(/\p{Cc}/gu, ' ');
    this.unwritten += `${JSON.stringify({ time: new Date().toISOString(), ...entry, what })}\n`;
  }

  noteLineRuns(end: LineEnd, runs: readonly LineRun[]): void {
    for (const { name, outcome, timeout } of runs) {
      this.note({ via: 'line', ...end, what: `run ${name}`, outcome });
      if (timeout) this.failure(new Interrupted('timeout', timeout));
    }
  }

  /** Tells whoever runs the server. A failure that many requests meet is told once a minute. */
  failure(error: unknown): void {
    const isForeseen = error instanceof CarrelError || error instanceof Interrupted;
    const text = isForeseen ? error.message : String((error as Error)?.stack ?? error);
    if (text === this.lastFailure.text && Date.now() - this.lastFailure.atMs < 60_000) return;
    this.lastFailure = { text, atMs: Date.now() };
    this.operator.say(text);
  }

  private flush(): void {
    if (this.operator.log.writableLength > mostUnreadBytes) this.warnOfLoss();
    else this.operator.log.write(this.unwritten);
    this.unwritten = '';
  }

  private warnOfLoss(): void {
    if (!this.hasWarned) this.operator.warn('standard output is not taking the log, so some of it is being lost');
    this.hasWarned = true;
  }
}
