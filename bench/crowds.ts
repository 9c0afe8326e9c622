/** Crowds ask a server with a 512 MB heap for a list of 90,000 records, or send it long bodies, while /health is timed. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { atMost, check, type Figure } from './figures.js';
import { carrel, commandPath, deskText, workFolder } from './processes.js';

const titles = 90_000;

interface Crowd {
  readonly name: string;
  readonly callers: number;
  readonly body: string;
  /** Otherwise each caller takes the status, and then stalls until all have theirs. */
  readonly reads: boolean;
}

const longBody = `{"id":[${'{},'.repeat(340_000)}{}]}`;
const crowds: readonly Crowd[] = [
  { name: '30 callers list 90,000 records', callers: 30, body: '{}', reads: true },
  { name: '300 ask for that list and never read it', callers: 300, body: '{}', reads: false },
  { name: '300 send 1 MB of JSON', callers: 300, body: longBody, reads: true },
];

async function ask(url: string, id: number, { body, reads }: Crowd): Promise<IncomingMessage> {
  const outgoing = request(`${url}/run/Items.list`, {
    method: 'POST',
    agent: false,
    headers: { 'Idempotency-Key': id },
  });
  // A server that has turned a body away may hang up before all of it is sent.
  outgoing.on('error', () => undefined);
  const [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
  if (reads) await once(response.resume(), 'end');
  return response;
}

async function face(definition: string, crowd: Crowd): Promise<Figure> {
  const command = ['--max-old-space-size=512', commandPath, 'serve', definition, '--port', '0'];
  const server = spawn(process.execPath, command, { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(server, 'exit');
  try {
    const url = /http:\/\/[\d.:]+/.exec(String(await once(server.stderr, 'data')))?.[0] ?? '';
    let isOver = false;
    const asking = Array.from({ length: crowd.callers }, (_, id) => ask(url, id, crowd));
    const answered = Promise.all(asking).finally(() => (isOver = true));
    let longestWait = 0;
    while (!isOver) {
      const askedAt = performance.now();
      check((await fetch(`${url}/health`)).ok, 'a healthy server');
      longestWait = Math.max(longestWait, performance.now() - askedAt);
      await sleep(100);
    }
    const responses = await answered;
    const turnedAway = responses.filter(({ statusCode }) => statusCode === 503).length;
    const kibibytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))?.[1]);
    for (const response of responses) response.destroy();
    const detail = ` (peak memory ${Math.ceil((kibibytes * 1024) / 1e6)} MB; ${turnedAway} turned away)`;
    return atMost(`${crowd.name}: the longest wait for /health`, longestWait, 1000, ' ms', detail);
  } finally {
    server.kill('SIGKILL');
    await exited;
  }
}

export async function measure(): Promise<Figure[]> {
  const path = workFolder('crowds');
  const rows = Array.from(
    { length: titles },
    (_, at) => `${at + 1},Title ${at} ${'word '.repeat(25)}end,Author ${at}\n`,
  );
  writeFileSync(path('desk.carrel'), deskText);
  writeFileSync(path('Items.csv'), `book_id,title,authors\n${rows.join('')}`);
  carrel(['import', path('desk.carrel'), 'Items', path('Items.csv')]);
  const figures: Figure[] = [];
  for (const crowd of crowds) figures.push(await face(path('desk.carrel'), crowd));
  return figures;
}
