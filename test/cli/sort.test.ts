import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startCarrel } from '../support/command.js';
import { windowsLacks } from '../support/environment.js';
import { lines, workplace } from './workplace.js';

const definition = `system Shelf
file Books #1 {
  header {
    key #1 id   : number(6) auto
    #10 title   : text(60) filing title
    #11 authors : text(20) repeated
  }
  order ByTitle (title)
  order ByAuthor (authors, title)
}`;
const csv = (...rows: string[]) => lines('id,title,authors', ...rows);
const shelf = (files: Record<string, string>) => workplace({ 's.carrel': definition, ...files });

/** Titles that are all different, out of order, and file as they compare. */
const manyRows = (count: number) =>
  Array.from({ length: count }, (_, at) => `${at + 1},volume ${100_000 + ((at * 7919) % count)},`);

test('sort files by an order, with ties by key and then as they came, and makes no store', () => {
  const here = shelf({ 'in.csv': csv('9,The Zoo,', '3,émile,', '2,Emile,', ',An Ant,Second', ',Ant,First') });
  expect(here.succeed('sort s.carrel Books in.csv --order ByTitle')).toBe(
    csv(',An Ant,Second', ',Ant,First', '2,Emile,', '3,émile,', '9,The Zoo,'),
  );
  expect(here.files()).toEqual(['in.csv', 's.carrel']);
});

test('added entries are sorted, pass the check, and merge', () => {
  const here = shelf({ 'in.csv': csv('1,Zoo,Young|Adams', '2,Kim,Kipling'), 'more.csv': csv('3,Emma,Austen') });
  here.succeed('sort s.carrel Books in.csv --order ByAuthor -o out.csv');
  expect(here.succeed('sort s.carrel Books out.csv --order ByAuthor --check')).toBe(
    'out.csv is in order: 3 records.\n',
  );
  expect(here.succeed('merge s.carrel Books out.csv more.csv --order ByAuthor')).toBe(
    csv('1,Zoo,Young|Adams', '3,Emma,Austen', '2,Kim,Kipling', '1,Zoo,Young|Adams'),
  );
});

test('the output is in the format of the input, whatever that is called, and merge takes any mixture', () => {
  const here = shelf({ 'b.tsv': lines('title\tid', 'Kim\t2') });
  const [first, third] = ['{"id":1,"title":"Zoo"}', '{"id":3,"title":"Emma"}'];
  here.succeed('sort s.carrel Books - -o a.txt', lines(third, first));
  expect(here.succeed('merge s.carrel Books a.txt b.tsv')).toBe(lines(first, '{"id":2,"title":"Kim"}', third));
});

test('a sort that outgrows its memory gives the right bytes, and leaves no temporary file', () => {
  const rows = manyRows(40_000);
  const here = shelf({ 'in.csv': csv(rows.join('\n')) });
  const title = (row: string) => row.split(',')[1];
  const expected = csv(rows.sort((a, b) => (title(a) < title(b) ? -1 : 1)).join('\n'));
  expect(here.succeed('sort s.carrel Books in.csv --order ByTitle --memory 1') === expected).toBe(true);
  expect(here.files()).toEqual(['in.csv', 's.carrel']);
});

test.each([
  ['sort s.carrel Books loose.csv --check', 'loose.csv is out of order: line 4 files before line 3.'],
  ['merge s.carrel Books out.csv loose.csv -o out.csv', 'loose.csv is out of order: line 4 files before line 3.'],
  ['sort s.carrel Books bad.csv', 'bad.csv, line 3, id: "x" is not a number'],
  ['sort s.carrel Books bad.csv -o out.csv', 'bad.csv, line 3, id: "x" is not a number'],
])('%s fails, and writes nothing', (command, message) => {
  const here = shelf({
    'loose.csv': csv('1,A,', '3,C,', '2,B,'),
    'bad.csv': csv('1,A,', 'x,B,'),
    'out.csv': csv('7,G,'),
  });
  expect(here.run(command)).toMatchObject({ status: 1, stdout: '', stderr: `${message}\n` });
  expect(here.files()).toEqual(['bad.csv', 'loose.csv', 'out.csv', 's.carrel']);
  expect(here.read('out.csv')).toBe(csv('7,G,'));
});

test('an input is sorted in place only where nothing would be lost', () => {
  const noted = lines('id,title,donor', '2,Kim,Ashgrove', '1,Emma,');
  const here = shelf({ 'plain.csv': csv('2,Kim,', '1,Emma,'), 'noted.csv': noted });
  here.succeed('sort s.carrel Books plain.csv -o plain.csv');
  expect(here.read('plain.csv')).toBe(csv('1,Emma,', '2,Kim,'));
  expect(here.run('sort s.carrel Books noted.csv -o ./noted.csv').stderr).toContain(
    'Writing over noted.csv would lose',
  );
  expect(here.read('noted.csv')).toBe(noted);
  here.succeed('sort s.carrel Books plain.csv -o book.xlsx');
  expect(here.run('sort s.carrel Books book.xlsx -o book.xlsx').stderr).toContain('Writing over book.xlsx would lose');
});

const lacksSignals = windowsLacks('signals between processes');

test.skipIf(lacksSignals)('Ctrl-C leaves the earlier output, and no draft', async () => {
  const here = shelf({ 'in.csv': csv(manyRows(400_000).join('\n')), 'out.csv': 'earlier' });
  const child = startCarrel(
    'sort s.carrel Books in.csv --order ByTitle --memory 1 -o out.csv'.split(' '),
    here.options,
  );
  const ended = once(child, 'exit');
  while (child.exitCode === null && !here.files().some((name) => name.endsWith('.tmp'))) await setTimeout(5);
  child.kill('SIGINT');
  expect(await ended).toEqual([null, 'SIGINT']);
  expect(here.files()).toEqual(['in.csv', 'out.csv', 's.carrel']);
  expect(here.read('out.csv')).toBe('earlier');
});
