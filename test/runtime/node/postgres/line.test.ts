import { describe, expect, test } from 'vitest';
import type { Library } from '../../../../cli/index.js';
import { deskText, libraryOf, recordsOf, rowsOf, textOf } from '../../../support/library.js';
import { hasPostgres, sql } from '../../../support/postgres.js';
import { startProxy, type Fate } from './proxy.js';
import { stock, upTo, useCluster, wanted } from './rig.js';

describe.skipIf(!hasPostgres)('the line to PostgreSQL', () => {
  const cluster = useCluster();

  async function start(titles = 1, definition = deskText) {
    const url = await cluster.database();
    const proxy = await startProxy(url);
    const desk = await libraryOf(definition, { data: proxy.url });
    await stock(desk, titles);
    const timesBooked = async () =>
      (await sql(url, 'SELECT "timesBooked" FROM carrel."Items" WHERE id = 1'))[0].timesBooked;
    return { url, proxy, desk, timesBooked };
  }

  const book = (desk: Library, requestId?: string) => desk.run('Book', { id: 1, member: 1, wanted }, { requestId });
  const isCommit = (message: string) => message.includes('COMMIT\0');

  /** Gives the fate for the first message that passes the test, and for no other. */
  function once(fate: Fate, chosen: (message: string) => boolean) {
    let isDone = false;
    return (message: string) => (!isDone && (isDone = chosen(message)) ? fate : undefined);
  }

  describe('round trips', () => {
    /** Leaves out logging in, and the ROLLBACK that ends a snapshot, which nothing waits for. */
    async function tripsOf(proxy: { trips: string[] }, work: () => Promise<unknown>): Promise<number> {
      const before = proxy.trips.length;
      await work();
      return proxy.trips.slice(before).filter((text) => text.includes('carrel_store')).length;
    }

    test('one booking takes five, and so do fifty together', async () => {
      const { proxy, desk } = await start(51);
      expect(await tripsOf(proxy, () => rowsOf(desk, 'Book', { id: 51, member: 51, wanted }))).toBe(5);
      const bookAll = () => Promise.all(upTo(50).map((id) => rowsOf(desk, 'Book', { id, member: id, wanted })));
      expect(await tripsOf(proxy, bookAll)).toBe(5);
    });

    test('look-ups in a loop, through an index or for new numbers are fetched together', async () => {
      const definition = `${deskText}
        file Notes #20 { header { key #1 note : number(6) auto  #10 words : text } }
        transaction Names @14-99 on Members {
          for item in Items {
            let borrower = find Members[item.id] else refuse "No member"
            output { borrower.name }
          }
        }`;
      const { proxy, desk } = await start(1000, definition);
      const names = async () =>
        expect(await rowsOf(desk, 'Names')).toEqual(upTo(1000).map((number) => ({ name: `Member ${number}` })));
      expect(await tripsOf(proxy, names)).toBeLessThan(12);
      const search = async () => expect(await rowsOf(desk, 'Search', { title: 'Title' })).toHaveLength(20);
      expect(await tripsOf(proxy, search)).toBeLessThan(5);
      const notes = () => Promise.all(upTo(200).map(() => rowsOf(desk, 'Notes.add', { words: 'Shelve' })));
      expect(await tripsOf(proxy, notes)).toBeLessThan(6);
    });
  });

  test.each<Fate>(['unanswered', 'late'])('a commit that is %s is answered as done, and done once', async (fate) => {
    const { proxy, desk, timesBooked } = await start();
    const before = proxy.trips.length;
    proxy.fateOf = once(fate, isCommit);
    expect(await book(desk)).toMatchObject({ ok: true, rows: [{ ref: 1 }] });
    expect(proxy.trips.slice(before).filter((trip) => trip.includes('SET version'))).toHaveLength(1);
    expect(await timesBooked()).toBe('1');
  });

  test('a commit that is lost on its way is reported as not stored', async () => {
    const { proxy, desk, timesBooked } = await start();
    proxy.fateOf = once('lost', isCommit);
    await expect(book(desk)).rejects.toThrow(
      /^The connection to postgres:\/\/127.0.0.1:\d+\/\w+ was lost: the line was cut. Nothing was stored$/,
    );
    expect(await timesBooked()).toBe('0');
    expect(await book(desk)).toMatchObject({ ok: true, rows: [{ ref: 1 }] });
  });

  test('where the outcome cannot be learnt the error says so, and a request id makes repeating it safe', async () => {
    const { proxy, desk, timesBooked } = await start();
    proxy.fateOf = (message) => {
      proxy.isDown ||= isCommit(message);
      return proxy.isDown ? (isCommit(message) ? 'unanswered' : 'lost') : undefined;
    };
    await expect(book(desk, 'first')).rejects.toThrow('It is not known whether');
    await expect(book(desk, 'first')).rejects.toThrow('Cannot connect to postgres://127.0.0.1');
    proxy.isDown = false;
    proxy.fateOf = () => undefined;
    expect(await book(desk, 'first')).toMatchObject({ ok: true, rows: [{ ref: 1 }] });
    expect(await timesBooked()).toBe('1');
  });

  test.each<Fate>(['lost', 'unanswered'])('whichever message is %s, the answer is true to the store', async (fate) => {
    const { proxy, desk } = await start();
    const works = {
      request: (member: number) => rowsOf(desk, 'AddMember', { member, name: 'New' }),
      import: (member: number) => desk.import('Members', { name: 'new.csv', data: `member,name\n${member},New\n` }),
    };
    const answered = [1];
    let [member, failures] = [1, 0];
    for (const work of Object.values(works)) {
      for (let cutAt = 1, seen = Infinity; seen >= cutAt - 1; cutAt++) {
        seen = 0;
        proxy.fateOf = (message) => (/carrel_store|SAVEPOINT/.test(message) && ++seen === cutAt ? fate : undefined);
        await work(++member).then(
          () => answered.push(member),
          (error) => (
            failures++,
            expect(error).toMatchObject({ code: 'storage', message: expect.stringContaining('was lost') })
          ),
        );
      }
    }
    proxy.fateOf = () => undefined;
    expect(failures).toBeGreaterThan(2);
    expect((await recordsOf(desk, 'Members')).map((record) => record.member)).toEqual(answered);
    expect(await desk.verify()).toEqual([]);
  });

  test('an export that loses its line fails rather than ends short', async () => {
    const { proxy, desk } = await start(100);
    let reads = 0;
    proxy.fateOf = once('lost', (message) => message.includes('_headers') && ++reads === 2);
    await expect(textOf(desk.export('Members'))).rejects.toThrow('was lost');
    expect(await recordsOf(desk, 'Members')).toHaveLength(100);
  });

  test('after the server has crashed, the next request is served and nothing answered is missing', async () => {
    const desk = await libraryOf(deskText, { data: await cluster.database() });
    await stock(desk, 2);
    await book(desk);
    cluster.crash();
    expect(await rowsOf(desk, 'Book', { id: 2, member: 2, wanted })).toMatchObject([{ ref: 2 }]);
    expect(await desk.verify()).toEqual([]);
  });
});
