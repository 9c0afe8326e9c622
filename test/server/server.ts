/** Starts the built command as a server of the test's own, on 127.0.0.1 and free ports, and talks to it. */
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { request, type IncomingHttpHeaders } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, TestRunner, vi } from 'vitest';
import { startCarrel, succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { jsonLines } from '../support/library.js';
import { isWindows } from '../support/programs.js';

/** Persuasion has one copy, and no bookings. */
export const lastCopy = { id: 3, member: 1, wanted: '2027-01-12' };

/** An example's definition in a folder of its own, with the sample stored beside it or in `data`. */
export function example(name = 'desk', data: string[] = []): string {
  const definition = join(scratchFolder(), `${name}.carrel`);
  copyFileSync(`examples/${name}/${name}.carrel`, definition);
  succeed(['import', definition, `examples/${name}/sample`, ...data]);
  return definition;
}

export function addToken(definition: string, name: string, grants: string): string {
  return succeed(['token', 'add', definition, name, ...grants.split(' ')]).trim();
}

export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

interface Sent {
  token?: string;
  headers?: Record<string, string>;
}

interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  text: string;
  body: ReturnType<typeof JSON.parse>;
}

export async function serve(
  definition: string,
  flags: string[] = [],
  env: Record<string, string> = {},
  clock?: 'real clock',
) {
  const today = clock || flags.includes('--today') || flags.includes('--now') ? [] : ['--today', '2027-01-04'];
  const child = startCarrel(['serve', definition, '--port', '0', '--terminal-port', '0', ...today, ...flags], { env });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const exited = once(child, 'close').then(([status]) => status as number | null);
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  await eventually(() => expect(child.exitCode !== null || output.stderr.includes('Ctrl-C')).toBe(true));
  const [port, terminalPort] = [...output.stderr.matchAll(/ at (?:https?:..)?127\.0\.0\.1:(\d+)/g)].map(([, n]) => +n);
  if (!terminalPort) throw new Error(`The server did not start:\n${output.stderr}`);

  /** The request is left open, for the caller to write and end. */
  function begin(method: string, path: string, { token, headers }: Sent = {}) {
    const all = { ...(token && { Authorization: `Bearer ${token}` }), ...headers };
    const outgoing = request({ host: '127.0.0.1', port, method, path, headers: all, agent: false });
    const reply = new Promise<Reply>((resolve, reject) => {
      outgoing.on('error', reject).on('response', (response) => {
        const { statusCode: status = 0, headers } = response;
        buffer(response).then((bytes) => {
          const text = (headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes).toString();
          const body = text && headers['content-type'] === 'application/json' ? JSON.parse(text) : undefined;
          resolve({ status, headers, bytes, text, body });
        }, reject);
      });
    });
    return { outgoing, reply };
  }

  function send(method: string, path: string, body?: string | Uint8Array, sent?: Sent): Promise<Reply> {
    const { outgoing, reply } = begin(method, path, sent);
    outgoing.end(body);
    return reply;
  }

  /** A terminal line. `rest` is all that it has been sent, once the server hangs up. */
  function dial() {
    const socket = connect(terminalPort, '127.0.0.1').setEncoding('utf8');
    let heard = '';
    socket.on('data', (text) => (heard += text));
    const rest = once(socket, 'close').then(() => heard.replaceAll('\r\n', '\n'));
    return { socket, rest, hear: (text: string) => eventually(() => expect(heard).toContain(text)) };
  }

  return {
    child,
    output,
    exited,
    port,
    url: `http://127.0.0.1:${port}`,
    begin,
    send,
    dial,
    get: (path: string, sent?: Sent) => send('GET', path, undefined, sent),
    post: (path: string, body: unknown = {}, sent?: Sent) => send('POST', path, JSON.stringify(body), sent),
    /** Sends a whole tape, and gives what came back after the question. */
    async transmit(tape: string | Uint8Array): Promise<string> {
      const { socket, rest } = dial();
      socket.end(tape);
      return (await rest).split('\x05\n')[1];
    },
    /** Stops the server as its keeper would, and gives its log. */
    async stop() {
      if (isWindows) TestRunner.getCurrentTest()!.context.skip('Windows cannot send a process a signal to stop');
      child.kill('SIGTERM');
      expect(await exited).toBe(0);
      return jsonLines(output.stdout);
    },
  };
}

export type Server = Awaited<ReturnType<typeof serve>>;
