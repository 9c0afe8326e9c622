/** Booking through `run --json`, against the same rules written by hand on SQLite. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { deskRequests, today, withoutRearrange } from './booking-requests.js';
import { atLeast, atMost, check, type Figure } from './figures.js';
import { carrel, contest, deskText, timed, workFolder, type Timing } from './processes.js';

const titles = 5000;
const requests = 150_000;

/** better-sqlite3 compiles for a minute or two, so it is installed here, once, and not with the project. */
function buildPeer(): string {
  const folder = resolve('bench/work/peer');
  if (!existsSync(join(folder, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    execFileSync('npm', ['install', '--loglevel=error', 'better-sqlite3@12'], { cwd: folder, stdio: ['ignore', 2, 2] });
  }
  const outfile = join(folder, 'booking.mjs');
  buildSync({ entryPoints: ['bench/peers/booking.ts'], outfile, format: 'esm' });
  return outfile;
}

export function measure(): Figure[] {
  const path = workFolder('booking');
  const peer = buildPeer();
  const input = path('requests.jsonl');
  writeFileSync(input, Object.values(deskRequests(titles, requests)).join(''));
  const booked = (): number => readFileSync(path('ours.jsonl'), 'utf8').split('"ref"').length - 1;
  const ours = (definition: string): Timing => {
    rmSync(path('Desk.data'), { recursive: true, force: true });
    writeFileSync(path('desk.carrel'), definition);
    // Fills the cache of compiled tables, as any earlier command would have.
    carrel(['tables', path('desk.carrel')]);
    return carrel(['run', path('desk.carrel'), '--json', '--today', today], { input, output: path('ours.jsonl') });
  };
  const theirs = (): Timing => {
    rmSync(path('peer.db'), { force: true });
    return timed([process.execPath, peer, path('peer.db'), today], { input, output: path('theirs.jsonl') });
  };

  const { seconds } = ours(deskText);
  const rate = atLeast('Durable bookings a second, with rearrange', booked() / seconds, 20_000, '');
  const { ratio, detail } = contest(5, () => ours(withoutRearrange), theirs);
  check(readFileSync(path('ours.jsonl')).equals(readFileSync(path('theirs.jsonl'))), 'the same answers from both');

  carrel(['reorganize', path('desk.carrel')]);
  const bytes = readdirSync(path('Desk.data')).reduce((sum, name) => sum + statSync(path(`Desk.data/${name}`)).size, 0);
  const peerBytes = statSync(path('peer.db')).size;
  return [
    rate,
    atLeast(`150,000 requests (${booked()} booked): speed against better-sqlite3`, 1 / ratio, 1.5, '×', detail),
    atMost(
      'The store afterwards: size against SQLite',
      bytes / peerBytes,
      0.8,
      '×',
      ` (${bytes} against ${peerBytes} bytes)`,
    ),
  ];
}
