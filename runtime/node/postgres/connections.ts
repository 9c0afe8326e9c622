/** Finds a connection: to the first of the URL's hosts that answers and is of the kind wanted, with or without TLS. */
import pg from 'pg';
import pgpass from 'pgpass';
import { badOption, readAddress, type Address, type DatabaseHost } from './address.js';
import { connectionFailure, isBusy, isCertificateFailure, isUnreachable, type FailedAttempt } from './failures.js';
import { TlsSettings, type Transport } from './tls.js';

/** Each has its own connections, so that slow reports cannot hold up a booking. */
export type ConnectionPurpose = 'reading' | 'writing';

const poolSizes: Record<ConnectionPurpose, number> = { reading: 10, writing: 4 };
/** How long to wait for a host to answer, unless the URL says, and at least how long for a connection to come free. */
const waitSeconds = 15;

const isReadOnly = "current_setting('transaction_read_only')::boolean";
/** For each kind of host that can be asked for: a condition that it meets, and what to say of one that does not. */
const hostKinds = {
  any: undefined,
  'read-write': { condition: `NOT ${isReadOnly}`, otherwise: 'it is read-only' },
  'read-only': { condition: isReadOnly, otherwise: 'it is not read-only' },
  primary: { condition: 'NOT pg_is_in_recovery()', otherwise: 'it is a standby' },
  standby: { condition: 'pg_is_in_recovery()', otherwise: 'it is not a standby' },
};
type HostKind = keyof typeof hostKinds;

class WrongKindOfHost extends Error {}

/** A host, with the ways to reach it in the order that they are tried. */
interface ConnectionTarget {
  readonly host: DatabaseHost;
  readonly routes: readonly Route[];
}

/** One way to reach a target. A pool has no connections until it is asked for one. */
interface Route {
  readonly transport: Transport;
  readonly pools: Record<ConnectionPurpose, pg.Pool>;
}

interface ClientConfig extends pg.ClientConfig {
  readonly hostWaitMillis?: number;
}

class Client extends pg.Client {
  /**
   * The pool would use one limit both for a host to answer and for a connection to come free. It hides the password
   * from a spread.
   */
  constructor(config: ClientConfig = {}) {
    super({ ...config, password: config.password, connectionTimeoutMillis: config.hostWaitMillis });
  }

  /** The library leaves the line open when it gives up logging in, as for want of a password, and the process cannot end. */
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

export class Connections {
  private readonly address: Address;
  private readonly tls: TlsSettings;
  private readonly warned = new Set<string>();
  /** The one that last gave a connection is first, so that a dead host is not waited for again and again. */
  private targets: readonly ConnectionTarget[];

  constructor(
    url: string,
    private readonly place: string,
    private readonly warn: (message: string) => void,
  ) {
    this.address = readAddress(url, place);
    this.tls = new TlsSettings(this.address.options, (message) => this.warnOnce(message));
    this.targets = this.kindsWanted().flatMap((kind) => this.address.hosts.map((host) => this.target(host, kind)));
  }

  async take(use: ConnectionPurpose): Promise<pg.PoolClient> {
    const failures: FailedAttempt[] = [];
    for (const target of this.targets) {
      const client = await this.takeFrom(target, use, failures);
      if (!client) continue;
      this.targets = [target, ...this.targets.filter((other) => other !== target)];
      return client;
    }
    throw connectionFailure(this.place, failures);
  }

  /** Resolves once every connection has been given back. */
  async close(): Promise<void> {
    const pools = this.targets.flatMap(({ routes }) => routes).flatMap((route) => Object.values(route.pools));
    await Promise.all(pools.map((pool) => pool.end()));
  }

  /** Adds to `failures` whatever it tries in vain. */
  private async takeFrom(
    target: ConnectionTarget,
    use: ConnectionPurpose,
    failures: FailedAttempt[],
  ): Promise<pg.PoolClient | undefined> {
    const { host, routes } = target;
    const inUse = routes.filter(({ pools }) => pools[use].totalCount > 0);
    let distrust: Error | undefined;
    for (const { transport, pools } of new Set([...inUse, ...routes])) {
      const pool = pools[use];
      try {
        if (transport === 'tls' && pool.idleCount === 0) pool.options.ssl = this.tls.connectionOptions();
        const client = await pool.connect();
        if (distrust) this.warnOnce(`${this.place} is used without TLS, since TLS failed: ${distrust.message}`);
        return client;
      } catch (error) {
        const failure = { host, error: error as Error };
        if (isBusy(failure.error)) throw connectionFailure(this.place, [failure]);
        failures.push(failure);
        if (error instanceof WrongKindOfHost || isUnreachable(failure.error)) break;
        if (isCertificateFailure(failure.error)) distrust = failure.error;
      }
    }
    return undefined;
  }

  /** Given several hosts and no kind, psql takes any. Carrel would then fail to write whenever a standby came first. */
  private kindsWanted(): HostKind[] {
    const { hosts, options } = this.address;
    const wanted = options.target_session_attrs ?? (hosts.length > 1 ? 'primary' : 'any');
    if (wanted === 'prefer-standby') return ['standby', 'any'];
    if (Object.hasOwn(hostKinds, wanted)) return [wanted as HostKind];
    const kinds = `${Object.keys(hostKinds).join(', ')} or prefer-standby`;
    throw badOption(this.place, `target_session_attrs is "${wanted}", and must be ${kinds}`);
  }

  private target(host: DatabaseHost, kind: HostKind): ConnectionTarget {
    const routes = this.tls.transportsTo(host).map((transport) => {
      const config = this.poolConfig(host, kind, transport);
      // An idle connection that breaks is dropped from the pool, and nothing was waiting on it.
      const pool = (use: ConnectionPurpose): pg.Pool =>
        new pg.Pool({ ...config, max: poolSizes[use] }).on('error', () => undefined);
      return { transport, pools: { reading: pool('reading'), writing: pool('writing') } };
    });
    return { host, routes };
  }

  private poolConfig(host: DatabaseHost, kind: HostKind, transport: Transport): pg.PoolConfig & ClientConfig {
    const { login, options } = this.address;
    const hostWaitSeconds = Number(options.connect_timeout) > 0 ? Number(options.connect_timeout) : waitSeconds;
    return {
      fallback_application_name: 'carrel',
      ...login,
      Client,
      host: host.name,
      port: host.port,
      password: login.password || process.env.PGPASSWORD || (passwordFromFile as pg.ClientConfig['password']),
      ssl: transport === 'tls',
      sslnegotiation: transport === 'tls' && options.sslnegotiation === 'direct' ? 'direct' : 'postgres',
      pipeline: true,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      hostWaitMillis: hostWaitSeconds * 1000,
      connectionTimeoutMillis: Math.max(hostWaitSeconds, waitSeconds) * 1000,
      allowExitOnIdle: true,
      onConnect: (client) => checkKind(client, kind, hostWaitSeconds),
    };
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.warn(message);
    this.warned.add(message);
  }
}

async function checkKind(client: pg.ClientBase, kind: HostKind, seconds: number): Promise<void> {
  const test = hostKinds[kind];
  if (!test) return;
  const { stream } = (client as pg.Client).connection;
  const timer = setTimeout(() => stream.destroy(new Error('timeout expired')), seconds * 1000);
  try {
    const { rows } = await client.query<{ fits: boolean }>(`SELECT ${test.condition} AS fits`);
    if (!rows[0].fits) throw new WrongKindOfHost(test.otherwise);
  } finally {
    clearTimeout(timer);
  }
}

/** The client library would look there itself, but prints a warning when it does. */
function passwordFromFile(connection: Parameters<typeof pgpass>[0]): Promise<string | undefined> {
  return new Promise((resolve) => pgpass(connection, resolve));
}
