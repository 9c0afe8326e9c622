/** Real PostgreSQL clusters of the caller's own: each on 127.0.0.1, on a free port, in a temporary folder. */
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { program } from './environment.js';

export interface Cluster {
  readonly port: number;
  /** Makes an empty database, and gives its URL, password included. `clauses` go after CREATE DATABASE's name. */
  database(clauses?: string): Promise<string>;
  /** Kills the server without a checkpoint, as a crash would, and starts it again. */
  crash(): void;
  /** The two halves of `crash`. */
  kill(): void;
  start(): void;
  /** Writes a file in the data folder that only the server can read. */
  writeFile(name: string, text: string): void;
  /** Starts a copy that follows this cluster, and makes every commit here wait for it. */
  addStandby(): Promise<Cluster>;
  /** Makes a standby a primary. */
  promote(): void;
  /** Ends the server and removes its folder. */
  stop(): void;
}

/** Debian keeps the server's programs off the path, in a folder for each version. */
const debian = '/usr/lib/postgresql';
const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
const initdb = program(
  'initdb',
  versions.map((version) => join(debian, version, 'bin')),
);

/** For `describe.skipIf(!hasPostgres)`. */
export const hasPostgres = initdb !== undefined;

/** Without `durable` the server never syncs, which only a power cut could show. Benchmarks must ask for it. */
export function startPostgres({ durable = false } = {}): Promise<Cluster> {
  const password = randomUUID();
  return startCluster(password, durable, (run, folder) => {
    const passwordFile = join(folder, 'password');
    writeServerFile(passwordFile, password);
    const account = ['-U', 'carrel', '--pwfile', passwordFile, '-A', 'scram-sha-256'];
    run('initdb', [...account, '-E', 'UTF8', '--no-locale', '--no-sync']);
  });
}

/** Runs one of the server's programs on the cluster's data folder. */
type Run = (name: string, args: string[]) => void;

async function startCluster(
  password: string,
  durable: boolean,
  fillDataFolder: (run: Run, folder: string) => void,
): Promise<Cluster> {
  if (!initdb) throw new Error('PostgreSQL is not installed');
  const folder = serverFolder();
  const data = join(folder, 'data');
  const run: Run = (name, args) =>
    execFileSync(join(dirname(realpathSync(initdb)), name), ['-D', data, ...args], {
      ...serverAccount(),
      cwd: folder,
      stdio: 'pipe',
    });

  const port = await freePort();
  const settings = `-c listen_addresses=127.0.0.1 -c port=${port} -c unix_socket_directories= -c fsync=${durable}`;
  const start = () => run('pg_ctl', ['start', '--wait', '-l', join(folder, 'log'), '-o', settings]);
  const kill = () => run('pg_ctl', ['stop', '--wait', '-m', 'immediate']);
  const stop = (): void => {
    process.off('exit', stop);
    if (existsSync(join(data, 'postmaster.pid'))) kill();
    rmSync(folder, { recursive: true, force: true });
  };
  process.on('exit', stop);
  fillDataFolder(run, folder);
  start();

  const urlOf = (name: string) => `postgres://carrel:${password}@127.0.0.1:${port}/${name}`;
  const admin = urlOf('postgres');
  let databases = 0;
  return {
    port,
    async database(clauses = '') {
      const name = `library${++databases}`;
      await sql(admin, `CREATE DATABASE ${name} ${clauses}`);
      return urlOf(name);
    },
    crash: () => void (kill(), start()),
    kill,
    start,
    writeFile: (name, text) => writeServerFile(join(data, name), text),
    async addStandby() {
      const source = `${admin}?application_name=standby1`;
      const copying = ['-d', source, '-R', '--create-slot', '--slot=standby1', '--checkpoint=fast', '--no-sync'];
      const standby = await startCluster(password, durable, (run) => run('pg_basebackup', copying));
      await sql(admin, "ALTER SYSTEM SET synchronous_standby_names = 'standby1'");
      await sql(admin, 'SELECT pg_reload_conf()');
      while ((await sql(admin, "SELECT 1 FROM pg_stat_replication WHERE sync_state = 'sync'")).length === 0)
        await sleep(20);
      return standby;
    },
    promote: () => run('pg_ctl', ['promote', '--wait']),
    stop,
  };
}

/** Runs one statement as someone at psql would, and gives its rows with every value as text. */
export async function sql(url: string, text: string): Promise<Record<string, string | null>[]> {
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => String } });
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** A new temporary folder that belongs to {@link serverAccount}. */
export function serverFolder(): string {
  return givenToServer(mkdtempSync(join(tmpdir(), 'carrel-postgres-')));
}

export function writeServerFile(path: string, text: string): void {
  writeFileSync(path, text, { mode: 0o600 });
  givenToServer(path);
}

function givenToServer(path: string): string {
  const owner = serverAccount();
  if (owner) chownSync(path, owner.uid, owner.gid);
  return path;
}

/** The server refuses to run as root. */
export function serverAccount(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('/usr/bin/id', [flag, 'postgres']).toString());
  return { uid: id('-u'), gid: id('-g') };
}

export async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
