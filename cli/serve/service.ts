import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { Gate } from './gate.js';
import type { Log } from './log.js';

/** What the HTTP server and the terminal lines share. */
export interface Service {
  readonly library: OpenLibrary;
  readonly gate: Gate;
  readonly log: Log;
}

/** A port that is being answered. */
export interface Listener {
  readonly port: number;
  /** Takes no more, and resolves once all that was begun has been answered or has run out of time. */
  stop(): Promise<void>;
}

/** docs/http.md states these for users. */
export const serverLimits = {
  connections: 2000,
  lines: 500,
  /** Each may sort in 16 MB, and holds a snapshot for as long as its reader takes. */
  reportsAtOnce: 4,
  requestMs: 60_000,
  stalledReaderMs: 60_000,
  answerbackMs: 30_000,
  answerbackCharacters: 200,
  idleLineMs: 30 * 60_000,
  shutdownMs: 10_000,
} as const;
