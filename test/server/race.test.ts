import { describe, expect, onTestFinished, test } from 'vitest';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { example, lastCopy, serve, type Server } from './server.js';

/** Each client holds back its last byte until all are connected, so that they truly arrive together. */
async function race(servers: Server[], wanted: string): Promise<void> {
  const clients = Array.from({ length: 50 }, (_, at) => servers[at % servers.length].begin('POST', '/run/Book'));
  const body = JSON.stringify({ ...lastCopy, wanted });
  await Promise.all(clients.map(({ outgoing }) => new Promise((sent) => outgoing.write(body.slice(0, -1), sent))));
  for (const { outgoing } of clients) outgoing.end('}');
  const replies = await Promise.all(clients.map(({ reply }) => reply));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, ...Array(49).fill(409)]);
}

async function races(servers: Server[]): Promise<void> {
  const days = ['2027-01-12', '2027-02-02', '2027-03-02', '2027-03-23', '2027-04-13'];
  for (const day of days) await race(servers, day);
  for (const server of servers) {
    expect((await server.get('/files/Items.Loan?key=3')).body.rows).toMatchObject(days.map((useDay) => ({ useDay })));
    expect((await server.get('/files/Items?key=3')).body.rows).toMatchObject([{ timesBooked: days.length }]);
  }
}

test('of 50 clients racing for the last copy on one block server, one gets it', async () => {
  await races([await serve(example())]);
});

describe.skipIf(!hasPostgres)('two servers on one PostgreSQL', () => {
  test('give the last copy to one of 50 clients, share request ids, and outlast a crash of the database', async () => {
    const cluster = await startPostgres();
    onTestFinished(() => cluster.stop());
    const data = ['--data', await cluster.database()];
    const definition = example('desk', data);
    const servers = await Promise.all([serve(definition, data), serve(definition, data)]);
    await races(servers);

    const retry = (server: Server) =>
      server.post('/run/Book', { ...lastCopy, wanted: '2027-05-04' }, { headers: { 'Idempotency-Key': 'one' } });
    const [first, second] = await Promise.all(servers.map(retry));
    expect([first.status, second.text]).toEqual([200, first.text]);

    cluster.crash();
    for (const server of servers) {
      await expect.poll(async () => (await server.get('/health')).status, { timeout: 60_000 }).toBe(200);
      expect((await retry(server)).text).toBe(first.text);
      await server.stop();
      expect(server.output.stderr).not.toContain(new URL(data[1]).password);
    }
  });
});
