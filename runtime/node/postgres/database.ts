/**
 * Sessions with the database. All that is sent goes through {@link SqlSession.send}, which costs one round trip.
 *
 * A pooler may give each transaction another backend, and hand that backend to a stranger afterwards. So every setting
 * is local to its transaction, no statement is prepared by name, and a trip never goes on past the end of a transaction.
 */
import type pg from 'pg';
import { CarrelError } from '../../errors.js';
import { Connections, type ConnectionPurpose } from './connections.js';
import { endsConnection, statementFailure } from './failures.js';

/** Values travel as parameters, apart from the text. */
export type SqlStatement = string | { readonly text: string; readonly values: unknown[] };
export type Rows = unknown[][];

/** Longer than a writer waits for its turn. It catches a line that has gone dead without closing. */
const answerSeconds = 90;

/**
 * Every read should walk a primary key. Left to itself, the planner may sort a small table once for each look-up of a
 * batch, or take longer to compile the batch than to run it. The time limits would cut off an import, or an export that
 * waits for whoever is reading it. Carrel has limits of its own.
 */
const turnedOff = [
  'enable_sort',
  'jit',
  'statement_timeout',
  'transaction_timeout',
  'idle_in_transaction_session_timeout',
];
/** An engine that lacks a setting is left alone. */
const turningOff = `SELECT set_config(name, '0', true) FROM unnest('{${turnedOff.join(',')}}'::text[]) AS name
  WHERE current_setting(name, true) IS NOT NULL`;

const characteristics = {
  snapshot: 'ISOLATION LEVEL REPEATABLE READ READ ONLY',
  change: 'ISOLATION LEVEL READ COMMITTED',
};

/** Starts a transaction with Carrel's settings. Warnings are let through, since {@link SqlSession} listens for one. */
export function beginning(kind: keyof typeof characteristics = 'change'): string {
  return `BEGIN ${characteristics[kind]}; SET LOCAL client_min_messages = warning; ${turningOff}`;
}

/** Leaves a session's transaction for one that can write. As one statement, it keeps its backend even behind a pooler. */
export const beginningAgain = `ROLLBACK; ${beginning()}`;

export class Database {
  private readonly connections: Connections;
  private readonly sessions = new Set<SqlSession>();
  private readonly known = new WeakSet<pg.PoolClient>();
  private closing: Promise<unknown> | undefined;

  /** `place` is what messages call it. */
  constructor(
    url: string,
    readonly place: string,
    readonly warn: (message: string) => void,
  ) {
    this.connections = new Connections(url, place, warn);
  }

  /** Takes a connection and sends it its first statements. The caller must end the session. */
  async begin(
    use: ConnectionPurpose,
    statements: readonly SqlStatement[],
  ): Promise<{ session: SqlSession; answers: Rows[] }> {
    for (;;) {
      const client = await this.connect(use);
      const isNew = !this.known.has(client);
      this.known.add(client);
      const session: SqlSession = new SqlSession(client, this.place, () => this.sessions.delete(session));
      this.sessions.add(session);
      try {
        return { session, answers: await session.send(statements) };
      } catch (error) {
        // A connection may die unnoticed while it lies in the pool.
        const wasStale = !isNew && session.isBroken;
        session.abandon();
        if (!wasStale) throw error;
      }
    }
  }

  /** For statements that may safely be sent twice, and that leave no transaction open. */
  async ask(use: ConnectionPurpose, statements: readonly SqlStatement[]): Promise<Rows[]> {
    const { session, answers } = await this.begin(use, statements);
    session.end();
    return answers;
  }

  async close(): Promise<void> {
    this.closing ??= this.connections.close();
    for (const session of this.sessions) void session.rollBack();
    await this.closing;
  }

  private async connect(use: ConnectionPurpose): Promise<pg.PoolClient> {
    if (this.closing) throw new CarrelError('storage', `${this.place} has been closed`);
    return this.connections.take(use);
  }
}

export class SqlSession {
  private breakage: Error | undefined;
  /** Nothing more may be sent once the transaction is ending: it would run outside of it. */
  private isEnding = false;
  private isOver = false;
  private readonly onError = (error: Error): void => void (this.breakage ??= error);
  /** A commit whose wait for the synchronous standby is cancelled reports success, with only a warning. */
  private isUnconfirmed = false;
  private readonly onNotice = ({ routine }: { routine?: string }): void => {
    if (routine === 'SyncRepWaitForLSN') this.isUnconfirmed = true;
  };

  constructor(
    private readonly client: pg.PoolClient,
    private readonly place: string,
    private readonly onEnd: () => void,
  ) {
    client.on('error', this.onError).on('notice', this.onNotice);
  }

  get isBroken(): boolean {
    return this.breakage !== undefined;
  }

  /** Sends the statements without waiting between them. A `patient` caller waits for as long as they take. */
  async send(statements: readonly SqlStatement[], { patient = false } = {}): Promise<Rows[]> {
    if (this.breakage) throw statementFailure(this.place, this.breakage);
    if (this.isEnding) throw new CarrelError('storage', `${this.place} has been closed`);
    const { stream } = this.client.connection;
    const timer = patient
      ? undefined
      : setTimeout(() => stream.destroy(new Error(`it gave no answer in ${answerSeconds} s`)), answerSeconds * 1000);
    stream.cork();
    const sent = statements.map((each) =>
      this.client.query({ ...(typeof each === 'string' ? { text: each } : each), rowMode: 'array' }),
    );
    stream.uncork();
    const outcomes = await Promise.allSettled(sent);
    clearTimeout(timer);
    if (this.isUnconfirmed) throw new CarrelError('storage', `The standby of ${this.place} did not confirm the commit`);
    return outcomes.map((outcome) => {
      // A text of several commands has several results, and none that is wanted.
      if (outcome.status === 'fulfilled') return Array.isArray(outcome.value) ? [] : outcome.value.rows;
      if (endsConnection(outcome.reason)) this.breakage ??= outcome.reason as Error;
      throw statementFailure(this.place, outcome.reason);
    });
  }

  /** False behind a pooler, which makes up the process id that it gives at login. */
  async hasOwnBackend(): Promise<boolean> {
    const [[[processId]]] = await this.send(['SELECT pg_backend_pid()']);
    return 'processID' in this.client && this.client.processID === processId;
  }

  /** Gives back a connection that is in no transaction. */
  end(): void {
    this.finish(false);
  }

  /** Nobody need wait for this: if it fails, the connection is closed, which has the same effect. */
  rollBack(): Promise<void> {
    if (this.isEnding) return Promise.resolve();
    const sent = this.send(['ROLLBACK']);
    this.isEnding = true;
    return sent.then(
      () => this.end(),
      () => this.abandon(),
    );
  }

  abandon(): void {
    this.finish(true);
  }

  private finish(discard: boolean): void {
    if (this.isOver) return;
    this.isEnding = this.isOver = true;
    this.onEnd();
    if (discard) this.client.connection.stream.destroy();
    else this.client.off('error', this.onError).off('notice', this.onNotice);
    this.client.release(discard);
  }
}
