import { createServer, type AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readAddress } from '../../../../runtime/node/postgres/address.js';
import { deskText, libraryOf, recordsOf } from '../../../support/library.js';
import { hasPostgres } from '../../../support/postgres.js';
import { stock, useCluster } from './rig.js';

describe('a database’s URL', () => {
  test.each([
    ['postgres://db/books', 'db 6000'],
    ['postgres:///books', 'other 6000'],
    ['postgres://ann:se@cr,et@one:1,[::1]:2,three/books', 'one 1, ::1 2, three 5432'],
    ['postgres://one,two/books', 'one 6000, two 6000'],
    ['postgres://db:1/books?host=one,two&port=2,3', 'one 2, two 3'],
    ['postgres://ann:secret@/books?host=/run/postgresql', '/run/postgresql 6000'],
    ['postgres://%2Frun%2Fpostgresql:7/books', '/run/postgresql 7'],
  ])('%s names %s', (url, expected) => {
    vi.stubEnv('PGHOST', 'other').stubEnv('PGPORT', '6000');
    const { hosts, login } = readAddress(url, 'it');
    expect(hosts.map(({ name, port }) => `${name} ${port}`).join(', ')).toBe(expected);
    expect(login.database).toBe('books');
  });

  test.each([
    ['ann:p%40ss%2F@db/books', 'p@ss/'],
    ['ann:two words@db/books?sslmode=require', 'two words'],
    ['ann:50%off@db/books', '50%off'],
    ['db/books?user=ann&sslmode=require&password=a%26b', 'a&b'],
  ])('%s has the password %s', (rest, password) => {
    expect(readAddress(`postgres://${rest}`, 'it').login).toMatchObject({ user: 'ann', password, database: 'books' });
  });

  test.each([
    ['host=a,b,c&port=1,2', '2 ports cannot be matched to 3 hosts'],
    ['port=99999', '"99999" is not a port'],
  ])('%s is refused', (query, message) => {
    expect(() => readAddress(`postgres:///books?${query}`, 'it')).toThrow(message);
  });
});

describe.skipIf(!hasPostgres)('several hosts', () => {
  const cluster = useCluster();

  test('one that never answers is waited for only once', async () => {
    let calls = 0;
    const silent = createServer((socket) => void (calls++, socket.resume()));
    await new Promise<void>((resolve) => silent.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void silent.close());
    const url = (await cluster.database()).replace('@', `@127.0.0.1:${(silent.address() as AddressInfo).port},`);
    const desk = await libraryOf(deskText, { data: `${url}?connect_timeout=3` });
    await stock(desk, 1);
    expect(await recordsOf(desk, 'Items')).toHaveLength(1);
    expect(calls).toBe(1);
  });
});
