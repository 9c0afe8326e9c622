/** Fifty clients book through `carrel serve`, with a token and the log on. Each waits for one answer before it asks again. */
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { startPostgres } from '../test/support/postgres.js';
import { deskRequests, today } from './booking-requests.js';
import { atLeast, atMost, check, type Figure } from './figures.js';
import { carrel, commandPath, deskText, workFolder } from './processes.js';

const clients = 50;
const titles = 5000;

interface Tally {
  booked: number;
  readonly milliseconds: number[];
}

/** Speaks just enough HTTP, since a general client would take more of the machine than the server does. */
function client(port: number, waiting: Buffer[], tally: Tally): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true });
    let reply = '';
    let sentAt = 0;
    const ask = (): void => {
      const request = waiting.pop();
      [reply, sentAt] = ['', performance.now()];
      if (request) socket.write(request);
      else socket.end(resolve);
    };
    socket.on('connect', ask).on('error', reject);
    socket.on('close', () => reject(new Error('The server hung up')));
    socket.on('data', (bytes: Buffer) => {
      reply += bytes.toString('latin1');
      if (!reply.endsWith('}\n')) return;
      tally.milliseconds.push(performance.now() - sentAt);
      if (reply.startsWith('HTTP/1.1 200')) tally.booked++;
      else if (!reply.startsWith('HTTP/1.1 409')) socket.destroy(new Error(`Neither booked nor refused:\n${reply}`));
      ask();
    });
  });
}

/** Asks for a backup and a report, in turn, for as long as bookings are waiting. */
async function disturb(port: number, waiting: readonly Buffer[]): Promise<void> {
  while (waiting.length > 0) {
    for (const [method, route] of [
      ['POST', 'backups'],
      ['GET', 'reports/Catalogue'],
    ]) {
      const reply = await fetch(`http://127.0.0.1:${port}/${route}`, { method });
      const text = await reply.text();
      check(reply.ok, `an answer from /${route}, not: ${text}`);
    }
  }
}

/** Files are numbered as they are made: three for the catalogue, two for each spill, and one for a merge. */
function checkUpkeep(data: string): void {
  const files = readdirSync(data);
  const last = Math.max(...files.map((name) => parseInt(name, 10) || 0));
  check(last >= 8, `two spills and a merge, which would not leave ${files.join(', ')}`);
}

/** All that a server says until it is ready, or ends. Warnings may come first. */
function greetingOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve) => {
    let said = '';
    server.on('close', () => resolve(said));
    server.stderr?.on('data', (bytes: Buffer) => {
      said += bytes.toString();
      if (said.includes('Ctrl-C')) resolve(said);
    });
  });
}

interface Served {
  readonly rate: number;
  readonly p99: number;
  readonly longest: number;
}

/** A server that is `disturbed` keeps backups, and has no tokens, so that it may be asked for one. */
async function load(count: number, { data = '', keyed = false, disturbed = false } = {}): Promise<Served> {
  const path = workFolder('http');
  const { catalogue, requests } = deskRequests(titles, count);
  const store = [path('desk.carrel'), '--data', data || path('data'), '--today', today];
  writeFileSync(path('desk.carrel'), deskText);
  writeFileSync(path('catalogue.jsonl'), catalogue);
  carrel(['run', ...store, '--json'], { input: path('catalogue.jsonl') });
  const token = (): string => carrel(['token', 'add', path('desk.carrel'), 'bench', '--transactions', 'Book']).output;
  const authorization = disturbed ? '' : `Authorization: Bearer ${token().trim()}\r\n`;
  const waiting = requests
    .trim()
    .split('\n')
    .map((line, at) => {
      const body = JSON.stringify((JSON.parse(line) as { with: object }).with);
      const headers = `Host: 127.0.0.1\r\n${authorization}Content-Length: ${body.length}\r\n`;
      return Buffer.from(
        `POST /run/Book HTTP/1.1\r\n${headers}${keyed ? `Idempotency-Key: ${at}\r\n` : ''}\r\n${body}`,
      );
    });

  const log = openSync(path('log'), 'w');
  const backups = disturbed ? ['--backups', path('backups')] : [];
  const server = spawn(process.execPath, [commandPath, 'serve', ...store, ...backups, '--port', '0'], {
    stdio: ['ignore', log, 'pipe'],
  });
  closeSync(log);
  const exited = once(server, 'exit');
  const tally: Tally = { booked: 0, milliseconds: [] };
  let seconds: number;
  try {
    const greeting = await greetingOf(server);
    const port = Number(/127\.0\.0\.1:(\d+)/.exec(greeting)?.[1]);
    check(port > 0 && greeting.includes('Ctrl-C'), `a server, not: ${greeting}`);
    const started = performance.now();
    const booking = Array.from({ length: clients }, () => client(port, waiting, tally));
    await Promise.all([...booking, disturbed && disturb(port, waiting)]);
    seconds = (performance.now() - started) / 1000;
  } finally {
    // It gets no chance to tidy up, so what is counted below was stored before it was answered.
    server.kill('SIGKILL');
    await exited;
  }
  if (disturbed) checkUpkeep(path('data'));
  const stored = carrel(['export', ...store, 'Items.Loan', '--format', 'jsonl']).output.split('\n').length - 1;
  check(stored === tally.booked, `the ${tally.booked} bookings that were answered to be stored, not ${stored}`);
  carrel(['verify', ...store]);
  const waits = tally.milliseconds.sort((a, b) => a - b);
  return { rate: tally.booked / seconds, p99: waits[Math.floor(count * 0.99)], longest: waits[count - 1] };
}

function beside(name: string, { rate, p99 }: Served): Figure {
  return { name, value: `${rate.toFixed(0)} bookings a second, p99 ${p99.toFixed(1)} ms` };
}

export async function measure(): Promise<Figure[]> {
  const { rate, p99 } = await load(60_000);
  const keyed = await load(60_000, { keyed: true });
  // With request ids, these are enough for two spills and a merge.
  const disturbed = await load(350_000, { keyed: true, disturbed: true });
  const cluster = await startPostgres({ durable: true });
  try {
    return [
      atLeast(`${clients} HTTP clients on the block store: durable bookings a second`, rate, 3000, ''),
      atMost('The wait for an answer, p99', p99, 50, ' ms'),
      beside('The same, each with an Idempotency-Key', keyed),
      atMost('The longest wait, among spills, merges, backups and reports', disturbed.longest, 250, ' ms'),
      beside('On PostgreSQL, on this machine', await load(15_000, { data: await cluster.database() })),
    ];
  } finally {
    cluster.stop();
  }
}
