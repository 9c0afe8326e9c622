import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { jsonLines } from '../support/library.js';
import { eventually, example, lastCopy, serve } from './server.js';

test('a transaction is answered with 200, 409 or 422, and logged without its inputs', async () => {
  const server = await serve(example());
  const booked = await server.post('/run/Book', lastCopy);
  expect(booked.status).toBe(200);
  const days = { useDay: '2027-01-12', shipDay: '2027-01-11', lastDay: '2027-01-15' };
  expect(booked.body).toEqual({ ok: true, rows: [{ ref: expect.any(Number), copy: 1, ...days, outcome: 'exact' }] });
  expect(await server.post('/run/Book', lastCopy)).toMatchObject({
    status: 409,
    body: { ok: false, error: 'refused', message: 'No copy of Persuasion is free' },
  });
  expect(await server.post('/run/Book', { ...lastCopy, wanted: 'soon' })).toMatchObject({
    status: 422,
    body: { ok: false, error: 'invalid', field: 'wanted' },
  });
  expect((await server.send('POST', '/run/Members.list')).body.rows).toHaveLength(6);
  expect((await server.send('POST', '/run/Members.show', '\ufeff{"member":2}\r\n')).body.rows[0].fines).toBe('2.50');
  expect(await server.get('/health')).toMatchObject({ status: 200, body: { ok: true } });

  const entry = (what: string, outcome: string) => ({
    time: expect.any(String),
    via: 'http',
    from: '127.0.0.1',
    what,
    outcome,
  });
  expect(await server.stop()).toEqual([
    entry('run Book', 'ok'),
    entry('run Book', 'refused'),
    entry('run Book', 'invalid'),
    entry('run Members.list', 'ok'),
    entry('run Members.show', 'ok'),
  ]);
});

test('a wrong request is told what is wrong, and never fails the server', async () => {
  const server = await serve(example());
  const cases: [string, string, string | Uint8Array | undefined, number, string][] = [
    ['POST', '/run/Book', '{"id":', 422, 'The body is not JSON'],
    ['POST', '/run/Book', '[1]', 422, 'must be an object'],
    ['POST', '/run/Book', Buffer.from('{"id":"é"}', 'latin1'), 422, 'not UTF-8'],
    ['POST', '/run/Book', '{"__proto__":{"id":3}}', 422, '"__proto__" is not an input'],
    ['POST', '/run/Borrow', '{}', 404, 'The transactions are: AddMember'],
    ['POST', '/run/%E0%A4%A', '{}', 404, 'There is no transaction'],
    ['GET', '/run/Book', undefined, 405, 'takes POST'],
    ['DELETE', '/files/Items', undefined, 405, 'takes GET'],
    ['GET', '/files/constructor', undefined, 404, 'The files are: Members, Items, Items.Loan'],
    ['GET', '/files/Items?limit=201', undefined, 422, 'from 1 to 200'],
    ['GET', '/files/Items?after=elsewhere', undefined, 422, 'no place in Items'],
    ['GET', '/files/Items?title=Emma', undefined, 422, '"title" is no parameter'],
    ['GET', '/reports/Catalogue?format=doc', undefined, 422, 'no format "doc"'],
    ['GET', '/reports/Catalogue?year=1815', undefined, 422, 'no parameter "year"'],
    ['GET', '/../carrel.js', undefined, 404, 'There is nothing at'],
    ['POST', '/views/constructor', '{}', 404, 'There is nothing at'],
    ['POST', '/views/records', '{"file":7}', 422, 'must be text'],
  ];
  for (const [method, path, body, status, words] of cases) {
    const reply = await server.send(method, path, body);
    expect([path, reply.status, reply.body.message]).toEqual([path, status, expect.stringContaining(words)]);
  }

  const asked = [
    ['/run/Book', lastCopy],
    ['/views/run', { name: 'Book', with: lastCopy, requestId: 'a' }],
    ['/views/records', { file: 'Items.Loan', under: ['1'], search: 'a', after: '0.AA==', limit: 3 }],
    ['/views/timeline', { file: 'Items', title: ['1'], first: '2027-01-04', days: 7, calendar: 'Van' }],
    ['/views/report', { name: 'Catalogue', with: {}, format: 'text', pages: 1 }],
  ] as const;
  const spoilt = fc.asyncProperty(
    fc.constantFrom(...asked),
    fc.nat(),
    fc.jsonValue(),
    async ([path, body], at, value) => {
      const names = Object.keys(body);
      expect((await server.post(path, { ...body, [names[at % names.length]]: value })).status).toBeLessThan(500);
    },
  );
  await fc.assert(spoilt, { seed: 7, numRuns: 200 });
});

test('a retry with the same Idempotency-Key books once, even at the same moment or after a kill', async () => {
  const definition = example();
  const sent = { headers: { 'Idempotency-Key': 'order-1' } };
  const first = await serve(definition);
  const replies = await Promise.all(Array.from({ length: 10 }, () => first.post('/run/Book', lastCopy, sent)));
  expect(replies.map(({ status, text }) => [status, text])).toEqual(Array(10).fill([200, replies[0].text]));
  first.child.kill('SIGKILL');
  await first.exited;

  const second = await serve(definition);
  expect((await second.post('/run/Book', lastCopy, sent)).text).toBe(replies[0].text);
  const otherBodies = [JSON.stringify({ ...lastCopy, member: 2 }), `{"id":${'['.repeat(1e5)}${']'.repeat(1e5)}}`];
  for (const body of otherBodies) {
    expect(await second.send('POST', '/run/Book', body, sent)).toMatchObject({
      status: 422,
      body: { field: 'requestId' },
    });
  }
  expect((await second.post('/run/Items.show', { id: 3 })).body.rows[0].timesBooked).toBe(1);
});

test('files are paged, and reports printed, as the commands give them', async () => {
  const definition = example();
  const server = await serve(definition);
  for (const file of ['Items', 'Items.Loan']) {
    const rows = [];
    for (let after: string | undefined = ''; after !== undefined;) {
      const { body } = await server.get(`/files/${file}?limit=4${after && `&after=${encodeURIComponent(after)}`}`);
      expect(body.rows.length).toBeLessThanOrEqual(4);
      rows.push(...body.rows);
      after = body.next;
    }
    expect(rows).toEqual(jsonLines(succeed(['export', definition, file, '--format', 'jsonl'])));
  }
  expect((await server.get('/files/Items.Loan?key=1')).body.rows).toMatchObject([{ ref: 1 }, { ref: 2 }, { ref: 3 }]);
  expect((await server.get('/files/Items?search=persu')).body.rows).toMatchObject([{ id: 3 }]);

  const text = await server.get('/reports/Catalogue');
  expect(text.text).toBe(succeed(['report', definition, 'Catalogue', '--today', '2027-01-04']));
  expect(text.headers).toMatchObject({ 'content-type': 'text/plain;charset=utf-8', 'transfer-encoding': 'chunked' });
  const pdf = await server.get('/reports/Catalogue?format=pdf');
  expect(pdf.headers['content-type']).toBe('application/pdf');
  expect(pdf.text).toMatch(/^%PDF-[^]+%%EOF\s*$/);
});

test('a report takes parameters, is one of four at most, and breaks off visibly if it fails', async () => {
  const folder = scratchFolder();
  const definition = join(folder, 'notes.carrel');
  writeFileSync(
    definition,
    `system Notes
     file Notes #1 { header { key #1 id : number(6) #10 words : text } }
     report Résumé of Notes { parameter format : text where id = 1 line "{id} in {format}" }
     report Long of Notes { page 60 lines 250 columns ${'line "{words}" '.repeat(40)} }
     report Failing of Notes { parameter first : number(6) line if id >= first "{id * 999999999999999 * 10}" line "{id}" }`,
  );
  const rows = Array.from({ length: 3000 }, (_, at) => `${at + 1},${'x'.repeat(240)}\n`);
  writeFileSync(join(folder, 'Notes.csv'), `id,words\n${rows.join('')}`);
  succeed(['import', definition, 'Notes', join(folder, 'Notes.csv')]);
  const server = await serve(definition);
  const short = `/reports/${encodeURIComponent('Résumé')}?with.format=quarto`;
  const printed = await server.get(short);
  expect(printed.text).toContain('1 in quarto');
  expect(printed.headers['content-disposition']).toBe("inline; filename*=UTF-8''R%C3%A9sum%C3%A9.txt");
  for (let count = 0; count < 5; count++) expect((await server.send('HEAD', short)).status).toBe(200);

  expect((await server.get('/reports/Failing?first=1')).status).toBe(422);
  await expect(server.get('/reports/Failing?first=2900')).rejects.toThrow('aborted');
  await eventually(() => expect(server.output.stderr).toContain('Failing cannot be printed'));

  // Each is 29 MB, far more than a connection holds, and none is read.
  const unread = Array.from({ length: 4 }, () => get(`${server.url}/reports/Long`, { agent: false }));
  await Promise.all(unread.map((request) => once(request, 'response')));
  expect(await server.get(short)).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
  expect((await server.post('/run/Notes.add', { id: 5000, words: 'Meanwhile' })).status).toBe(200);
  for (const request of unread) request.destroy();
  await eventually(async () => expect((await server.get(short)).status).toBe(200));
  await server.stop();
  expect(server.output.stderr).not.toMatch(/Error|no longer wanted/);
});

test('reports that were queued on a connection which then broke give up their places', async () => {
  const server = await serve(example());
  const socket = connect(server.port, '127.0.0.1');
  await once(socket, 'connect');
  socket.end('GET /reports/Catalogue HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(8));
  await once(socket.resume(), 'close');
  const together = () => Promise.all(Array.from({ length: 4 }, () => server.get('/reports/Catalogue?format=pdf')));
  await expect
    .poll(async () => (await together()).map(({ status }) => status), { timeout: 20_000 })
    .toEqual([200, 200, 200, 200]);
});
