/** Nothing here is timed. The slow work would take minutes at least, so whatever is answered did not wait for it. */
import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { jsonLines } from '../support/library.js';
import { hasPostgres, startPostgres, type Cluster } from '../support/postgres.js';
import { largeLibrary } from './large-library.js';
import { eventually, example, serve, type Server } from './server.js';

const noLimit = ['--time-limit', '100000'];
const shortLimit = ['--time-limit', '0.3'];
const marks = Array.from({ length: 1000 }, (_, at) => at);

function notesIn(definition: string, data: string[] = []): string[] {
  return jsonLines(succeed(['export', definition, 'Notes', '--format', 'jsonl', ...data])).map(({ words }) => words);
}

/** Resolves once the server has the request, and has since answered several questions about its health. */
async function underWay(server: Server, method: string, path: string, body = '{}') {
  const { outgoing, reply } = server.begin(method, path, { headers: { Expect: '100-continue' } });
  let isAnswered = false;
  const outcome = reply.catch(() => 'broken off').finally(() => (isAnswered = true));
  await once(outgoing, 'continue');
  outgoing.end(method === 'POST' ? body : undefined);
  for (let count = 0; count < 3; count++) expect((await server.get('/health')).status).toBe(200);
  expect(isAnswered).toBe(false);
  return { outcome };
}

let cluster: Cluster | undefined;
beforeAll(async () => void (cluster = hasPostgres ? await startPostgres() : undefined));
afterAll(() => cluster?.stop());

describe.for(['a folder', 'PostgreSQL'])('with the data in %s', (store) => {
  const onStore = test.skipIf(store === 'PostgreSQL' && !hasPostgres);
  const dataFlags = async () => (store === 'PostgreSQL' ? ['--data', await cluster!.database()] : []);

  onStore('/health, the page and a signal do not wait for a transaction, which the signal undoes', async () => {
    const data = await dataFlags();
    const definition = largeLibrary(data);
    const server = await serve(definition, [...noLimit, ...data]);
    expect((await server.post('/run/Note', { words: 'before' })).status).toBe(200);
    const { outcome } = await underWay(server, 'POST', '/run/Twins');
    expect((await server.get('/')).status).toBe(200);
    const line = server.dial();
    line.socket.write('***DESK-1\n');
    await line.hear('READY');

    const log = await server.stop();
    expect(await outcome).toMatchObject({ status: 503, body: { message: expect.stringContaining('is stopping') } });
    expect(log.at(-1)).toMatchObject({ what: 'run Twins', outcome: 'unavailable' });
    expect(notesIn(definition, data)).toEqual(['before']);
  });

  onStore('a transaction is undone at the time limit and named, and those round it are kept', async () => {
    const data = await dataFlags();
    const definition = largeLibrary(data);
    const server = await serve(definition, ['--time-limit', '1.5', ...data]);
    // The messages of one piece of tape are submitted together.
    const answers = await server.transmit('***DESK-1\n@Note\nfirst\n@Twins\n:\n@Note\nlast\n');
    expect(answers).toMatch(/first: OK\n@Twins\n: REFUSED Twins was undone, [^\n]*limit of 1.5 s[^]*last: OK\n$/);

    const replies = await Promise.all([
      server.post('/run/Note', { words: 'beside' }),
      server.post('/run/Twins'),
      server.post('/run/Note', { words: 'beside' }),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([200, 409, 200]);
    expect(replies[1].body).toMatchObject({ error: 'refused', message: expect.stringContaining('--time-limit') });

    const timeouts = (await server.stop()).filter(({ outcome }) => outcome === 'timeout');
    expect(timeouts).toMatchObject([
      { via: 'line', what: 'run Twins' },
      { via: 'http', what: 'run Twins' },
    ]);
    expect(server.output.stderr).toContain('Twins was undone');
    expect(notesIn(definition, data)).toEqual(['first', 'last', 'beside', 'beside']);
  });

  onStore('a slow report lets transactions through, and a signal ends it', async () => {
    const data = await dataFlags();
    const server = await serve(largeLibrary(data), [...noLimit, ...data]);
    const reports = [
      await underWay(server, 'GET', '/reports/SortedTwins'),
      await underWay(server, 'POST', '/views/report', '{"name":"EachTwin","format":"csv"}'),
    ];
    expect((await server.post('/run/Note', { words: 'meanwhile' })).status).toBe(200);
    expect((await server.get('/files/Items?search=n7')).status).toBe(200);
    await server.stop();
    for (const { outcome } of reports) expect(await outcome).toMatchObject({ status: 503 });
  });
});

test('the limit ends every kind of long work', async () => {
  const definition = largeLibrary();
  const server = await serve(definition, shortLimit);
  const replies = [
    await server.post('/run/PrintTwins'),
    await server.post('/run/Marks', { marks }),
    await server.post('/run/Flood'),
    await server.post('/views/run', { name: 'Twins', with: {} }),
    await server.get('/reports/AllTwins'),
  ];
  for (const { status, body } of replies) expect([status, body.message]).toEqual([409, expect.stringMatching('0.3 s')]);
  expect((await server.stop()).map(({ what, outcome }) => `${what}: ${outcome}`)).toEqual(
    ['run PrintTwins', 'run Marks', 'run Flood', 'run Twins', 'report AllTwins'].map((what) => `${what}: timeout`),
  );
  expect(notesIn(definition)).toEqual([]);
});

test('a request that reached the limit leaves its id unused', async () => {
  const definition = largeLibrary();
  const sent = { headers: { 'Idempotency-Key': 'once' } };
  const hasty = await serve(definition, ['--time-limit', '0.000001']);
  expect((await hasty.post('/run/NoteAndList', {}, sent)).status).toBe(409);
  await hasty.stop();
  const patient = await serve(definition, noLimit);
  for (let count = 0; count < 2; count++) expect((await patient.post('/run/NoteAndList', {}, sent)).status).toBe(200);
  expect(notesIn(definition)).toEqual(['listed']);
});

test('a signal ends a slow message from a terminal, and the rest of its tape is not run', async () => {
  const definition = largeLibrary();
  const server = await serve(definition, noLimit);
  const line = server.dial();
  line.socket.write('***DESK-1\n@Note\nfirst\n');
  await line.hear('first: OK');
  line.socket.write('@Twins\n:\n@Note\nlast\n');
  for (let count = 0; count < 3; count++) expect((await server.get('/health')).status).toBe(200);
  await server.stop();
  expect(await line.rest).toMatch(
    /REFUSED The server is stopping, so Twins[^\n]*\n@Note\nCLOSED The server is stopping/,
  );
  expect(notesIn(definition)).toEqual(['first']);
});

test('a report that nobody waits for any more gives up its place and the thread', async () => {
  const server = await serve(largeLibrary(), noLimit);
  for (let count = 0; count < 6; count++) {
    const { outgoing, reply } = server.begin('GET', '/reports/SortedTwins', { headers: { Expect: '100-continue' } });
    reply.catch(() => undefined);
    await once(outgoing, 'continue');
    outgoing.destroy();
    // The log has its line only once the library's thread has given up.
    await eventually(() => expect(jsonLines(server.output.stdout)).toHaveLength(count + 1));
  }
});

test('the time limit must be a number of seconds', () => {
  for (const limit of ['0', '-1', '10s', '']) {
    const refusal = { status: 2, stderr: expect.stringContaining('number of seconds') };
    expect(carrel(['serve', example(), '--port', '0', '--time-limit', limit])).toMatchObject(refusal);
  }
});
