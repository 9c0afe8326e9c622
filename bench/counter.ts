/** Check-outs and returns through `run --json`, against the same rules written by hand on SQLite. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { counterRequests, counterText, today } from './counter-requests.js';
import { atLeast, atMost, check, type Figure } from './figures.js';
import { carrel, contest, workFolder, type Timing } from './processes.js';
import { sqlitePeer } from './sqlite-peer.js';

export function measure(): Figure[] {
  const path = workFolder('counter');
  const peer = sqlitePeer('counter');
  const input = path('requests.jsonl');
  writeFileSync(path('counter.carrel'), counterText);
  // Fills the cache of compiled tables, as any earlier command would have.
  carrel(['tables', path('counter.carrel')]);
  const ours = (): Timing => {
    rmSync(path('Counter.data'), { recursive: true, force: true });
    return carrel(['run', path('counter.carrel'), '--json', '--today', today], { input, output: path('ours.jsonl') });
  };
  const theirs = (): Timing => peer(path('peer.db'), today, { input, output: path('theirs.jsonl') });
  const checkAnswers = (): void =>
    check(readFileSync(path('ours.jsonl')).equals(readFileSync(path('theirs.jsonl'))), 'the same answers from both');

  writeFileSync(input, counterRequests());
  const { ratio, seconds, detail } = contest(5, ours, theirs);
  checkAnswers();

  writeFileSync(input, counterRequests(10));
  const [large, peerLarge] = [ours(), theirs()];
  checkAnswers();
  rmSync(path(), { recursive: true });
  const tenfold = ` (${large.seconds.toFixed(1)} s, against SQLite's ${peerLarge.seconds.toFixed(1)} s)`;
  return [
    atLeast('150,000 check-outs and returns: speed against better-sqlite3', 1 / ratio, 1, '×', detail),
    atMost('At ten times the size: time a request', large.seconds / seconds / 10, 1.5, '×', tenfold),
    atMost('At ten times the size: peak memory', large.megabytes, 400, ' MB'),
  ];
}
