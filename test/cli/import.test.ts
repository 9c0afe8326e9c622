import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startCarrel } from '../support/command.js';
import { windowsLacks } from '../support/environment.js';
import { deskText } from '../support/library.js';
import { lines, workplace } from './workplace.js';

const desk = (files: Record<string, string>) => workplace({ 'desk.carrel': deskText, ...files });
const titles = (here: ReturnType<typeof desk>) =>
  here.records('export desk.carrel Items').map(({ id, title }) => `${id} ${title}`);

const mixed = lines(
  'Book_ID,TITLE,year,copies,Shelf,Donor',
  '1,Emma,1815.0,2,A,x',
  '2,"Two\nlines",soon,16,A,x',
  '3,,1901,1,B,y',
  '1,Emma again,1816,1,B,y',
  `4,${'x'.repeat(251)},1900,1,B,y`,
  '5,Kim,1901,,C,z',
);

test('bad rows are listed by line and field, unused columns are named once, and nothing is stored', () => {
  const here = desk({ 'in.csv': mixed });
  const { status, stdout, stderr } = here.run('import desk.carrel Items in.csv');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.trimEnd().split('\n')).toEqual([
    'in.csv: columns left unused: "Shelf", "Donor"',
    'in.csv, line 3, year: "soon" is not a number',
    'in.csv, line 3, copies: 16 is outside the range 0 to 15',
    'in.csv, line 5, title: a value is needed',
    'in.csv, line 6, id: Items 1 is also at line 2',
    expect.stringMatching(/^in.csv, line 7, title: "x+…" has 251 characters, and the field holds 250$/),
    '4 bad rows, so nothing was stored. Put that right, or use --skip-bad to store the rest.',
  ]);
  expect(here.files()).toEqual(['desk.carrel', 'in.csv']);
});

test('--skip-bad stores the rest, and its file can be mended and imported', () => {
  const here = desk({ 'in.csv': mixed });
  const { status, stdout, stderr } = here.run('import desk.carrel Items in.csv --skip-bad');
  expect([status, stdout]).toEqual([0, 'Items: 2 records stored.\n']);
  expect(stderr).toContain('4 bad rows written to in.bad.csv.');
  expect(here.read('in.bad.csv')).toBe(mixed.replace(/^(1,Emma,|5,).*\n/gm, ''));

  const mended = here.read('in.bad.csv').replace('soon,16', '1999,1').replace('3,,', '3,Ulysses,');
  here.write('in.bad.csv', mended.replace('1,Emma again', '6,Emma again'));
  expect(here.run('import desk.carrel Items in.bad.csv --skip-bad').stderr).toContain(
    '1 bad row written to in.bad2.csv',
  );
  expect(titles(here)).toEqual(['1 Emma', '2 Two\nlines', '3 Ulysses', '5 Kim', '6 Emma again']);
});

test('a stored key is refused until --replace, which also moves its index entry', () => {
  const here = desk({ 'old.csv': lines('id,title,year', '1,Emma,1815', '2,Kim,1901') });
  here.succeed('import desk.carrel Items old.csv');
  const update = lines('id,title', '3,Beowulf', '1,Walden');
  expect(here.run('import desk.carrel Items -', update).stderr).toContain(
    'standard input, line 3, id: Items 1 is already stored; --replace would overwrite it',
  );
  expect(titles(here)).toEqual(['1 Emma', '2 Kim']);
  here.succeed('import desk.carrel Items - --replace', update);
  const byTitle = here.records('export desk.carrel Items --order ByTitle');
  expect(byTitle.map(({ title, year }) => [title, year])).toEqual([
    ['Beowulf', undefined],
    ['Kim', 1901],
    ['Walden', 1815],
  ]);
  here.succeed('verify desk.carrel');
});

const marcTitle = '<datafield tag="245"><subfield code="a">Walden</subfield></datafield>';
const marcId =
  '<datafield tag="887"><subfield code="a">id=1</subfield><subfield code="2">carrel</subfield></datafield>';

test.each([
  ['in.csv', lines('id,title,authors,condition', '1,Walden,,'), 'G'],
  ['in.jsonl', lines('{"id":1,"title":"Walden","authors":null}'), 'W'],
  ['in.xml', `<record>${marcTitle}${marcId}</record>`, 'W'],
])('--replace from %s empties what it leaves blank, and keeps what it has no place for', (name, text, condition) => {
  const here = desk({ [name]: text });
  here.succeed('import desk.carrel Items -', lines('id,title,authors,year,copies,condition', '1,Emma,Austen,1815,4,W'));
  here.succeed(`import desk.carrel Items ${name} --replace`);
  expect(here.records('export desk.carrel Items')).toEqual([
    { id: 1, title: 'Walden', year: 1815, copies: 4, condition, timesBooked: 0 },
  ]);
});

test('--replace checks the kept values together with the new ones', () => {
  const here = workplace({
    'a.carrel': `system A
      file Rooms #1 { header { key #1 floor : number(2) key #2 room : number(2) } }
      file Keys #2 { header {
        key #1 id : number(2) #10 floor : number(2) #11 room : number(2) optional references Rooms[floor, room]
        #12 digit : number(1) check weights 1 mod 10 of floor
      } }`,
    'in/Rooms.csv': lines('floor,room', '1,5'),
    'in/Keys.csv': lines('id,floor,room', '1,1,5', '2,1,'),
  });
  here.succeed('import a.carrel in');
  const { stderr } = here.run('import a.carrel Keys - --replace --skip-bad', lines('id,floor', '1,3', '2,3'));
  expect(stderr).toContain('line 2, room: floor and room name one of Rooms together, so give them all');
  expect(here.records('export a.carrel Keys')).toEqual([
    { id: 1, floor: 1, room: 5, digit: 1 },
    { id: 2, floor: 3, digit: 3 },
  ]);
});

const loanHeadings = 'id,ref,member,copy,useDay,shipDay,lastDay,outcome';
const firstWeek = '2027-03-02,2027-03-01,2027-03-05,exact';
const secondWeek = '2027-03-09,2027-03-08,2027-03-12,exact';
const folder = {
  'in/items.tsv': lines('id\ttitle\tcopies', '1\tEmma\t2'),
  'in/Members.jsonl': lines('{"member":7,"name":"Ashgrove"}'),
  'in/notes.txt': 'Not records',
};

test('a folder loads headers and details together, and auto numbers go on from the highest', () => {
  const here = desk({
    ...folder,
    'in/Items.Loan.csv': lines(loanHeadings, `1,,7,1,${firstWeek}`, `1,40,7,2,${firstWeek}`),
  });
  expect(here.run('import desk.carrel in --today 2027-01-04')).toMatchObject({
    stdout: lines('Members: 1 record stored.', 'Items: 1 record stored.', 'Items.Loan: 2 records stored.'),
    stderr: 'Not imported, as no file has their names: notes.txt\n',
  });
  here.succeed('import desk.carrel Items.Loan - --today 2027-01-04', lines(loanHeadings, `1,,7,1,${secondWeek}`));
  const book = JSON.stringify({ run: 'Book', with: { id: 1, member: 7, wanted: '2027-04-06' } });
  expect(JSON.parse(here.succeed('run desk.carrel --json --today 2027-01-04', book)).rows[0].ref).toBe(43);
  expect(here.records('export desk.carrel Items.Loan').map(({ ref, useDay }) => `${ref} ${useDay}`)).toEqual([
    '40 2027-03-02',
    '41 2027-03-02',
    '42 2027-03-09',
    '43 2027-04-06',
  ]);
});

test('a broken reference, a missing header or a clash in one input stores none of the folder', () => {
  const loans = [`1,1,7,1,${firstWeek}`, `1,2,8,2,${firstWeek}`, `9,3,7,1,${firstWeek}`, `1,4,7,1,${firstWeek}`];
  const here = desk({ ...folder, 'in/Items.Loan.csv': lines(loanHeadings, ...loans, `1,5,7,3,${secondWeek}`) });
  const { status, stderr } = here.run('import desk.carrel in --today 2027-01-04');
  expect(status).toBe(1);
  expect(stderr.match(/line \d.*/g)).toEqual([
    'line 3, member: there is no Members 8',
    'line 4, id: there is no Items 9',
    'line 5, copy: the booking clashes with Items.Loan 1/1 (copy 1, 2027-03-01 to 2027-03-05)',
    'line 6, copy: there is no copy 3, as copies is 2',
  ]);
  expect(here.files()).toEqual(['desk.carrel', 'in']);

  here.succeed('import desk.carrel in --today 2027-01-04 --skip-bad');
  expect(here.records('export desk.carrel Items.Loan').map(({ ref }) => ref)).toEqual([1]);
  here.succeed('verify desk.carrel');
});

const lacksSignals = windowsLacks('signals between processes');

test.skipIf(lacksSignals)('Ctrl-C while records are being stored leaves the store as it was', async () => {
  const rows = Array.from({ length: 150_000 }, (_, at) => `${at + 2},Volume ${at}\n`);
  const here = desk({ 'in.csv': `id,title\n${rows.join('')}` });
  here.succeed('import desk.carrel Items -', lines('id,title', '1,Emma'));
  const stored = () => readdirSync(here.path('Desk.data')).sort();
  const before = stored();
  const child = startCarrel('import desk.carrel Items in.csv'.split(' '), here.options);
  const ended = once(child, 'exit');
  while (child.exitCode === null && stored().length <= before.length) await setTimeout(2);
  child.kill('SIGINT');
  expect(await ended).toEqual([null, 'SIGINT']);
  expect(stored()).toEqual(before);
  expect(titles(here)).toEqual(['1 Emma']);
});

test.each([
  ['Items', 'Name the input after Items, such as items.csv'],
  ['in.csv', 'To import one input, put the name of its file before it'],
  ['Books in.csv', 'Desk has no file "Books". Its files are: Members, Items, Items.Loan'],
  ['Members in.csv', 'in.csv, line 1: no heading names a field of Members'],
  ['Items in.csv', 'in.csv, line 3: the quote that opens "Kim" is not closed'],
])('import DEF %s says what is wrong', (rest, message) => {
  const here = desk({ 'in.csv': lines('id,title', '1,Emma', '2,"Kim') });
  expect(here.run(`import desk.carrel ${rest}`)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(here.files()).toEqual(['desk.carrel', 'in.csv']);
});
