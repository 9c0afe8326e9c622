/** Booking through `run --json`, against the same rules written by hand on SQLite. */
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { deskRequests, today, withoutRearrange } from './booking-requests.js';
import { atLeast, atMost, check, type Figure } from './figures.js';
import { carrel, contest, deskText, workFolder, type Timing } from './processes.js';
import { sqlitePeer } from './sqlite-peer.js';

const titles = 5000;
const requests = 150_000;

export function measure(): Figure[] {
  const path = workFolder('booking');
  const peer = sqlitePeer('booking');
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
  const theirs = (): Timing => peer(path('peer.db'), today, { input, output: path('theirs.jsonl') });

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
