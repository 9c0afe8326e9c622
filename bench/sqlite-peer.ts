/** Runs one of the programs in peers/, which are written by hand on better-sqlite3. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { timed, type Streams, type Timing } from './processes.js';

/** Each run starts with a new database. */
type Peer = (database: string, today: string, streams: Streams) => Timing;

/** better-sqlite3 compiles for a minute or two, so it is installed here, once, and not with the project. */
export function sqlitePeer(name: 'booking' | 'counter'): Peer {
  const folder = resolve('bench/work/peer');
  if (!existsSync(join(folder, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    execFileSync('npm', ['install', '--loglevel=error', 'better-sqlite3@12'], { cwd: folder, stdio: ['ignore', 2, 2] });
  }
  const outfile = join(folder, `${name}.mjs`);
  buildSync({ entryPoints: [`bench/peers/${name}.ts`], outfile, bundle: true, format: 'esm', platform: 'node' });
  return (database, today, streams) => {
    rmSync(database, { force: true });
    return timed([process.execPath, outfile, database, today], streams);
  };
}
