import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { succeed } from '../../../support/command.js';
import { scratchFolder } from '../../../support/environment.js';
import { deskPath, deskText, libraryOf, recordsOf, rowsOf } from '../../../support/library.js';
import { hasPostgres, sql } from '../../../support/postgres.js';
import { hasPgBouncer, startPgBouncer } from './pgbouncer.js';
import { stock, upTo, useCluster, wanted } from './rig.js';

describe.skipIf(!hasPostgres || !hasPgBouncer)('through PgBouncer in transaction mode', () => {
  const cluster = useCluster();

  test('the commands work with one backend, and leave nothing on it for the next client', async () => {
    const direct = await cluster.database();
    const { url } = await startPgBouncer(direct, 1);
    const traces = `SELECT pg_backend_pid()::text AS name, '' AS setting
      UNION ALL SELECT name, setting FROM pg_settings
      UNION ALL SELECT name, statement FROM pg_prepared_statements
      UNION ALL SELECT relname, 'temporary' FROM pg_class WHERE relpersistence = 't'
      UNION ALL SELECT locktype, mode FROM pg_locks WHERE locktype = 'advisory'`;
    const seenByAnother = () => sql(`${url}?application_name=another`, traces);
    const before = await seenByAnother();

    const folder = scratchFolder();
    const changed = join(folder, 'desk.carrel');
    writeFileSync(changed, deskText.replace('text(250)', 'text(300)').replace('order ByAuthor', 'index ByAuthor'));
    const on = (...args: string[]) => succeed([...args, '--data', url, '--today', '2027-01-04']);
    on('import', deskPath, 'examples/desk/sample');
    const items = on('export', deskPath, 'Items');
    expect(items).toContain('Persuasion');
    on('backup', deskPath, join(folder, 'backup'));
    on('restore', deskPath, join(folder, 'backup'));
    // A migration makes a backup beside its own transaction.
    succeed(['migrate', changed, '--data', (await startPgBouncer(direct, 2)).url]);
    expect(on('reorganize', changed)).toContain('is reorganized');
    expect(on('verify', changed)).toContain('is sound');
    expect(on('export', changed, 'Items')).toBe(items);
    expect(await seenByAnother()).toEqual(before);
  });

  test('a large import, which reads what is stored while it writes, needs only one backend', async () => {
    const { url } = await startPgBouncer(await cluster.database(), 1);
    const desk = await libraryOf(deskText, { data: url });
    await stock(desk, 2);
    const rows = upTo(8000).map((number) => `${number + 2},Imported ${number}\n`);
    const data = `id,title\n2,Already there\n${rows.join('')}`;
    expect(await desk.import('Items', { name: 'items.csv', data }, { skipBad: true })).toMatchObject({
      stored: 8000,
      skipped: 1,
    });
    expect(await sql(url, 'SELECT count(*) FROM carrel."Items"')).toEqual([{ count: '8002' }]);
    expect(await desk.verify()).toEqual([]);
  });

  test.each([1, 2])('four hosts that keep at one title share %i backends, and lose no update', async (poolSize) => {
    const { url } = await startPgBouncer(await cluster.database(), poolSize);
    const hosts = await Promise.all(upTo(4).map(() => libraryOf(deskText, { data: url })));
    await Promise.all(hosts.map((host, at) => rowsOf(host, 'AddMember', { member: at + 1, name: 'Early' })));
    await rowsOf(hosts[0], 'AddItem', { id: 1, title: 'Emma', copies: 12 });
    await Promise.all(
      hosts.map(async (host, at) => {
        for (const round of upTo(3)) {
          const book = () => host.run('Book', { id: 1, member: at + 1, wanted }, { requestId: `${at} ${round}` });
          const answer = await book();
          expect(answer.ok).toBe(true);
          expect(await book()).toEqual(answer);
          await recordsOf(host, 'Members');
        }
      }),
    );
    expect(await recordsOf(hosts[1], 'Items')).toMatchObject([{ timesBooked: 12 }]);
    expect(await hosts[2].verify()).toEqual([]);
  });
});
