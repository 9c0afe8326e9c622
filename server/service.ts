import type { Executor } from '../runtime/transactions/executor.js';
import type { PasswordDesk } from './accounts/password-desk.js';
import type { Backups } from './backups/backups.js';
import type { Gate } from './gate.js';
import type { Health } from './health.js';
import type { LibraryThread } from './library-thread.js';
import type { Log } from './log.js';
import type { DefinitionWatch } from './managing/definition-watch.js';
import type { Places } from './places.js';

/** What the HTTP server and the terminal lines share. */
export interface Service {
  /** Tells what the definition has. Nothing is run with it: that is for `thread`. Read it afresh for each request. */
  executor: Executor;
  readonly definition: DefinitionWatch;
  readonly thread: LibraryThread;
  readonly health: Health;
  /** For the long bodies and messages that are being read or run. */
  readonly longInputs: Places;
  readonly gate: Gate;
  readonly passwords: PasswordDesk;
  readonly log: Log;
  /** A database has backups of its own. */
  readonly isOnDatabase: boolean;
  /** Undefined for a server that has no backup folder. */
  readonly backups: Backups | undefined;
}

/** A port that is being answered. */
export interface Listener {
  readonly port: number;
  /** Takes no more, and resolves once all that was begun has been answered or has run out of time. */
  stop(): Promise<void>;
}
