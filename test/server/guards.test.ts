import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { carrel } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { deskPath } from '../support/library.js';
import { addToken, example, lastCopy, serve } from './server.js';

test('a foreign origin or host can neither post nor read', async () => {
  const server = await serve(example());
  const foreign: Record<string, string>[] = [
    { Origin: 'https://elsewhere.example' },
    { Origin: 'null' },
    { Origin: `http://127.0.0.1:${server.port + 1}` },
    { Host: `elsewhere.example:${server.port}`, Origin: `http://elsewhere.example:${server.port}` },
    { Host: '127.0.0.1.elsewhere.example' },
    { Host: 'localhost.elsewhere.example' },
    { Host: '192.0.2.1' },
    { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'script' },
    { 'Sec-Fetch-Site': 'same-site', 'Sec-Fetch-Dest': 'document' },
  ];
  for (const headers of foreign) {
    for (const reply of [
      await server.post('/run/Book', lastCopy, { headers }),
      await server.post('/views/run', { name: 'Book', with: lastCopy }, { headers }),
      await server.get('/files/Members', { headers }),
      await server.send('OPTIONS', '/run/Book', undefined, { headers }),
    ]) {
      expect([headers, reply.status, reply.body.error]).toEqual([headers, 403, 'forbidden']);
      expect(reply.headers['access-control-allow-origin']).toBeUndefined();
    }
  }
  const own = { Host: `localhost:${server.port}`, Origin: `http://localhost:${server.port}` };
  expect((await server.post('/run/Book', lastCopy, { headers: own })).status).toBe(200);
  const link = { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'document' };
  expect((await server.get('/', { headers: link })).status).toBe(200);

  for (const path of ['/', '/served.js', '/files/Items', '/reports/Catalogue?format=html', '/nothing']) {
    expect((await server.get(path)).headers).toMatchObject({
      'content-security-policy': expect.stringMatching(/^default-src '(self|none)'.*frame-ancestors 'none'$/),
      'x-content-type-options': 'nosniff',
      'cross-origin-resource-policy': 'same-origin',
      // The page's own files hold no data.
      'cache-control': path === '/' || path === '/served.js' ? 'no-cache' : 'no-store',
    });
  }
});

test('--origin lets in one more name, and only that', async () => {
  const definition = example();
  const token = addToken(definition, 'desk', '--files Items');
  const server = await serve(definition, ['--origin', 'https://Desk.example.org/']);
  const status = async (Host: string, Origin: string) =>
    (await server.get('/files/Items', { token, headers: { Host, Origin } })).status;
  expect(await status('desk.example.org', 'https://desk.example.org')).toBe(200);
  expect(await status(`127.0.0.1:${server.port}`, 'https://desk.example.org')).toBe(200);
  expect(await status('desk.example.org', 'http://desk.example.org')).toBe(403);
  expect(await status('desk.example.org', 'https://www.example.org')).toBe(403);
  expect(await status('www.example.org', 'https://desk.example.org')).toBe(403);
});

test('a body may be 1 MB and no more, whether or not it states its length', async () => {
  const server = await serve(example());
  const padded = (bytes: number) => JSON.stringify(lastCopy).padEnd(bytes);
  const refusal = { status: 413, body: { error: 'oversized', message: expect.stringContaining('1 MB') } };
  const kept = { Connection: 'keep-alive' };
  for (const path of ['/run/Book', '/views/run']) {
    for (const headers of [kept, { ...kept, 'Transfer-Encoding': 'chunked' }]) {
      expect(await server.send('POST', path, padded(2 ** 20 + 1), { headers })).toMatchObject(refusal);
    }
  }
  const promised = server.begin('POST', '/run/Book', { headers: { 'Content-Length': String(2 ** 40) } });
  promised.outgoing.flushHeaders();
  expect(await promised.reply).toMatchObject(refusal);
  expect((await server.send('POST', '/run/Book', padded(2 ** 20))).status).toBe(200);
});

test('it will not start without tokens where others could reach it, or on a port in use', async () => {
  // The port is held, so that nothing could come to listen beyond this machine even if the rule failed.
  const holder = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const port = String((holder.address() as AddressInfo).port);
  const data = join(scratchFolder(), 'data');
  const start = (...flags: string[]) => carrel(['serve', deskPath, '--data', data, '--port', port, ...flags]);
  const refusal = (words: string, status = 1) => ({ status, stderr: expect.stringContaining(words) });

  expect(start('--host', '0.0.0.0')).toMatchObject(refusal('Listening on 0.0.0.0 needs access tokens'));
  expect(start('--origin', 'https://desk.example.org')).toMatchObject(refusal('needs access tokens'));
  expect(start('--tokens', `${data}.tokens`)).toMatchObject(refusal('There is no file of tokens'));
  expect(start('--host', '')).toMatchObject(refusal('Give an IP address', 2));
  expect(existsSync(data)).toBe(false);
  expect(start()).toMatchObject(refusal(`Cannot listen on 127.0.0.1:${port}: address already in use`));
  expect(start('--port', '0', '--terminal-port', port)).toMatchObject(refusal('address already in use'));
});
