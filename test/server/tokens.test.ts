import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { addToken, example, lastCopy, serve } from './server.js';

const names = (things: { name: string }[]) => things.map(({ name }) => name);

test('tokens are added, listed and revoked under a running server, which never falls open', async () => {
  const definition = example();
  const path = join(dirname(definition), 'Desk.tokens');
  const server = await serve(definition);
  const status = async (token?: string) => (await server.get('/files/Items', { token })).status;
  expect(await status()).toBe(200);

  const token = addToken(definition, 'kiosk', '--library 2 --files Items --transactions Search,Book');
  const stored = readFileSync(path, 'utf8');
  const hash = createHash('sha256').update(token).digest('hex');
  expect(stored).toContain(hash);
  expect(stored).not.toContain(token.slice(-20));
  expect(succeed(['token', 'list', definition])).toMatch(
    /^kiosk \(library 2, added [\d-]{10}\)\n {2}transactions: Search, Book\n {2}files: Items\n$/,
  );
  expect(await status(token)).toBe(200);
  for (const wrong of [undefined, `${token}0`, hash]) {
    const sent = { token: wrong };
    for (const reply of [
      ...(await Promise.all(['/files/Items', '/reports/Catalogue', '/openapi.json'].map((to) => server.get(to, sent)))),
      ...(await Promise.all(['/run/Book', '/run/No', '/views/outline'].map((to) => server.post(to, lastCopy, sent)))),
    ]) {
      expect(reply).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer' } });
    }
  }
  expect((await server.get('/health')).status).toBe(200);

  for (const damage of [stored.slice(0, 40), stored.replace('"files": [', '"files": [1, ')]) {
    writeFileSync(path, damage);
    expect([await status(token), await status(), (await server.get('/health')).status]).toEqual([503, 503, 503]);
  }
  expect((await server.get('/health')).text).not.toContain(path);
  rmSync(path);
  expect([await status(token), await status()]).toEqual([401, 401]);
  writeFileSync(path, `\ufeff${stored.replaceAll('\n', '\r\n')}`);
  expect(await status(token)).toBe(200);
  succeed(['token', 'revoke', definition, 'kiosk']);
  expect([await status(token), await status()]).toEqual([401, 401]);

  const log = await server.stop();
  expect(log[1]).toMatchObject({ who: 'kiosk', library: 2, what: 'file Items', outcome: 'ok' });
  expect(log.at(-1)).toMatchObject({ what: 'GET /files/Items', outcome: 'unauthorized' });
  expect(server.output.stderr).toContain(`${path} is not a file of access tokens: at tokens.0.files.0`);
  expect(JSON.stringify(server.output)).not.toContain(token);
  expect((await (await serve(definition)).get('/files/Items')).status).toBe(401);
});

test('a token uses and sees only what it is granted, and has request ids of its own', async () => {
  const definition = example();
  const kiosk = { token: addToken(definition, 'kiosk', '--transactions * --files Items') };
  const clerk = { token: addToken(definition, 'clerk', '--transactions Book --maintenance Items --reports *') };
  const server = await serve(definition);

  for (const reply of [
    await server.post('/run/Members.list', {}, kiosk),
    await server.post('/run/Nothing', {}, kiosk),
    await server.get('/files/Members', kiosk),
    await server.get('/files/Items.Loan', kiosk),
    await server.get('/reports/Catalogue', kiosk),
    await server.post('/views/run', { name: 'Members.list', with: {} }, kiosk),
    await server.post('/views/records', { file: 'Members' }, kiosk),
    await server.post('/views/report', { name: 'Catalogue', format: 'text' }, kiosk),
    await server.post('/run/Search', { title: 'e' }, clerk),
    await server.post('/run/Items.Loan.list', {}, clerk),
    await server.post('/views/timeline', { file: 'Items', title: ['1'] }, clerk),
  ]) {
    expect(reply).toMatchObject({ status: 403, body: { message: expect.stringMatching(/that this token may use$/) } });
  }
  expect((await server.post('/views/timeline', { file: 'Items', title: ['1'] }, kiosk)).body.ok).toBe(false);
  expect((await server.post('/run/Items.show', { id: 1 }, clerk)).status).toBe(200);
  expect((await server.get('/reports/Catalogue', clerk)).status).toBe(200);

  const { body: outline } = await server.post('/views/outline', {}, kiosk);
  expect([names(outline.files), outline.reports]).toEqual([['Items'], []]);
  expect(names(outline.transactions).join()).toBe('AddMember,AddItem,SetCopies,Book,Cancel,Bookings,Search');
  const { body: ran } = await server.post('/views/run', { name: 'Book', with: lastCopy }, kiosk);
  expect(ran.changes).toMatchObject([{ file: 'Items', how: 'changed' }]);
  expect(Object.keys((await server.get('/openapi.json', clerk)).body.paths)).toEqual([
    '/run/Book',
    ...['add', 'change', 'delete', 'show', 'list'].map((verb) => `/run/Items.${verb}`),
    '/reports/Catalogue',
    '/health',
  ]);

  const book = async (sent: object) => {
    const headers = { 'Idempotency-Key': '1' };
    return (await server.post('/run/Book', { ...lastCopy, wanted: '2027-03-02' }, { ...sent, headers })).status;
  };
  expect([await book(kiosk), await book(clerk), await book(kiosk)]).toEqual([200, 409, 200]);
});

test("a token's library is what a transaction is given, by every way in", async () => {
  const definition = join(scratchFolder(), 'branches.carrel');
  const text = `system Branches
    file Branches #1 { header { key #1 library : number(3) #10 desk : number(2) } }
    customer on Branches { input library - desk }
    transaction Which @1-90 on Branches { given library? output { library } }`;
  writeFileSync(definition, text.replace('given library?', 'input library'));
  const older = addToken(definition, 'older', '--transactions Which');
  writeFileSync(definition, text);
  const token = addToken(definition, 'branch', '--library 7 --transactions Which');
  const server = await serve(definition, ['--library', '9']);

  for (const inputs of [{}, { library: 7 }, { library: '7' }, { library: null }]) {
    expect((await server.post('/run/Which', inputs, { token })).body.rows).toEqual([{ library: 7 }]);
  }
  for (const library of [8, '8', '', [8], { toString: 1 }]) {
    expect(await server.post('/run/Which', { library }, { token })).toMatchObject({
      status: 422,
      body: { field: 'library' },
    });
  }
  const page = { name: 'Which', with: { library: 8 } };
  expect((await server.post('/views/run', page, { token })).body.answer.rows).toEqual([{ library: 7 }]);
  expect(await server.transmit(`***${token}\n@Which\n:\n/8-1\n:\n`)).toBe(
    'READY LIBRARY 7\n@Which\n: 7\n/8-1\n: INVALID library: this token speaks for library 7 only\n',
  );
  expect((await server.post('/run/Which', { library: 8 }, { token: older })).status).toBe(403);
  expect((await server.post('/views/run', page, { token: older })).status).toBe(403);

  const mistakes = [
    ['add new --transactions *', 'Which is given a library. Say with --library'],
    ['add new --transactions Branches.add', 'Grant it with --maintenance'],
    ['add new --files Twigs', 'The choices are: Branches, *'],
    ['add new', 'Say what the token may use'],
    ['add branch --files *', 'already has a token called branch'],
    ['revoke new', 'It has: older, branch'],
  ];
  for (const [words, message] of mistakes) {
    const [verb, ...rest] = words.split(' ');
    const expected = { status: 1, stdout: '', stderr: expect.stringContaining(message) };
    expect(carrel(['token', verb, definition, ...rest])).toMatchObject(expected);
  }
});
