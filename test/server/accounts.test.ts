import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { program } from '../support/environment.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { eventually, example, serve } from './server.js';
import { addUser, password, signIn } from './signing-in.js';

test('a person signs in, is named in the history, and has nothing stored that would sign them in', async () => {
  const definition = example('circulation');
  expect(carrel(['user', 'add', definition, 'bob', '--role', 'Volunteer'], { input: password }).stderr).toMatch(
    'Librarian',
  );
  addUser(definition, 'Ann', 'Librarian');
  const server = await serve(definition);
  expect((await server.get('/files/Readers')).status).toBe(403);
  const reply = await server.post('/session', { name: 'ANN ', password });
  expect(reply.body).toMatchObject({ access: 'account', name: 'Ann', roles: ['Librarian'] });
  for (const cookie of reply.headers['set-cookie']!) expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);

  const ann = await signIn(server, 'ann');
  await server.post('/run/Titles.change', { id: 1, title: 'Midlemarch' }, ann);
  const [entry] = (await server.get('/history?file=Titles&key=1&limit=1', ann)).body.entries;
  expect(entry).toMatchObject({ who: 'Ann', run: 'Titles.change' });
  expect((await server.post(`/undo/${entry.number}`, {}, ann)).status).toBe(200);
  expect((await server.post(`/undo/${entry.number}`, {}, ann)).status).toBe(409);

  const log = JSON.stringify(await server.stop());
  const data = join(dirname(definition), 'Circulation.data');
  const stored = readdirSync(data)
    .map((name) => readFileSync(join(data, name), 'latin1'))
    .join();
  for (const secret of [password, ann.headers.Cookie.split(/[.;]/)[1]]) expect(log + stored).not.toContain(secret);
});

test('a page that shows someone else as signed in is turned away, and not taken for the public', async () => {
  const definition = example('circulation');
  addUser(definition, 'Zoë', 'Librarian');
  const server = await serve(definition);
  const { headers } = await signIn(server, 'zoë');
  const status = async (shown: string, cookie = {}) =>
    (await server.get('/files/Titles', { headers: { ...cookie, 'Carrel-Caller': shown } })).status;
  expect(await status('account:Zo%C3%AB', headers)).toBe(200);
  expect(await status('account:ann', headers)).toBe(401);
  expect(await status('account:Zo%C3%AB')).toBe(401);
  expect(await status('public:')).toBe(200);
});

test('guesses are slowed, and a name that does not exist is answered alike', async () => {
  const definition = example();
  addUser(definition, 'ann');
  const server = await serve(definition);
  const tries = async (name: string) => {
    const replies = await Promise.all(
      Array.from({ length: 7 }, () => server.post('/session', { name, password: 'not the password' })),
    );
    return replies.map(({ status, body }) => `${status} ${body.error}`).sort();
  };
  const expected = [...Array(5).fill('401 unauthorized'), ...Array(2).fill('429 throttled')];
  expect([await tries('ann'), await tries('nobody')]).toEqual([expected, expected]);
  await eventually(() => signIn(server, 'ann'));
});

test("an idle session ends, and the page's own polling does not keep it alive", async () => {
  const definition = example();
  addUser(definition, 'ann');
  const server = await serve(definition, ['--idle-limit', '0.02']);
  const { headers } = await signIn(server, 'ann');
  const polling = { headers: { ...headers, 'Carrel-Background': '1' } };
  await eventually(async () => expect((await server.post('/views/pulse', {}, polling)).status).toBe(401));
  expect((await server.get('/files/Items', { headers })).body.message).toMatch('session has ended');
});

test('a new password or a removal signs an account out, and the last manager cannot go', async () => {
  const server = await serve(example('circulation'));
  await server.post('/accounts', { name: 'ann', password, roles: ['Librarian'] });
  const ann = await signIn(server, 'ann');
  expect(
    (await server.post('/accounts', { name: 'bob', password: 'short', roles: ['Volunteer'] }, ann)).body.field,
  ).toBe('password');
  await server.post('/accounts', { name: 'bob', password, roles: ['Volunteer'] }, ann);
  const bob = await signIn(server, 'bob');
  await server.send('PATCH', '/accounts/bob', JSON.stringify({ password: 'another long one' }), ann);
  expect((await server.get('/files/Readers', bob)).status).toBe(401);
  const again = await signIn(server, 'bob', 'another long one');
  await server.send('DELETE', '/accounts/bob', undefined, ann);
  expect((await server.get('/files/Readers', again)).status).toBe(401);
  expect((await server.send('DELETE', '/accounts/ann', undefined, ann)).status).toBe(409);
});

test("the public's rate is limited, and the staff's is not", async () => {
  const definition = example('circulation');
  addUser(definition, 'ann', 'Librarian');
  const server = await serve(definition, ['--public-rate', '3']);
  const ann = await signIn(server, 'ann');
  const statuses = async (sent = {}) =>
    (await Promise.all([1, 2, 3, 4, 5].map(() => server.get('/files/Titles', sent))))
      .map(({ status }) => status)
      .sort();
  expect([await statuses(), await statuses(ann)]).toEqual([
    [200, 200, 200, 429, 429],
    [200, 200, 200, 200, 200],
  ]);
});

test.skipIf(!hasPostgres)('two servers on one database share accounts and sessions', async () => {
  const cluster = await startPostgres();
  onTestFinished(() => cluster.stop());
  const data = ['--data', await cluster.database()];
  const definition = example('desk', data);
  const [one, other] = await Promise.all([serve(definition, data), serve(definition, data)]);
  addUser(definition, 'ann', undefined, data);
  for (const server of [one, other])
    await eventually(async () => expect((await server.get('/files/Items')).status).toBe(401));
  const ann = await signIn(one, 'ann');
  expect((await other.get('/files/Items', ann)).status).toBe(200);
  succeed(['user', 'password', definition, 'ann', ...data], { input: 'another long one\n' });
  await sleep(50);
  expect((await other.get('/files/Items', ann)).status).toBe(401);
});

const openssl = program('openssl');

test.skipIf(!openssl)('with a certificate, the server speaks HTTPS', async () => {
  const definition = example();
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(dirname(definition), name));
  const subject = ['-subj', '/CN=desk', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(openssl!, ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'pipe',
  });
  expect(carrel(['serve', definition, '--tls-cert', cert]).stderr).toMatch('go together');
  const { port } = await serve(definition, ['--tls-cert', cert, '--tls-key', key]);
  const status = await new Promise((resolve, reject) =>
    get({ host: '127.0.0.1', port, path: '/health', ca: readFileSync(cert), agent: false }, (reply) =>
      resolve(reply.resume().statusCode),
    ).on('error', reject),
  );
  expect(status).toBe(200);
});
