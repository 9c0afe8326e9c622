/** A real PostgreSQL cluster of the caller's own: on 127.0.0.1, on a free port, in a temporary folder. */
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { program } from './environment.js';

export interface Cluster {
  readonly port: number;
  /** Makes an empty database, and gives its URL, password included. `clauses` go after CREATE DATABASE's name. */
  database(clauses?: string): Promise<string>;
  /** Kills the server without a checkpoint, as a crash would, and starts it again. */
  crash(): void;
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
export async function startPostgres({ durable = false } = {}): Promise<Cluster> {
  if (!initdb) throw new Error('PostgreSQL is not installed');
  const folder = mkdtempSync(join(tmpdir(), 'carrel-postgres-'));
  const [data, passwordFile, password] = [join(folder, 'data'), join(folder, 'password'), randomUUID()];
  writeFileSync(passwordFile, password);
  const owner = serverAccount();
  if (owner) for (const path of [folder, passwordFile]) chownSync(path, owner.uid, owner.gid);
  const run = (name: string, args: string[]) =>
    execFileSync(join(dirname(initdb), name), ['-D', data, ...args], { ...owner, cwd: folder, stdio: 'pipe' });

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
  const account = ['-U', 'carrel', '--pwfile', passwordFile, '-A', 'scram-sha-256'];
  run('initdb', [...account, '-E', 'UTF8', '--no-locale', '--no-sync']);
  start();

  const urlOf = (name: string) => `postgres://carrel:${password}@127.0.0.1:${port}/${name}`;
  let databases = 0;
  return {
    port,
    async database(clauses = '') {
      const name = `library${++databases}`;
      await sql(urlOf('postgres'), `CREATE DATABASE ${name} ${clauses}`);
      return urlOf(name);
    },
    crash: () => void (kill(), start()),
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

/** The server refuses to run as root. */
function serverAccount(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('/usr/bin/id', [flag, 'postgres']).toString());
  return { uid: id('-u'), gid: id('-g') };
}

async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
