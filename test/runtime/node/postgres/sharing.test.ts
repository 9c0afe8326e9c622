import { describe, expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../../../runtime/migration/migrate.js';
import { openStore } from '../../../../runtime/node/stores.js';
import { deskText, jsonLines, libraryOf, recordsOf, rowsOf } from '../../../support/library.js';
import { hasPostgres, sql } from '../../../support/postgres.js';
import { startProxy } from './proxy.js';
import { stock, upTo, useCluster, wanted } from './rig.js';
import { tablesOf } from '../../../support/runtime.js';

async function migrateTo(definition: string, url: string): Promise<void> {
  const tables = await tablesOf(definition);
  const store = await openStore(url, tables);
  onTestFinished(() => store.close());
  await migrate(store, tables, { today: 0 });
}

const widened = deskText.replace('#11 fines ', '#12 phone : text optional\n#11 fines ');

describe.skipIf(!hasPostgres)('one PostgreSQL, shared', () => {
  const cluster = useCluster();

  async function desks(count: number, definition = deskText) {
    const url = await cluster.database();
    return { url, hosts: await Promise.all(upTo(count).map(() => libraryOf(definition, { data: url }))) };
  }

  describe('between hosts', () => {
    test('hosts that start together on an empty database, and keep at one title, lose no update', async () => {
      const { hosts } = await desks(4);
      await Promise.all(hosts.map((host, at) => rowsOf(host, 'AddMember', { member: at + 1, name: 'Early' })));
      await rowsOf(hosts[0], 'AddItem', { id: 1, title: 'Emma', copies: 15 });
      const answers = await Promise.all(
        hosts.map(async (host, at) => {
          const own = [];
          while (own.length < 6) own.push(await host.run('Book', { id: 1, member: at + 1, wanted }));
          return own;
        }),
      );
      const booked = answers.flat().flatMap((answer) => (answer.ok ? answer.rows : []));
      expect(booked.map(({ ref }) => Number(ref)).sort((a, b) => a - b)).toEqual(upTo(15));
      expect(await recordsOf(hosts[1], 'Items')).toMatchObject([{ timesBooked: 15 }]);
      expect(await hosts[2].verify()).toEqual([]);
    });

    test('a rule that spans records holds when two hosts each write a different one', async () => {
      const { hosts } = await desks(2, deskText.replace('index ByTitle', 'unique index ByTitle'));
      await stock(hosts[0], 8);
      for (const id of upTo(8)) {
        const adds = hosts.map((host, at) => host.run('AddItem', { id: 100 * (at + 1) + id, title: `Twin ${id}` }));
        expect((await Promise.all(adds)).filter(({ ok }) => ok)).toHaveLength(1);
        const race = [hosts[0].run('Members.delete', { member: id }), hosts[1].run('Book', { id, member: id, wanted })];
        expect((await Promise.all(race)).filter(({ ok }) => ok)).toHaveLength(1);
      }
      expect(await hosts[0].verify()).toEqual([]);
    });

    test('commits to different titles do not make each other start again', async () => {
      const { url, hosts } = await desks(1);
      await stock(hosts[0], 2);
      const proxy = await startProxy(url);
      const others = [await libraryOf(deskText, { data: proxy.url }), await libraryOf(deskText, { data: proxy.url })];
      for (const copies of upTo(5))
        await Promise.all(others.map((host, at) => rowsOf(host, 'SetCopies', { id: at + 1, copies })));
      expect(proxy.trips.filter((text) => text.includes('FOR UPDATE'))).toHaveLength(10);
    });

    test('an import succeeds beside a busy host, which waits for it', async () => {
      const { hosts } = await desks(2);
      await stock(hosts[0], 1);
      const data = `member,name\n${upTo(6000)
        .map((number) => `${number + 1},Imported\n`)
        .join('')}bad,Row\n`;
      let [isImporting, added] = [true, 0];
      const importing = hosts[0]
        .import('Members', { name: 'members.csv', data }, { skipBad: true })
        .finally(() => (isImporting = false));
      while (isImporting) await rowsOf(hosts[1], 'AddMember', { member: 10_000 + ++added, name: 'At the desk' });
      expect(await importing).toMatchObject({ stored: 6000, skipped: 1 });
      expect(await recordsOf(hosts[1], 'Members')).toHaveLength(6001 + added);
    });

    test('a host stops when another migrates the data, and one that only meets new names goes on', async () => {
      const { url, hosts } = await desks(1);
      await stock(hosts[0], 1);
      const renamed = await libraryOf(deskText.replaceAll('fines', 'debts'), { data: url });
      await rowsOf(hosts[0], 'AddMember', { member: 2, name: 'Ada', fines: 3 });
      expect(await recordsOf(renamed, 'Members')).toMatchObject([{}, { debts: '3.00' }]);

      await migrateTo(widened, url);
      const stopped = { code: 'mismatch', message: expect.stringContaining('has been given another layout') };
      await expect(hosts[0].run('AddMember', { member: 3, name: 'Late' })).rejects.toMatchObject(stopped);
      await expect(recordsOf(hosts[0], 'Members')).rejects.toMatchObject(stopped);
      await expect(hosts[0].reorganize()).rejects.toMatchObject(stopped);
      await expect(libraryOf(deskText, { data: url })).rejects.toThrow('carrel migrate');
      expect(await recordsOf(await libraryOf(widened, { data: url }), 'Members')).toHaveLength(2);
    });

    test('an export that began before a migration ends as it began, and the old tables go later', async () => {
      const { url, hosts } = await desks(1);
      await stock(hosts[0], 300);
      let text = '';
      for await (const part of hosts[0].export('Members')) {
        if (text === '') await migrateTo(widened, url);
        text += Buffer.from(part).toString();
      }
      expect(jsonLines(text).map(({ member }) => member)).toEqual(upTo(300));
      const old = "SELECT tablename FROM pg_tables WHERE tablename LIKE 'g1\\_%'";
      expect(await sql(url, old)).toHaveLength(5);
      await (await libraryOf(widened, { data: url })).reorganize();
      expect(await sql(url, old)).toEqual([]);
    });
  });

  describe('with readers in SQL', () => {
    test('each file has a view with its fields’ names and types, which follows a rename', async () => {
      const { url, hosts } = await desks(1);
      const name = 'O\'Brien"; DROP TABLE x; --';
      await rowsOf(hosts[0], 'AddMember', { member: 7, name, fines: '2.50' });
      await rowsOf(hosts[0], 'AddItem', { id: 1, title: 'Emma' });
      await rowsOf(hosts[0], 'Book', { id: 1, member: 7, wanted });
      const query = `SELECT title, name, fines * 2 AS doubled, "lastDay" - "shipDay" AS days, authors
        FROM carrel."Items.Loan" JOIN carrel."Items" USING (id) JOIN carrel."Members" USING (member)`;
      expect(await sql(url, query)).toEqual([{ title: 'Emma', name, doubled: '5.00', days: '4', authors: null }]);
      await expect(sql(url, 'DELETE FROM carrel."Members"')).rejects.toThrow('cannot delete from view');

      await sql(url, 'CREATE VIEW titles AS SELECT title FROM carrel."Items"');
      await libraryOf(deskText.replaceAll('Members', 'Readers').replaceAll('fines', 'debts'), { data: url });
      expect(await sql(url, 'SELECT * FROM carrel."Readers"')).toEqual([{ member: '7', name, debts: '2.50' }]);
      await expect(sql(url, 'TABLE carrel."Members"')).rejects.toThrow('does not exist');
      await migrateTo(widened, url);
      expect(await sql(url, 'TABLE titles')).toEqual([{ title: 'Emma' }]);
      await expect(libraryOf(widened.replaceAll('timesBooked', 'uses'), { data: url })).rejects.toThrow(
        /view \S*titles depends on view \S*"Items". Drop that first. Nothing was stored$/,
      );
    });

    test('names may be SQL’s keywords, differ only in case, or be longer than PostgreSQL allows', async () => {
      const long = 'é'.repeat(40);
      const fields = `key #1 select : number(2) #10 Select : flag #11 ${long}a : text #12 ${long}b : text repeated`;
      const { url, hosts } = await desks(1, `system Odd file user #1 { header { ${fields} } }`);
      await rowsOf(hosts[0], 'user.add', { select: 1, Select: true, [`${long}a`]: 'x', [`${long}b`]: ['y', 'z z'] });
      const cut = 'é'.repeat(30);
      expect(await sql(url, 'TABLE carrel."user"')).toEqual([
        { select: '1', Select: 't', [`${cut}#11`]: 'x', [`${cut}#12`]: '{y,"z z"}' },
      ]);
    });

    test('a row that is changed to what its field cannot hold is reported, not read', async () => {
      const { url, hosts } = await desks(1);
      await stock(hosts[0], 3);
      await sql(url, 'UPDATE carrel_store.g1_file17_headers SET f14 = 16 WHERE f1 = 2');
      await sql(url, 'UPDATE carrel_store.g1_file14_headers SET f1 = 9 WHERE f1 = 3');
      expect(await hosts[0].verify()).toEqual([
        expect.stringMatching(/^Members 3, member: it differs from the row’s key/),
        expect.stringMatching(/^Items 2, copies: 16 is outside the range 0 to 15/),
      ]);
      await expect(hosts[0].run('Items.show', { id: 2 })).rejects.toMatchObject({ code: 'damaged' });
    });

    test('the server’s own styles of output change nothing', async () => {
      const url = await cluster.database();
      const alter = `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET`;
      await sql(url, `${alter} DateStyle = 'German, DMY'; ${alter} bytea_output = 'escape'; ${alter} search_path = ''`);
      const desk = await libraryOf(deskText, { data: url });
      await stock(desk, 1);
      await rowsOf(desk, 'Book', { id: 1, member: 1, wanted });
      expect(await recordsOf(desk, 'Items.Loan')).toMatchObject([{ useDay: wanted }]);
    });
  });
});
