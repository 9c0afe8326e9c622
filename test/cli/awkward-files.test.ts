/** Small files as other programs and people write them, each taken through the commands that `init` suggests. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workplace } from './workplace.js';

const samples = (...names: string[]) =>
  workplace(Object.fromEntries(names.map((name) => [name, readFileSync(`test/cli/fixtures/awkward/${name}`)])));

function loaded(name: string, ...others: string[]) {
  const here = samples(name, ...others);
  const { stderr } = here.run(`init Books --from ${name}`);
  here.succeed(/^ {2}carrel (import .*)$/m.exec(stderr)![1]);
  const column = (field: string, flags = '') =>
    here.records(`export books.carrel Books${flags}`).map((record) => record[field]);
  return { ...here, notes: stderr, column };
}

test.each([
  [
    'innerquote.csv',
    'column1',
    ['Tides', 'The "reed" people', 'Bees, wasps'],
    'line 2 has quotes that are not doubled',
  ],
  ['openquote.tsv', 'title', ['"Tides” and after', 'Reeds', 'The single 12"', 'Bees'], 'quotes are kept as text'],
  ['quoted.tsv', 'title', ['"Forty days"', 'The 12" single'], 'quotes are kept as text'],
  ['mixed.tsv', 'title', ['Les bébés', "L'été à Brest", 'Marées'], 'line 4 has the byte E2'],
  ['nohead.csv', 'column1', [...'ABCDEFGH'].map((letter) => `Title ${letter}`), 'there seem to be no headings'],
  ['dates-1904.xlsx', 'due', ['2027-01-12', '2027-01-13'], ''],
])('%s keeps every %s', (name, field, values, note) => {
  const { column, notes } = loaded(name);
  expect(column(field)).toEqual(values);
  expect(notes).toContain(note);
});

test('numbers keep what their formats add to them', () => {
  expect(loaded('number-formats.xlsx').column('v').slice(0, 6)).toEqual([
    'B0042',
    '00042',
    '0-140-44913-2',
    '0-140-44913-2',
    '00000-2134',
    '00000-2134',
  ]);
});

test('a later file may have a new binding and a new shelf, and shelves are a list', () => {
  const { succeed, column } = loaded('first.csv', 'later.csv');
  succeed('import books.carrel Books later.csv');
  const shelves = column('bookshelves');
  expect([shelves[1], shelves.at(-1), column('binding').at(-1)]).toEqual([
    ['to-read', 'poetry'],
    ['history'],
    'Audio CD',
  ]);
});

test('authors are filed by the column that has the surname first', () => {
  expect(loaded('authors.csv').column('author', ' --order ByAuthor')).toEqual(['Zoe Abbot', 'Ada Young']);
});

test('call numbers are sorted however they are spelt', () => {
  const sorted = samples('lc.carrel', 'lc.csv').records('sort lc.carrel Books lc.csv --order ByLc --format jsonl');
  expect(sorted.map(({ id }) => id)).toEqual([2, 1, 3, 4]);
});

test.each([
  ['one.ris', 'RIS'],
  ['one.bib', 'BibTeX'],
])('%s is named as %s, with what to do', (name, format) => {
  const { status, stderr } = samples(name).run(`init Books --from ${name}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(`this is ${format}.*export it from there as CSV`)]);
});
