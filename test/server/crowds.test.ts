/** Each crowd asks for, or sends, far more than the server's heap could hold at once. bench/crowds.ts measures larger ones. */
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { itemCount, largeLibrary } from './large-library.js';
import { eventually, example, serve } from './server.js';

const smallHeap = { NODE_OPTIONS: '--max-old-space-size=200' };

function times<T>(count: number, make: (at: number) => Promise<T>): Promise<T[]> {
  return Promise.all(Array.from({ length: count }, (_, at) => make(at)));
}

test('callers who leave long answers unread are turned away unharmed, while short answers go on', async () => {
  const server = await serve(largeLibrary(), [], smallHeap);
  const unread = await times(100, async () => {
    const outgoing = request(`${server.url}/run/NoteAndList`, { method: 'POST', agent: false }).end();
    onTestFinished(() => void outgoing.destroy());
    return ((await once(outgoing, 'response')) as [IncomingMessage])[0].on('error', () => undefined);
  });
  const served = unread.filter(({ statusCode }) => statusCode === 200);
  const turnedAway = unread.filter(({ statusCode, headers }) => statusCode === 503 && headers['retry-after']);
  expect(served.length + turnedAway.length).toBe(100);
  // Each is 8 MB, and 128 MB may wait. The system may itself have taken some.
  expect(served.length).toBeGreaterThanOrEqual(16);
  expect(served.length).toBeLessThan(50);
  expect((await server.post('/run/Notes.list')).body.rows).toHaveLength(served.length);
  expect((await server.get('/files/Items?limit=200')).status).toBe(503);
  expect(await server.transmit('***DESK-1\n@Items.list\n:\n')).toContain('REFUSED Items.list has a long answer');

  expect(JSON.parse(await text(served[0])).rows).toHaveLength(itemCount);
  for (const response of unread) response.destroy();
  await eventually(async () => expect((await server.post('/run/Items.list')).body.rows).toHaveLength(itemCount));
});

test('a tape of long answers is run no faster than it is read', async () => {
  const server = await serve(largeLibrary(), [], smallHeap);
  const answers = await server.transmit(`***DESK-1\n@Items.list\n${':\n'.repeat(20)}`);
  expect(answers.split(`${itemCount}/n${itemCount - 1}/`)).toHaveLength(21);
});

test('one answer has a limit of its own', async () => {
  const server = await serve(largeLibrary(), ['--time-limit', '100']);
  const refusal = { status: 409, body: { message: expect.stringContaining('Endless would be over 64 MB') } };
  expect(await server.post('/run/Endless')).toMatchObject(refusal);
});

test('long bodies are read a few at a time, and short ones pass them', async () => {
  const server = await serve(example(), [], smallHeap);
  // Once parsed, each takes about 6 MB.
  const body = `{"id":[${'{},'.repeat(100_000)}{}]}`;
  const replies = await times(100, (at) => server.send('POST', at % 2 ? '/run/Book' : '/views/run', body));
  // On a very slow machine, the last may have waited too long.
  expect(new Set(replies.map(({ status }) => status).filter((status) => status !== 503))).toEqual(new Set([422]));

  const stalled = Array.from({ length: 20 }, () => server.begin('POST', '/run/Book'));
  for (const { outgoing, reply } of stalled) {
    reply.catch(() => undefined);
    await new Promise((resolve) => outgoing.write(body.slice(0, 10_000), resolve));
  }
  expect((await server.post('/run/Items.show', { id: 1 })).status).toBe(200);
  for (const { outgoing } of stalled) outgoing.destroy();
  expect((await server.send('POST', '/run/Book', body)).status).toBe(422);
});

test('long messages from many lines are read a few at a time', async () => {
  const server = await serve(example(), [], { NODE_OPTIONS: '--max-old-space-size=100' });
  const tape = `***DESK-1\n@AddMember\n71/${'x'.repeat(2 ** 20)}\n`;
  for (const answer of await times(150, () => server.transmit(tape))) expect(answer).toContain('longer than 1 MB');
});

test('one connection cannot queue requests without end', async () => {
  const server = await serve(largeLibrary(), ['--time-limit', '1']);
  const post = (name: string, more = '') => `POST /run/${name} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;
  const socket = connect(server.port, '127.0.0.1');
  socket.write(post('Twins') + post('Notes.list').repeat(1100) + post('Notes.list', 'Connection: close\r\n'));
  const answers = await text(socket);
  expect(answers.match(/HTTP\/1.1 \d+/g)).toHaveLength(1102);
  expect(answers).toContain('Too many requests are waiting');
  expect((await server.post('/run/Notes.list')).status).toBe(200);
});
