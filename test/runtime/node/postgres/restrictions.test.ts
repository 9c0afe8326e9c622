import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { carrel } from '../../../support/command.js';
import { deskPath, deskText, jsonLines, libraryOf } from '../../../support/library.js';
import { hasPostgres, sql } from '../../../support/postgres.js';
import { hasPgBouncer, startPgBouncer } from './pgbouncer.js';
import { stock, upTo, useCluster } from './rig.js';

describe.skipIf(!hasPostgres)('under the restrictions that an administrator sets', () => {
  const cluster = useCluster();
  const limitMilliseconds = 500;

  async function limited(setting: string, titles: number): Promise<string> {
    const url = await cluster.database();
    await stock(await libraryOf(deskText, { data: url }), titles);
    await sql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET ${setting} = ${limitMilliseconds}`);
    return url;
  }

  /** Makes the statements of `work` that use the members' table take longer than the limit. */
  async function heldUp<T>(url: string, work: () => Promise<T>): Promise<T> {
    const holder = new pg.Client(`${url}?options=-c statement_timeout=0`);
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query('BEGIN; LOCK carrel_store.g1_file14_headers');
    const working = work();
    working.catch(() => undefined);
    const waiters = async () => (await holder.query('SELECT 1 FROM pg_locks WHERE NOT granted')).rows;
    await vi.waitFor(async () => expect(await waiters()).not.toEqual([]), { timeout: 60_000, interval: 10 });
    await sleep(2 * limitMilliseconds);
    await holder.query('COMMIT');
    return working;
  }

  test('an export that is read slowly outlasts idle_in_transaction_session_timeout', async () => {
    const desk = await libraryOf(deskText, { data: await limited('idle_in_transaction_session_timeout', 300) });
    let text = '';
    for await (const part of desk.export('Members')) {
      if (text === '') await sleep(2 * limitMilliseconds);
      text += Buffer.from(part).toString();
    }
    expect(jsonLines(text).map(({ member }) => member)).toEqual(upTo(300));
  });

  test('reading, importing and reorganizing outlast statement_timeout', async () => {
    const url = await limited('statement_timeout', 2);
    const desk = await libraryOf(deskText, { data: url });
    expect(await heldUp(url, () => desk.verify())).toEqual([]);
    const file = { name: 'members.csv', data: 'member,name\n3,Ada\n' };
    expect(await heldUp(url, () => desk.import('Members', file))).toMatchObject({ stored: 1 });
    await expect(heldUp(url, () => desk.reorganize())).resolves.toBeUndefined();
  });

  test.skipIf(!hasPgBouncer)('behind a pooler, reorganize names a table that statement_timeout cut off', async () => {
    const url = await limited('statement_timeout', 2);
    const desk = await libraryOf(deskText, { data: (await startPgBouncer(url, 1)).url });
    await expect(heldUp(url, () => desk.reorganize())).rejects.toThrow(
      /Skipped:\n {2}Vacuuming .*g1_file14_headers.*: it was cancelled. If statement_timeout/,
    );
  });

  test('reorganize by an account that does not own the tables says what it skipped, and does the rest', async () => {
    const url = await cluster.database();
    await stock(await libraryOf(deskText, { data: url }), 2);
    await sql(
      url,
      `CREATE USER clerk PASSWORD 'one'; ALTER USER clerk SET client_min_messages = error;
       GRANT USAGE ON SCHEMA carrel_store TO clerk;
       GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA carrel_store TO clerk;
       ALTER TABLE carrel_store.g1_entries OWNER TO clerk; CREATE TABLE carrel_store.g0_entries ()`,
    );
    const { status, stdout, stderr } = carrel([
      'reorganize',
      deskPath,
      '--data',
      url.replace(/\/\/.*@/, '//clerk:one@'),
    ]);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr.trimEnd().split('\n')).toEqual([
      expect.stringContaining('was not fully reorganized'),
      expect.stringMatching(/Dropping the tables left .*: must be owner of table g0_entries/),
      expect.stringMatching(/Removing the ids of old commits: permission denied/),
      expect.stringMatching(/Vacuuming carrel_store.stripes, .*g1_file14_headers.*: only the owner, "carrel", may/),
    ]);
    expect(stderr).not.toContain('g1_entries');
    const analysed = "SELECT relname FROM pg_class WHERE relname LIKE 'g1%' AND relkind = 'r' AND reltuples >= 0";
    expect(await sql(url, analysed)).toContainEqual({ relname: 'g1_entries' });
  });
});
