/** Connections. All that is sent goes through {@link Session.send}, which costs one round trip. */
import pg from 'pg';
import { CarrelError } from '../../errors.js';
import { connectionFailure, statementFailure } from './failures.js';

/** Values travel as parameters, apart from the text. */
export type Statement = string | { readonly text: string; readonly values: unknown[] };
export type Rows = unknown[][];

/** Each has its own connections, so that slow reports cannot hold up a booking. */
type Use = 'reading' | 'writing';

const connections: Record<Use, number> = { reading: 10, writing: 4 };
const connectSeconds = 15;
/** Longer than a writer waits for its turn. It catches a line that has gone dead without closing. */
const answerSeconds = 90;

/**
 * Every read should walk a primary key. Left to itself, the planner may sort a small table once for each look-up of a
 * batch, or take longer to compile the batch than to run it. An engine without these settings is left alone.
 */
const planning =
  "SELECT set_config(name, 'off', false) FROM pg_catalog.pg_settings WHERE name IN ('enable_sort', 'jit')";

/** The library leaves the line open when it gives up logging in, as for want of a password, and the process cannot end. */
class Client extends pg.Client {
  override connect(): Promise<pg.Client>;
  override connect(callback: (error: Error) => void): void;
  override connect(callback?: (error: Error) => void): Promise<pg.Client> | void {
    // An error may come before the pool or a session is listening. The next statement then fails with it.
    this.on('error', () => undefined);
    const connecting = super.connect();
    connecting.catch(() => this.connection.stream.destroy());
    if (!callback) return connecting;
    connecting.then(() => (callback as () => void)(), callback);
  }
}

export class Database {
  private readonly pools: Record<Use, pg.Pool>;
  private readonly sessions = new Set<Session>();
  private readonly known = new WeakSet<pg.PoolClient>();
  private closing: Promise<unknown> | undefined;

  /** `place` is what messages call it. */
  constructor(
    url: string,
    readonly place: string,
  ) {
    const pool = (use: Use): pg.Pool =>
      new pg.Pool({
        Client,
        connectionString: url,
        fallback_application_name: 'carrel',
        max: connections[use],
        pipeline: true,
        keepAlive: true,
        keepAliveInitialDelayMillis: 10_000,
        connectionTimeoutMillis: connectSeconds * 1000,
        allowExitOnIdle: true,
        // An idle connection that breaks is dropped from the pool, and nothing was waiting on it.
      }).on('error', () => undefined);
    this.pools = { reading: pool('reading'), writing: pool('writing') };
  }

  /** Takes a connection and sends it its first statements. The caller must end the session. */
  async begin(use: Use, statements: readonly Statement[]): Promise<{ session: Session; answers: Rows[] }> {
    for (;;) {
      const client = await this.connect(use);
      const isNew = !this.known.has(client);
      this.known.add(client);
      const session: Session = new Session(client, this.place, () => this.sessions.delete(session));
      this.sessions.add(session);
      try {
        const answers = await session.send(isNew ? [planning, ...statements] : statements);
        return { session, answers: answers.slice(isNew ? 1 : 0) };
      } catch (error) {
        // A connection may die unnoticed while it lies in the pool.
        const wasStale = !isNew && session.isBroken;
        session.abandon();
        if (!wasStale) throw error;
      }
    }
  }

  /** For statements that may safely be sent twice, and that leave no transaction open. */
  async ask(use: Use, statements: readonly Statement[]): Promise<Rows[]> {
    const { session, answers } = await this.begin(use, statements);
    session.end();
    return answers;
  }

  async close(): Promise<void> {
    this.closing ??= Promise.all(Object.values(this.pools).map((pool) => pool.end()));
    for (const session of this.sessions) void session.rollBack();
    await this.closing;
  }

  private async connect(use: Use): Promise<pg.PoolClient> {
    if (this.closing) throw new CarrelError('storage', `${this.place} has been closed`);
    try {
      return await this.pools[use].connect();
    } catch (error) {
      throw connectionFailure(this.place, error);
    }
  }
}

export class Session {
  private breakage: Error | undefined;
  /** Nothing more may be sent once the transaction is ending: it would run outside of it. */
  private isEnding = false;
  private isOver = false;
  private readonly onError = (error: Error): void => void (this.breakage ??= error);

  constructor(
    private readonly client: pg.PoolClient,
    private readonly place: string,
    private readonly onEnd: () => void,
  ) {
    client.on('error', this.onError);
  }

  get isBroken(): boolean {
    return this.breakage !== undefined;
  }

  /** Sends the statements without waiting between them. A `patient` caller waits for as long as they take. */
  async send(statements: readonly Statement[], { patient = false } = {}): Promise<Rows[]> {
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
    return outcomes.map((outcome) => {
      if (outcome.status === 'fulfilled') return outcome.value.rows;
      if (outcome.reason instanceof pg.DatabaseError && outcome.reason.severity === 'FATAL')
        this.breakage ??= outcome.reason;
      throw statementFailure(this.place, outcome.reason);
    });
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
    else this.client.off('error', this.onError);
    this.client.release(discard);
  }
}
