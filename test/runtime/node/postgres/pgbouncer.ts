/** A real PgBouncer of the test's own, in transaction mode, in front of one database of the test's cluster. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { program } from '../../../support/environment.js';
import { freePort, serverAccount, serverFolder, sql, writeServerFile } from '../../../support/postgres.js';

const pgbouncer = program('pgbouncer', ['/usr/sbin']);
export const hasPgBouncer = pgbouncer !== undefined;

export async function startPgBouncer(databaseUrl: string, poolSize: number) {
  const url = new URL(databaseUrl);
  const folder = serverFolder();
  const port = await freePort();
  const configure = (serverPort: number) =>
    writeServerFile(
      join(folder, 'pgbouncer.ini'),
      [
        '[databases]',
        `${url.pathname.slice(1)} = host=127.0.0.1 port=${serverPort}`,
        '[pgbouncer]',
        'listen_addr = 127.0.0.1',
        `listen_port = ${port}`,
        'unix_socket_dir =',
        'auth_type = scram-sha-256',
        'auth_file = users.txt',
        'pool_mode = transaction',
        `default_pool_size = ${poolSize}`,
        'server_login_retry = 1',
      ].join('\n'),
    );
  configure(Number(url.port));
  writeServerFile(join(folder, 'users.txt'), `"${url.username}" "${url.password}"\n`);
  const child = spawn(pgbouncer!, ['pgbouncer.ini'], { ...serverAccount(), cwd: folder, stdio: 'ignore' });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true, force: true });
  });
  url.port = String(port);
  await vi.waitFor(() => sql(url.href, 'SELECT 1'), { timeout: 60_000, interval: 20 });
  return {
    url: url.href,
    /** Sends new connections to another server. */
    repoint(serverPort: number): void {
      configure(serverPort);
      child.kill('SIGHUP');
    },
  };
}
