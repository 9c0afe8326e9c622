/** What may happen to a server's data, and to its tokens. */
import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { jsonLines } from '../support/library.js';
import { addToken, eventually, example, serve } from './server.js';
import { addUser } from './signing-in.js';

const beside = (definition: string, name: string) => join(dirname(definition), name);
const member = (number: number) => ({ member: number, name: `Member ${number}` });
const refusalToStart = (definition: string, ...flags: string[]) => {
  const { status, stderr } = carrel(['serve', definition, '--port', '0', ...flags]);
  expect(status).toBe(1);
  return stderr;
};

describe.skipIf(process.platform === 'win32')('under a server', () => {
  test('deleting the lock and starting a second loses no answered write', async () => {
    const definition = example();
    const first = await serve(definition);
    expect((await first.post('/run/AddMember', member(1000))).status).toBe(200);
    rmSync(beside(definition, 'Desk.data/lock'));
    const second = await serve(definition);
    const answered = [1000];
    for (let number = 1001; number <= 1200; number++) {
      const { status } = await (number % 2 ? first : second).post('/run/AddMember', member(number));
      if (status === 200) answered.push(number);
    }
    expect([(await first.get('/health')).status, (await second.get('/health')).status]).toEqual([503, 200]);
    await second.stop();
    await first.stop();
    expect(answered).toHaveLength(101);
    const stored = jsonLines(succeed(['export', definition, 'Members'])).map(({ member }) => member);
    expect(stored.filter((number) => number >= 1000)).toEqual(answered);
  });

  test.each(['removing the data folder', 'swapping it for a copy'])(
    '%s fails /health and every write',
    async (slip) => {
      const definition = example();
      const server = await serve(definition);
      const [data, old] = ['Desk.data', 'old'].map((name) => beside(definition, name));
      if (slip.startsWith('removing')) rmSync(data, { recursive: true });
      else {
        renameSync(data, old);
        cpSync(old, data, { recursive: true });
      }
      await eventually(async () => expect((await server.get('/health')).status).toBe(503));
      expect(await server.post('/run/AddMember', member(1000))).toMatchObject({
        status: 503,
        body: { message: expect.stringContaining('was removed or replaced') },
      });
      expect((await server.get('/files/Members')).body.rows).toHaveLength(6);
      await server.stop();
      expect(existsSync(data)).toBe(!slip.startsWith('removing'));
    },
  );
});

test('a server on a new folder says that it is new, and keeps an import out from the start', async () => {
  const definition = example();
  const data = ['--data', beside(definition, 'Dsek.data')];
  const server = await serve(definition, data);
  expect(server.output.stderr).toMatch(/Nothing is stored in .*Dsek.data yet, so this is a new, empty store/);
  expect(carrel(['import', definition, 'examples/desk/sample', ...data]).stderr).toContain(
    `process ${server.child.pid}`,
  );
  expect((await server.get('/health')).status).toBe(200);
});

describe('a store that has had tokens', () => {
  test('is not served without them after its system and folder are renamed', async () => {
    const definition = example();
    const token = addToken(definition, 'desk', '--files Members');
    writeFileSync(definition, readFileSync(definition, 'utf8').replace('system Desk', 'system Loans'));
    renameSync(beside(definition, 'Desk.data'), beside(definition, 'Loans.data'));
    expect(refusalToStart(definition)).toMatch(/there is no .*Loans.tokens. Rename .*Desk.tokens to that/);
    renameSync(beside(definition, 'Desk.tokens'), beside(definition, 'Loans.tokens'));
    const server = await serve(definition);
    expect((await server.get('/files/Members')).status).toBe(401);
    expect((await server.get('/files/Members', { token })).status).toBe(200);
  });

  test('even if it is a released store, which never recorded them', () => {
    const definition = example();
    addToken(definition, 'desk', '--files Members');
    cpSync('test/release/fixtures/df684f0/desk/store', beside(definition, 'Loans.data'), { recursive: true });
    writeFileSync(definition, readFileSync(definition, 'utf8').replace('system Desk', 'system Loans'));
    succeed(['run', definition, '--json']);
    expect(refusalToStart(definition)).toMatch(/Rename .*Desk.tokens/);
  });

  test.skipIf(process.platform === 'win32')(
    'misses them when they are lost, whenever they were added, until told to do without',
    async () => {
      const definition = example();
      succeed(['backup', definition, beside(definition, 'backups')]);
      const first = await serve(definition);
      addToken(definition, 'desk', '--files Members');
      await first.stop();
      expect(refusalToStart(definition, '--without-tokens')).toMatch(/remove .*Desk.tokens first/);
      rmSync(beside(definition, 'Desk.tokens'));
      succeed(['restore', definition, beside(definition, 'backups')]);
      expect(refusalToStart(definition)).toMatch(/has had access tokens.*--without-tokens/);

      await (await serve(definition, ['--without-tokens'])).stop();
      expect((await (await serve(definition)).get('/files/Members')).status).toBe(200);
    },
  );
});

test('a store that has had accounts is not served open to all after a restore that has none', async () => {
  const definition = example();
  succeed(['backup', definition, beside(definition, 'backups')]);
  addUser(definition, 'ann');
  succeed(['restore', definition, beside(definition, 'backups')]);
  expect(refusalToStart(definition)).toContain('has had accounts, and has none now');
  addUser(definition, 'ann');
  expect((await (await serve(definition)).get('/files/Members')).status).toBe(401);
});

test('an export through the server leaves out hidden fields', async () => {
  const definition = example();
  const vault =
    'file Vault #90 { header { key #1 id : number(2) #10 pin : text(8) hidden optional #11 note : text(8) } }';
  writeFileSync(definition, `${readFileSync(definition, 'utf8')}\n${vault}\n`);
  const server = await serve(definition);
  await server.post('/run/Vault.add', { id: 1, pin: 'SECRET', note: 'kept' });
  expect((await server.get('/export/Vault?format=csv')).text).toMatch(/^\ufeff?id,note\r?\n1,kept\r?\n$/);
  for (const format of ['tsv', 'jsonl', 'marcxml']) {
    const { text } = await server.get(`/export/Vault?format=${format}`);
    expect([text.includes('kept'), text.includes('SECRET')]).toEqual([true, false]);
  }
});
