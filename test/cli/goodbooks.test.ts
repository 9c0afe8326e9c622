/** The whole path on a real catalogue of 10,000 titles. Each step is a process of its own. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { succeed } from '../support/command.js';
import { realData, scratchFolder } from '../support/environment.js';
import { deskText, jsonLines } from '../support/library.js';

const data = realData();

/** The desk under other names and numbers, with a van that goes on other days. */
const other = deskText
  .replace('system Desk', 'system Mediathek')
  .replace(/\bItems\b/g, 'Medien')
  .replace(/\bLoan\b/g, 'Leihe')
  .replace(/([#@])17\b/g, '$1201')
  .replace('#10 title', '#45 title')
  .replace('#52 useDay', '#152 useDay')
  .replace(/Mon, Thu/g, 'Tue, Fri');

test.skipIf(!data).each([
  ['desk.carrel', deskText, 'd.carrel', 'Items', ['2027-01-11', '2027-01-15']],
  ['its compiled tables', deskText, 'd.json', 'Items', ['2027-01-11', '2027-01-15']],
  ['a second definition', other, 'd.carrel', 'Medien', ['2027-01-12', '2027-01-16']],
])('goodbooks through %s', (_, text, definition, file, [shipDay, lastDay]) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'd.carrel'), text);
  succeed(['compile', 'd.carrel', '-o', 'd.json'], { cwd });
  const carrel = (command: string, args: string[], input = '') =>
    succeed([command, definition, ...args, '--today', '2027-01-04'], { cwd, input });
  const run = (name: string, inputs: object) =>
    JSON.parse(carrel('run', ['--json'], JSON.stringify({ run: name, with: inputs }))).rows;

  const path = join(data!, 'goodbooks-10k-books.csv');
  expect(carrel('import', [file, path])).toBe(`${file}: 10,000 records stored.\n`);
  const rows = Papa.parse<Record<string, string>>(readFileSync(path, 'utf8'), {
    header: true,
    skipEmptyLines: true,
  }).data;
  const tidy = (cell: string) => cell.trim().normalize('NFC') || undefined;
  expect(jsonLines(carrel('export', [file]))).toEqual(
    rows.map((row) => ({
      id: Number(row.book_id),
      title: tidy(row.title),
      authors: tidy(row.authors),
      isbn: tidy(row.isbn),
      year: row.original_publication_year ? Number(row.original_publication_year) : undefined,
      copies: 1,
      condition: 'G',
      timesBooked: 0,
    })),
  );

  expect(run('Search', { title: 'hunger g' }).map(({ id }: any) => id)).toContain(1);
  run('AddMember', { member: 7, name: 'Ann' });
  expect(run('Book', { id: 1, member: 7, wanted: '2027-01-13' })).toMatchObject([{ ref: 1, shipDay, lastDay }]);
  expect(run('Bookings', { id: 1 })).toHaveLength(1);
  run('Cancel', { id: 1, ref: 1 });
  expect(run('Bookings', { id: 1 })).toEqual([]);

  const catalogue = carrel('report', ['Catalogue']);
  expect(new Set(catalogue.match(/^\d+(?= {3})/gm)).size).toBe(10_000);
  expect(catalogue).toContain('10000 titles, 10000 copies');
});

test.skipIf(!data)('goodbooks is searched by words, slips, beginnings and any form of an ISBN', () => {
  const cwd = scratchFolder();
  const path = join(data!, 'goodbooks-10k-books.csv');
  succeed(['init', 'Books', '--from', path], { cwd });
  const search = `transaction Find @1-1 on Books {
    input title
    for book in Books matching title limit 1 { output { book.title, book.authors } }
  }`;
  appendFileSync(join(cwd, 'books.carrel'), search);
  succeed(['import', 'books.carrel', 'Books', path], { cwd });
  const firsts = {
    'tolkien hobbit': /"title":"The Hobbit"/,
    'harry poter azkaban': /"title":"Harry Potter and the Prisoner of Azkaban/,
    'hunger g': /"title":"The Hunger Games \(/,
    'garcia marquez': /Gabriel García Márquez/,
    // The file has this book's ISBN-10, without its leading zero.
    '978-0-439-02348-1': /"title":"The Hunger Games \(/,
  };
  const input = Object.keys(firsts).map((title) => JSON.stringify({ run: 'Find', with: { title } }));
  const answers = succeed(['run', 'books.carrel', '--json'], { cwd, input: input.join('\n') });
  expect(answers.trim().split('\n')).toEqual(Object.values(firsts).map((first) => expect.stringMatching(first)));
});
