import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { placeName } from '../../../../runtime/node/stores.js';
import { carrel, startCarrel, succeed } from '../../../support/command.js';
import { scratchFolder } from '../../../support/environment.js';
import { deskPath, deskText, libraryOf, recordsOf } from '../../../support/library.js';
import { hasPostgres, sql } from '../../../support/postgres.js';
import { stock, upTo, useCluster, wanted } from './rig.js';

const today = ['--today', '2027-01-04'];

describe('the name of a database in messages', () => {
  test.each([
    ['postgres://ann:secret@db:5432/books?sslmode=verify-full', 'postgres://db:5432/books'],
    ['POSTGRESQL://ann:se@cret@[::1]/books', 'postgres://[::1]/books'],
    ['postgres://db/books?user=ann&password=se@cret', 'postgres://db/books'],
    ['postgres://ann:secret@/books?host=/run', 'postgres:///books'],
    ['postgres://ann:secret@one:5432,[::1]:5433,three/books', 'postgres://one:5432,[::1]:5433,three/books'],
    ['data/postgres://x', 'data/postgres://x'],
  ])('%s is %s', (url, name) => expect(placeName(url)).toBe(name));

  test.each([
    'postgres://ann:secret/1@db/books',
    'postgres://ann:123/secret@db/books',
    'postgres://ann:123?secret@db/books',
    'postgres://ann:secret#1@db/books',
    'postgres://ann:secret',
    'postgres:/ann:secret@db/books',
    ' postgres://ann:secret@db/books',
    'jdbc:postgresql://db/books?password=secret',
    'mysql://ann:secret@db/books',
  ])('%s is refused without being shown', (url) => {
    expect(() => placeName(url)).toThrow(/^(?!.*secret).*postgres:\/\//);
  });
});

describe.skipIf(!hasPostgres)('the commands on PostgreSQL', () => {
  const cluster = useCluster();

  test('data goes from blocks to PostgreSQL, through a migration, and back', async () => {
    const [folder, url] = [scratchFolder(), await cluster.database()];
    const [first, last, changed] = ['first', 'last', 'desk.carrel'].map((name) => join(folder, name));
    writeFileSync(changed, deskText.replace('text(250)', 'text(300)').replace('order ByAuthor', 'index ByAuthor'));
    let shown = '';
    const on = (data: string, ...args: string[]) => (shown += succeed([...args, '--data', data, ...today]));
    on(first, 'import', deskPath, 'examples/desk/sample');
    on(first, 'backup', deskPath, join(folder, 'out'));
    on(url, 'restore', deskPath, join(folder, 'out'));
    on(url, 'migrate', changed);
    on(url, 'reorganize', changed);
    on(url, 'verify', changed);
    on(url, 'backup', changed, join(folder, 'back'));
    on(last, 'restore', changed, join(folder, 'back'));
    expect(shown).toMatch(/records migrated[^]*is reorganized[^]*is sound/);
    expect(shown).not.toContain(new URL(url).password);

    const [before, after] = [
      await libraryOf(deskText, { data: first }),
      await libraryOf(readFileSync(changed, 'utf8'), { data: last }),
    ];
    for (const file of ['Members', 'Items', 'Items.Loan']) {
      const records = await recordsOf(before, file);
      expect(records.length).toBeGreaterThan(0);
      expect(await recordsOf(after, file)).toEqual(records);
    }
    expect(await sql(url, "SELECT tablename FROM pg_tables WHERE tablename LIKE 'g1\\_%'")).toEqual([]);
  });

  test('fifty requests from three processes race for the last copy, and one gets it', async () => {
    const url = await cluster.database();
    const desk = await libraryOf(deskText, { data: url });
    await stock(desk, 50);
    const hosts = upTo(3).map(() => {
      const child = startCarrel(['run', deskPath, '--json', '--data', url, ...today]);
      onTestFinished(() => void child.kill());
      const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
      const ask = async (run: string, inputs: object) => {
        child.stdin.write(`${JSON.stringify({ run, with: inputs })}\n`);
        return JSON.parse((await lines.next()).value);
      };
      return { child, ask };
    });
    await Promise.all(hosts.map(({ ask }) => ask('Items.show', { id: 1 })));
    for (const id of upTo(5)) {
      const answers = await Promise.all(
        upTo(50).map((member) => hosts[member % 3].ask('Book', { id, member, wanted })),
      );
      expect(answers.filter(({ ok }) => ok)).toHaveLength(1);
      expect(answers.filter(({ message }) => message === `No copy of Title ${id} is free`)).toHaveLength(49);
    }
    expect((await recordsOf(desk, 'Items.Loan')).map(({ id }) => id)).toEqual(upTo(5));
    expect(await Promise.all(hosts.map(({ child }) => (child.stdin.end(), once(child, 'exit'))))).toEqual(
      upTo(3).map(() => [0, null]),
    );
  });

  test('reading an empty database makes nothing in it', async () => {
    const url = await cluster.database();
    const { status, stdout, stderr } = carrel(['export', deskPath, 'Items'], { env: { CARREL_DATA: url } });
    expect([status, stdout, stderr]).toEqual([0, '', `Nothing is stored in ${placeName(url)} yet.\n`]);
    expect(await sql(url, "SELECT nspname FROM pg_namespace WHERE nspname LIKE 'carrel%'")).toEqual([]);
  });

  test('a database that cannot be used is named, with the cause and without the password', async () => {
    const url = await cluster.database();
    const place = placeName(url);
    const opening = (data: string) => libraryOf(deskText, { data }).catch((error) => error.message);
    expect(await opening(url.replace('@', 'x@'))).toBe(
      `Cannot connect to ${place}: password authentication failed for user "carrel"`,
    );
    expect(await opening(`${url}x`)).toMatch(/^Cannot connect to postgres:[^@]*x: database "\w+x" does not exist$/);
    const latin = await cluster.database("TEMPLATE template0 ENCODING 'LATIN1'");
    expect(await opening(latin)).toBe(`${placeName(latin)} has the encoding LATIN1, and Carrel needs UTF8`);
  });

  test('a command that has no password says so, and ends without waiting for the server to hang up', async () => {
    const url = await cluster.database();
    // A line that was left open would keep the command running for ten minutes.
    await sql(url, 'ALTER SYSTEM SET authentication_timeout = 600');
    await sql(url, 'SELECT pg_reload_conf()');
    const env = { CARREL_DATA: url.replace(/:[^:]*@/, '@'), PGPASSWORD: '', PGPASSFILE: join(scratchFolder(), 'none') };
    expect(carrel(['verify', deskPath], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('it asks for a password'),
    });
  });

  test('an account needs only its two schemas, and a reader only SELECT', async () => {
    const url = await cluster.database();
    await sql(
      url,
      `CREATE USER desk PASSWORD 'one'; CREATE USER reader PASSWORD 'two';
       CREATE SCHEMA carrel AUTHORIZATION desk; CREATE SCHEMA carrel_store AUTHORIZATION desk;
       GRANT USAGE ON SCHEMA carrel_store TO reader; ALTER DEFAULT PRIVILEGES FOR ROLE desk GRANT SELECT ON TABLES TO reader`,
    );
    const as = (account: string) => ({ data: url.replace(/\/\/.*@/, `//${account}@`) });
    await stock(await libraryOf(deskText, as('desk:one')), 2);
    const reader = await libraryOf(deskText, as('reader:two'));
    expect(await recordsOf(reader, 'Items')).toHaveLength(2);
    await expect(stock(reader, 3)).rejects.toThrow(/refused: permission denied .*\. Nothing was stored$/);
  });
});
