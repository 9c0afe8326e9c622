import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { storedForm } from '../../../../runtime/migration/stored-tables.js';
import { openPostgresStore } from '../../../../runtime/node/postgres/postgres-store.js';
import { eventually, serve } from '../../../server/server.js';
import { deskPath, deskText, libraryOf, recordsOf, rowsOf } from '../../../support/library.js';
import { hasPostgres, sql, startPostgres } from '../../../support/postgres.js';
import { hasPgBouncer, startPgBouncer } from './pgbouncer.js';
import { stock, upTo, wanted } from './rig.js';
import { tablesOf } from '../../../support/runtime.js';

async function startPair() {
  const primary = await startPostgres();
  onTestFinished(() => primary.stop());
  const url = await primary.database();
  const standby = await primary.addStandby();
  onTestFinished(() => standby.stop());
  const at = (...ports: number[]) => url.replace(/@[^/]*/, `@${ports.map((port) => `127.0.0.1:${port}`).join(',')}`);
  return { primary, standby, url, standbyUrl: at(standby.port), bothUrl: at(primary.port, standby.port), at };
}

async function storeAt(url: string) {
  const store = await openPostgresStore(url, { tables: storedForm(await tablesOf(deskText)), place: 'it' });
  onTestFinished(() => store.close());
  return store;
}

describe.skipIf(!hasPostgres)('a primary with a synchronous standby', () => {
  test.for(['both hosts in the URL', 'PgBouncer'])(
    'promotion while 20 clients book loses no answered booking and makes none twice, with %s',
    async (way, { skip }) => {
      if (way === 'PgBouncer' && !hasPgBouncer) skip();
      const { primary, standby, url, standbyUrl, bothUrl } = await startPair();
      const pooler = way === 'PgBouncer' ? await startPgBouncer(url, 4) : undefined;
      const desk = await libraryOf(deskText, { data: url });
      await stock(desk, 20);
      const data = ['--data', pooler?.url ?? bothUrl];
      const servers = await Promise.all([serve(deskPath, data), serve(deskPath, data)]);

      // Each client books its own title week after week, so that a booking made twice would find a second copy.
      await Promise.all(upTo(20).map((id) => rowsOf(desk, 'SetCopies', { id, copies: 15 })));
      const answered: { id: number; ref: number; useDay: string }[] = [];
      const failures: number[] = [];
      let isOver = false;
      onTestFinished(() => void (isOver = true));
      const clients = upTo(20).map(async (id) => {
        for (let week = 0, tries = id; !isOver; week++) {
          const day = new Date(Date.parse(wanted) + (week % 36) * 7 * 86_400_000).toISOString().slice(0, 10);
          const headers = { 'Idempotency-Key': `${id}-${week}` };
          const send = () => servers[tries++ % 2].post('/run/Book', { id, member: id, wanted: day }, { headers });
          let reply = await send();
          while (reply.status >= 500) {
            failures.push(reply.status);
            await sleep(50);
            reply = await send();
          }
          // The van does not run in every week.
          if (reply.status === 409) continue;
          expect(reply.status, reply.text).toBe(200);
          answered.push({ id, ref: reply.body.rows[0].ref, useDay: reply.body.rows[0].useDay });
        }
      });
      const untilAnswered = (count: number) => eventually(() => expect(answered.length).toBeGreaterThan(count));

      await untilAnswered(100);
      primary.kill();
      // PgBouncer may hold the requests until it has a server again, so that none of them fails.
      if (!pooler) await eventually(() => expect(failures.length).toBeGreaterThan(0));
      standby.promote();
      pooler?.repoint(standby.port);
      await untilAnswered(answered.length + 100);
      isOver = true;
      await Promise.all(clients);

      const survivor = await libraryOf(deskText, { data: standbyUrl });
      const stored = (await recordsOf(survivor, 'Items.Loan')).map(({ id, ref, useDay }) => ({ id, ref, useDay }));
      const byRef = (one: { ref: unknown }, other: { ref: unknown }) => Number(one.ref) - Number(other.ref);
      expect(stored.sort(byRef)).toEqual(answered.sort(byRef));
      expect(await survivor.verify()).toEqual([]);
      for (const server of servers) expect((await server.get('/health')).status).toBe(200);
    },
  );

  test.each(['pg_cancel_backend', 'pg_terminate_backend'])(
    'a commit that the standby never got is not answered, nor is its repeat, after %s',
    async (interruption) => {
      const { primary, standby, url, bothUrl } = await startPair();
      const desks = [await libraryOf(deskText, { data: bothUrl }), await libraryOf(deskText, { data: bothUrl })];
      await stock(desks[0], 1);
      let settled = 0;
      const book = (desk: number) =>
        desks[desk]
          .run('Book', { id: 1, member: 1, wanted }, { requestId: 'one' })
          .catch((error: Error) => error)
          .finally(() => settled++);
      const waiting = "FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND application_name = 'carrel'";
      const untilWaitingOrSettled = (count: number) =>
        eventually(async () => expect((await sql(url, `SELECT ${waiting}`)).length + settled).toBe(count));

      standby.kill();
      const first = book(0);
      await untilWaitingOrSettled(1);
      await sql(url, `SELECT ${interruption}(pid) ${waiting}`);
      await eventually(async () => expect(await sql(url, 'TABLE carrel."Items.Loan"')).toHaveLength(1));
      const repeat = book(1);
      await untilWaitingOrSettled(2);
      primary.kill();
      standby.start();
      standby.promote();

      expect([await first, await repeat]).toEqual([expect.any(Error), expect.any(Error)]);
      expect(await recordsOf(desks[0], 'Items.Loan')).toEqual([]);
      expect(await book(1)).toMatchObject({ ok: true, rows: [{ ref: 1 }] });
      expect(await book(0)).toMatchObject({ ok: true, rows: [{ ref: 1 }] });
      expect(await recordsOf(desks[0], 'Items')).toMatchObject([{ timesBooked: 1 }]);
    },
  );

  test('what was read on the old primary is never the basis of a commit on the new one', async () => {
    const { primary, standby, url, bothUrl } = await startPair();
    const desk = await libraryOf(deskText, { data: bothUrl });
    await stock(desk, 1);
    standby.kill();
    const unreplicated = await libraryOf(deskText, { data: `${url}?options=-c synchronous_commit=local` });
    await rowsOf(unreplicated, 'SetCopies', { id: 1, copies: 5 });
    const store = await storeAt(bothUrl);
    const basis = await store.snapshot('commit');
    const entries = [];
    for await (const batch of basis.stream({ low: '' })) entries.push(...batch);

    primary.kill();
    standby.start();
    standby.promote();
    // This brings the stripes to the very versions that the snapshot saw.
    await rowsOf(desk, 'SetCopies', { id: 1, copies: 9 });
    await expect(store.commit(basis, entries)).rejects.toThrow('Nothing was stored');
    await basis.release();
    expect(await recordsOf(desk, 'Items')).toMatchObject([{ copies: 9 }]);
  });

  test('a standby can be read, and says that it cannot be written until it is promoted', async () => {
    const { primary, standby, url, standbyUrl, bothUrl, at } = await startPair();
    await stock(await libraryOf(deskText, { data: at(standby.port, primary.port) }), 1);
    await eventually(async () => expect(await sql(standbyUrl, 'TABLE carrel."Members"')).toHaveLength(1));
    const desk = await libraryOf(deskText, { data: standbyUrl });
    expect(await recordsOf(desk, 'Members')).toHaveLength(1);
    await expect(stock(desk, 2)).rejects.toThrow(/is read-only, as a standby is until .*\. Nothing was stored$/);

    const isWritable = async (data: string) =>
      (await storeAt(data)).checkWritable().then(
        () => true,
        () => false,
      );
    const kinds = { any: true, 'read-write': true, primary: true, 'read-only': false, standby: false };
    for (const [kind, expected] of Object.entries({ ...kinds, 'prefer-standby': false }))
      expect(await isWritable(`${bothUrl}?target_session_attrs=${kind}`), kind).toBe(expected);
    expect(await isWritable(`${url}?target_session_attrs=prefer-standby`)).toBe(true);

    const [onPrimary, onStandby] = [await storeAt(url), await storeAt(standbyUrl)];
    await expect(onStandby.checkWritable()).rejects.toThrow('it is read-only, as a standby');
    standby.kill();
    await eventually(() => expect(onPrimary.checkWritable()).rejects.toThrow('no synchronous standby connected'));
    primary.kill();
    standby.start();
    await expect(storeAt(bothUrl)).rejects.toThrow(
      `at 127.0.0.1:${primary.port}, nothing is listening there; at 127.0.0.1:${standby.port}, it is a standby`,
    );
    standby.promote();
    await onStandby.checkWritable();
    await rowsOf(desk, 'AddMember', { member: 2, name: 'Ada' });
  });
});
