import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { addToken, eventually, example, serve, type Server } from './server.js';
import { addUser, signIn } from './signing-in.js';

function edit(definition: string, change: (text: string) => string): void {
  writeFileSync(definition, change(readFileSync(definition, 'utf8')));
}

const reaches = (server: Server, state: string) =>
  eventually(async () => {
    const { body } = await server.get('/definition');
    expect(body.state).toBe(state);
    return body;
  });

test('an import is previewed, and then stored, while the server runs', async () => {
  const server = await serve(example('circulation'));
  const csv = 'Title,Year,Colour\nKim,1901,red\nHeidi,soon,blue\n';
  const send = (query: string) => server.send('POST', `/import/Titles?name=new.csv&${query}`, csv);
  const count = async () => (await server.post('/views/count', { file: 'Titles' })).body.count;
  const before = await count();
  expect((await send('preview=true')).body).toMatchObject({
    stored: 1,
    skipped: 1,
    fields: ['title', 'year'],
    rows: [{ title: 'Kim', year: 1901 }, { title: 'Heidi' }],
    faults: [expect.stringMatching('new.csv, line 3, year')],
    notes: expect.arrayContaining([expect.stringMatching('Colour')]),
  });
  expect([(await send('')).status, await count()]).toEqual([422, before]);
  for (const slip of ['preveiw=true', 'preview=1', 'heading=first'])
    expect([(await send(`skipBad=true&${slip}`)).status, await count()]).toEqual([422, before]);
  const { stored, rejects } = (await send('skipBad=true')).body;
  expect([stored, await count(), rejects.fileName]).toEqual([1, before + 1, 'new.bad.csv']);
  expect(atob(rejects.content)).toMatch(/Title,Year,Colour\s+Heidi,soon,blue\s*$/);
  expect((await server.get('/export/Titles?format=csv')).text).toMatch(/,Kim,.*1901/);
});

test('titles come with their copies only from someone who may import to both', async () => {
  const definition = example('circulation');
  edit(definition, (text) => `${text}\nrole Cataloguer { maintain Titles  duties import }\n`);
  const [cataloguer, librarian] = ['Cataloguer', 'Librarian'].map((role) => ({
    token: addToken(definition, role, `--role ${role}`),
  }));
  const server = await serve(definition);
  const send = (sender: object) => server.send('POST', '/import/Titles?name=t.csv', 'title,barcode\nKim,K1\n', sender);
  expect((await send(cataloguer)).body).toMatchObject({
    stored: 1,
    notes: expect.arrayContaining([expect.stringMatching('unused: "barcode"')]),
  });
  expect((await server.get('/files/Copies?key=K1', librarian)).body.rows).toEqual([]);
  expect((await send(librarian)).body).toMatchObject({ stored: 1, copies: { file: 'Copies', stored: 1 } });
});

test('an export has no hidden field, and importing it again leaves them as they were', async () => {
  const definition = join(scratchFolder(), 'club.carrel');
  const fields = 'key #1 card : text(8)\n#10 name : text(20)\n#11 pin : text(8) hidden optional';
  writeFileSync(definition, `system Club\nfile Readers #1 {\nheader {\n${fields}\n}\n}\n`);
  const server = await serve(definition);
  await server.post('/run/Readers.add', { card: 'R1', name: 'Ann', pin: '73914' });
  for (const format of ['csv', 'tsv', 'jsonl'])
    expect((await server.get(`/export/Readers?format=${format}`)).text, format).toMatch(/^(?!.*(pin|73914)).*Ann/s);
  const { text } = await server.get('/export/Readers');
  expect(
    (await server.send('POST', '/import/Readers?name=r.csv&replace=true', text.replace('Ann', 'Anne'))).text,
  ).toMatch('"stored":1');
  await server.stop();
  expect(succeed(['export', definition, 'Readers'])).toMatch('"name":"Anne","pin":"73914"');
});

test('a changed definition is taken up, and a broken one leaves the last good one running', async () => {
  const definition = example();
  const server = await serve(definition);
  const line = server.dial();
  line.socket.write('***T-1\n');
  await line.hear('READY');
  edit(definition, (text) => `${text}\ntransaction Ping @17-99 on Items { output { answer = 7 } }\n`);
  await eventually(async () => expect((await server.post('/run/Ping')).body.rows).toEqual([{ answer: 7 }]));
  line.socket.write('@Ping\n');
  expect(await line.rest).toMatch('CLOSED The definition has changed');

  edit(definition, (text) => text.replace('answer = 7', 'answer = nonsense'));
  expect((await reaches(server, 'unusable')).message).toMatch(/desk\.carrel:\d+.*nonsense/);
  expect((await server.post('/run/Ping')).body.rows).toEqual([{ answer: 7 }]);
  edit(definition, (text) => text.replace('nonsense', '8'));
  await eventually(async () => expect((await server.post('/run/Ping')).body.rows).toEqual([{ answer: 8 }]));
  await reaches(server, 'running');
});

test('a change of layout waits, with its plan, until someone runs it; no request is lost meanwhile', async () => {
  const definition = example('circulation');
  const backups = join(scratchFolder(), 'backups');
  const server = await serve(definition, ['--backups', backups]);
  edit(definition, (text) => text.replace('#14 email    : text(120) optional', '#24 phone : text(20) optional'));
  const plan = await reaches(server, 'needs migration');
  expect(plan).toMatchObject({
    losesData: true,
    steps: ['Readers.email #14 is removed', 'Readers.phone #24 is added'],
  });
  expect((await server.post('/definition/migrate', { edition: 'old', allowLoss: true })).status).toBe(409);
  expect((await server.post('/definition/migrate', { edition: plan.edition })).body.message).toMatch('loses its value');

  const add = (at: number) => server.post('/run/Titles.add', { title: `Meanwhile ${at}` });
  const replies = await Promise.all([
    add(0),
    server.post('/definition/migrate', { ...plan, steps: [], allowLoss: true }),
    ...[1, 2, 3].map(add),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
  expect(
    (await server.post('/run/Readers.add', { card: 'N1', name: 'N', category: 'STAFF', phone: '555' })).body,
  ).toMatchObject({ ok: true });
  await server.stop();
  succeed(['restore', definition, backups]);
  expect(succeed(['export', definition, 'Titles']).match(/Meanwhile/g)).toHaveLength(4);
  expect(succeed(['export', definition, 'Readers'])).toMatch('"phone":"555"');
});

test('a plan quotes records only to someone who may read them all, and never a hidden field', async () => {
  const definition = join(scratchFolder(), 'club.carrel');
  const going = '#10 name : text(20)\n#11 pin : text(8) hidden\n';
  const roles = 'role Head { everything }\nrole Fitter { duties migrate }\n';
  writeFileSync(definition, `system Club\nfile Readers #1 {\nheader {\nkey #1 card : text(8)\n${going}}\n}\n${roles}`);
  succeed(['run', definition, '--json'], {
    input: '{"run":"Readers.add","with":{"card":"R1","name":"Ann","pin":"73914"}}',
  });
  const [head, fitter] = ['Head', 'Fitter'].map((role) => ({ token: addToken(definition, role, `--role ${role}`) }));
  const server = await serve(definition);
  edit(definition, (text) => text.replace(going, ''));
  await eventually(async () => expect((await server.get('/definition', head)).body.losesData).toBe(true));
  const { edition, obstacles } = (await server.get('/definition', head)).body;
  expect(obstacles).toEqual([
    'Removing Readers.name loses its value in 1 record, such as:',
    '  Readers R1: "Ann"',
    'Removing Readers.pin loses its value in 1 record.',
  ]);
  for (const reply of [
    await server.get('/definition', fitter),
    await server.post('/definition/migrate', { edition }, fitter),
  ]) {
    expect(reply.text).toMatch('Readers.name loses its value');
    expect(reply.text).not.toMatch(/Ann|73914|--allow-loss/);
  }
});

test('a calendar file that was missing is noticed when it comes', async () => {
  const definition = example();
  const server = await serve(definition);
  edit(definition, (text) => `${text}\ncalendar Term #9 {\n  open Mon..Fri\n  closed "term.ics"\n}\n`);
  expect((await reaches(server, 'unusable')).message).toMatch('term.ics');
  const event = 'BEGIN:VEVENT\r\nUID:1\r\nDTSTART;VALUE=DATE:20270215\r\nEND:VEVENT\r\n';
  writeFileSync(join(dirname(definition), 'term.ics'), `BEGIN:VCALENDAR\r\nVERSION:2.0\r\n${event}END:VCALENDAR\r\n`);
  await reaches(server, 'running');
});

test('a change that would leave nobody to manage accounts is not taken up', async () => {
  const definition = example('circulation');
  addUser(definition, 'ann', 'Librarian');
  const server = await serve(definition);
  const ann = await signIn(server, 'ann');
  edit(definition, (text) => text.replace('role Librarian', 'role Head'));
  await eventually(async () =>
    expect((await server.get('/definition', ann)).body.message).toMatch('Nobody could manage accounts'),
  );
  edit(definition, (text) => `${text}\nrole Librarian { everything }\n`);
  await eventually(async () =>
    expect((await server.send('PATCH', '/accounts/ann', '{"roles":["Head"]}', ann)).status).toBe(200),
  );
});

test.skipIf(!hasPostgres)('the other servers on a database follow the one that migrates it', async () => {
  const cluster = await startPostgres();
  onTestFinished(() => cluster.stop());
  const data = ['--data', await cluster.database()];
  const definition = example('circulation', data);
  const elsewhere = join(scratchFolder(), 'circulation.carrel');
  copyFileSync(definition, elsewhere);
  const [one, waiting, late] = await Promise.all([definition, definition, elsewhere].map((each) => serve(each, data)));
  edit(definition, (text) => text.replace('#14 email    : text(120)', '#14 email : text(200)'));
  const found = await one.post('/catalogue/search', { words: 'hobbit' });
  expect(found.body[0].entries[0].answers[0].lines).toEqual(Array(2).fill('On loan, due back on 2027-01-04'));
  const [{ edition }] = await Promise.all([one, waiting].map((server) => reaches(server, 'needs migration')));
  expect((await one.post('/definition/migrate', { edition })).status).toBe(200);
  expect((await late.get('/files/Readers')).status).toBe(503);
  copyFileSync(definition, elsewhere);
  for (const [at, server] of [waiting, late].entries()) {
    const reader = { card: `N${at}`, name: 'N', category: 'STAFF', email: 'n'.repeat(150) };
    await eventually(async () => expect((await server.post('/run/Readers.add', reader)).status).toBe(200));
  }
});

describe('daily work', () => {
  const text = `system Diary
file Days #1 {
  header {
    key #1 entry : number(6) auto
    #10 day      : date
    #11 by       : text(40) optional
  }
}
report Sheet of Days { line { at 1 day } }
transaction Nightly @1-1 on Days {
  daily at 21:00
  require today != 2027-01-06 else refuse "Not on the sixth"
  add Days { day = today, by = who }
  output { day = today } as "Did {today}"
  print Sheet
}`;

  function diary(data: string[] = []) {
    const definition = join(scratchFolder(), 'diary.carrel');
    writeFileSync(definition, text);
    succeed(['run', definition, '--json', ...data], { input: '{"run":"Days.add","with":{"day":"2000-01-01"}}' });
    return (now: string) => serve(definition, ['--now', now, ...data]);
  }
  const daysOf = async (server: Server) =>
    (await server.get('/files/Days')).body.rows.slice(1).map(({ day }: any) => day.slice(5));

  test('runs once for each day, catches up, and keeps what it printed', async () => {
    const serveAt = diary();
    const daysAt = async (now: string) => {
      const server = await serveAt(now);
      return daysOf(server).finally(() => server.stop());
    };
    expect(await daysAt('2027-01-04T20:59')).toEqual([]);
    expect(await daysAt('2027-01-05T08:00')).toEqual(['01-04']);
    expect(await daysAt('2027-01-05T09:00')).toEqual(['01-04']);

    const server = await serveAt('2027-01-07T21:00');
    expect(await daysOf(server)).toEqual(['01-04', '01-05', '01-07']);
    const { printouts, work } = (await server.get('/printouts')).body;
    expect(work).toEqual([{ transaction: 'Nightly', label: 'Nightly', next: '2027-01-08T21:00' }]);
    expect(printouts.slice(0, 3).map(({ kind, day }: any) => `${kind} ${day}`)).toEqual([
      'report 2027-01-07',
      'answer 2027-01-07',
      'failure 2027-01-06',
    ]);
    expect((await server.get(`/printouts/${printouts[1].id}`)).body.text).toBe('Did 2027-01-07');
    expect((await server.post(`/printouts/${printouts[0].id}/collected`)).body.printout.collected).toBeDefined();
    await server.stop();

    // A clock that is a year out costs one run, and does not stop the work once it is put right.
    const wrong = await serveAt('2028-01-07T22:00');
    expect((await wrong.get('/printouts')).body.printouts.map(({ kind }: any) => kind)).toEqual([
      'report',
      'answer',
      'failure',
    ]);
    await wrong.stop();
    expect(await daysAt('2027-01-08T21:00')).toEqual(['01-04', '01-05', '01-07', '01-07', '01-08']);
  });

  test.skipIf(!hasPostgres)('runs once even with two servers', async () => {
    const cluster = await startPostgres();
    onTestFinished(() => cluster.stop());
    const serveAt = diary(['--data', await cluster.database()]);
    await (await serveAt('2027-02-01T09:00')).stop();
    const [one] = await Promise.all([serveAt('2027-02-20T22:00'), serveAt('2027-02-20T22:00')]);
    expect(await daysOf(one)).toEqual(Array.from({ length: 20 }, (_, at) => `02-${String(at + 1).padStart(2, '0')}`));
  });
});
