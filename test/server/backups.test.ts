import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { jsonLines } from '../support/library.js';
import { isWindows } from '../support/programs.js';
import { addToken, eventually, example, serve, type Server } from './server.js';

function started(name = 'desk') {
  const definition = example(name);
  return { definition, data: join(dirname(definition), 'Desk.data'), backups: join(scratchFolder(), 'backups') };
}

const hasGeneration = (server: Server, token?: string) =>
  eventually(async () => expect((await server.get('/backups', { token })).body.backups.generations).toHaveLength(1));
const membersIn = (definition: string) =>
  jsonLines(succeed(['export', definition, 'Members', '--format', 'jsonl'])).map(({ member }) => member);

test('killed under load and its data deleted, a server gives back all that it answered up to a second before', async () => {
  const { definition, data, backups } = started();
  const server = await serve(definition, ['--backups', backups]);
  await hasGeneration(server);
  const answered: { member: number; at: number }[] = [];
  let next = 1000;
  const clients = Array.from({ length: 8 }, async () => {
    for (;;) {
      const member = next++;
      if ((await server.post('/run/AddMember', { member, name: 'N' })).status === 200)
        answered.push({ member, at: Date.now() });
    }
  });
  await eventually(() => expect(Date.now() - answered[20].at).toBeGreaterThan(1500));
  const killedAt = Date.now();
  server.child.kill('SIGKILL');
  await Promise.allSettled([...clients, server.exited]);
  rmSync(data, { recursive: true });

  expect(succeed(['restore', definition, backups])).toMatch(/Replayed [\d,]+ commits/);
  const restored = new Set(membersIn(definition));
  expect(answered.filter(({ member, at }) => at < killedAt - 1000 && !restored.has(member))).toEqual([]);
  succeed(['verify', definition]);
});

test('--until stops just before a mistake, by its time in the history', async () => {
  const { definition, backups } = started();
  writeFileSync(definition, readFileSync(definition, 'utf8').replace('system Desk', 'system Desk { history 9 days }'));
  const server = await serve(definition, ['--backups', backups], { TZ: 'Asia/Kolkata' }, 'real clock');
  await hasGeneration(server);
  for (const member of [901, 902, 903]) await server.post('/run/AddMember', { member, name: 'N' });
  await server.stop();
  const [, mistake] = jsonLines(succeed(['history', definition, '--json']));
  succeed(['restore', definition, backups, '--until', mistake.time]);
  expect(membersIn(definition).filter((member) => member > 900)).toEqual([901]);
  succeed(['restore', definition, backups]);
  expect(membersIn(definition).filter((member) => member > 900)).toEqual([901, 902, 903]);
  expect(carrel(['restore', definition, backups, '--until', '2020-01-01 09:00']).stderr).toMatch(
    'no backup from before',
  );
  expect(carrel(['restore', definition, backups, '--until', 'yesterday']).status).toBe(2);
});

test('a new computer needs only the backup folder', async () => {
  const { definition, backups } = started();
  const calendar = 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20270301\nEND:VEVENT\nEND:VCALENDAR\n';
  writeFileSync(join(dirname(definition), 'days.ics'), calendar);
  writeFileSync(
    definition,
    `${readFileSync(definition, 'utf8')}\ncalendar Extra #9 { open Mon..Fri closed "days.ics" }\n`,
  );
  succeed(['user', 'add', definition, 'ann'], { input: 'a long password\n' });
  const token = addToken(definition, 'kiosk', '--transactions AddMember');
  const server = await serve(definition, ['--backups', backups]);
  await eventually(() => expect(readdirSync(backups)).toContain('generation-1'));
  await server.post('/run/AddMember', { member: 901, name: 'N' }, { token });
  await server.stop();

  const elsewhere = join(scratchFolder(), 'library', 'desk.carrel');
  expect(succeed(['restore', elsewhere, backups])).toMatch(/desk\.carrel[^]*days\.ics[^]*Desk\.tokens/);
  const again = await serve(elsewhere);
  expect((await again.post('/session', { name: 'ann', password: 'a long password' })).status).toBe(200);
  expect((await again.post('/run/AddMember', { member: 901, name: 'N' }, { token })).body.message).toMatch('already');
});

test.skipIf(isWindows)('an unplugged disk does not stop the desk; /health warns until it is back', async () => {
  const { definition, backups } = started();
  const server = await serve(definition, ['--backups', backups]);
  await hasGeneration(server);
  renameSync(backups, `${backups}-away`);
  expect((await server.post('/run/AddMember', { member: 901, name: 'N' })).status).toBe(200);
  await eventually(async () =>
    expect(await server.get('/health')).toMatchObject({
      status: 200,
      body: { warnings: [expect.stringMatching('Backups')] },
    }),
  );
  await sleep(600);
  expect((await server.get('/backups')).body.backups.warning).toMatch(backups);
  expect(existsSync(backups)).toBe(false);

  renameSync(`${backups}-away`, backups);
  await server.post('/run/AddMember', { member: 902, name: 'N' });
  await eventually(async () => expect((await server.get('/health')).body).toEqual({ ok: true }));
  await server.stop();
  expect(server.output.stderr).toMatch(/are failing[^]*work again/);
  succeed(['restore', definition, backups]);
  expect(membersIn(definition)).toEqual(expect.arrayContaining([901, 902]));
});

test('a server that has lost its data does not start on the old backups', async () => {
  const { definition, data, backups } = started();
  succeed(['backup', definition, backups]);
  rmSync(data, { recursive: true });
  expect(carrel(['serve', definition, '--port', '0', '--backups', backups])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching('restore it'),
  });
});

test('the backup before --allow-loss outlasts rotation', () => {
  const { definition, backups } = started();
  writeFileSync(definition, readFileSync(definition, 'utf8').replace('order ByAuthor', 'index ByAuthor'));
  succeed(['migrate', definition, '--allow-loss', '--backup', backups]);
  for (let times = 0; times < 4; times++) succeed(['backup', definition, backups]);
  expect(readdirSync(backups).filter((name) => name !== 'lock')).toEqual(
    [1, 3, 4, 5].map((number) => `generation-${number}`),
  );
});

test('salvage mends a flipped bit in the log, which no other command can get past', () => {
  const { definition, data } = started();
  succeed(['run', definition, '--json'], { input: '{"run":"AddMember","with":{"member":901,"name":"Zed"}}' });
  const members = membersIn(definition);
  const log = join(
    data,
    readdirSync(data).find((name) => name.endsWith('.log'))!,
  );
  writeFileSync(log, readFileSync(log, 'latin1').replace('Zed', 'Zdd'), 'latin1');
  expect(carrel(['export', definition, 'Members']).status).toBe(1);
  expect(succeed(['salvage', definition])).toMatch(/Mended one wrong byte in .*\.log[^]*No record was lost/);
  expect(carrel(['salvage', definition]).stderr).toMatch('is not empty');
  rmSync(data, { recursive: true });
  renameSync(`${data}.salvaged`, data);
  expect(membersIn(definition)).toEqual(members);
  expect(succeed(['export', definition, 'Members'])).toMatch('Zed');
});
