/** Public files, as their makers published them, through the commands. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { program, realData } from '../support/environment.js';
import { lines, workplace } from './workplace.js';

const data = realData();
const pdfToText = data && program('pdftotext');
const textOf = (name: string) => readFileSync(join(data!, name), 'utf8');
const outputOf = (command: string, ...args: string[]) => execFileSync(command, args, { maxBuffer: 1 << 26 }).toString();

/** From the file to a PDF, in which every record's key starts an entry. */
function catalogued(name: string, key: string) {
  const here = workplace();
  here.succeed(['init', 'Stock', '--from', join(data!, name)]);
  here.succeed(['import', 'stock.carrel', 'Stock', join(data!, name)]);
  here.succeed('report stock.carrel Catalogue --format pdf -o out.pdf');
  const records = here.records('export stock.carrel Stock');
  if (pdfToText) {
    const printed = outputOf(pdfToText, '-layout', here.path('out.pdf'), '-');
    const words = new Set(printed.split(/[\s\p{Cf}]+/u));
    expect(records.map((record) => String(record[key])).filter((id) => !words.has(id))).toEqual([]);
    expect(printed).toContain(`${records.length} in all`);
  }
  return { here, records };
}

const entries = (records: Record<string, string>[], ...names: string[]) =>
  records
    .map((record) =>
      names
        .map((name) =>
          String(record[name] ?? '')
            .normalize()
            .trim(),
        )
        .join(' | '),
    )
    .sort();

describe.skipIf(!data)('real files', () => {
  test.each([
    ['goodbooks-10k-books.csv', 10_000, { book_id: 'bookId', title: 'title', authors: 'authors', isbn: 'isbn' }],
    [
      'films-bechdel.csv',
      1794,
      { imdb: 'imdb', title: 'title', year: 'year', code: 'code', budget_2013$: 'budget2013' },
    ],
    [
      'kbart-cambridge-journals.txt',
      468,
      { title_id: 'titleId', publication_title: 'publicationTitle', print_identifier: 'printIdentifier' },
    ],
  ])('%s is catalogued whole', (name, count, fields) => {
    const { records } = catalogued(name, Object.values(fields)[0]);
    const rows = Papa.parse<Record<string, string>>(textOf(name), { header: true, skipEmptyLines: true }).data;
    expect(records).toHaveLength(count);
    expect(entries(records, ...Object.values(fields))).toEqual(entries(rows, ...Object.keys(fields)));
  });

  test.each(['gpo-covid-marc8.mrc', 'gpo-covid-utf8.mrc', 'gpo-covid.xml'])('%s reads as yaz reads it', (name) => {
    const { records } = catalogued(name, 'id');
    const expected = JSON.parse(textOf(`${name}.expected.json`));
    expect(records).toHaveLength(181);
    const unmarked = records.map((record) => ({ ...record, title: record.title?.replace(/^<(.*?)>/, '$1') }));
    expect(entries(unmarked, 'id', 'title')).toEqual(entries(expected, 'id', 'title'));
    // An author is a whole heading, which starts with the name.
    for (const { id, author } of expected) {
      const stored = records.find((record) => record.id === id.trim()).author;
      expect(stored ?? '').toMatch(author ? author.normalize().replace(/[,.]$/, '') : /^$/);
    }
  });

  test.each([
    ['lc-marc4j.txt', 'lc'],
    ['lc-shelf-ranges-rc4.txt', 'lc'],
    ['dewey-marc4j.txt', 'dewey'],
  ])('%s, shuffled, is sorted back', (name, rule) => {
    const shelf = textOf(name).trim().split(/\r?\n/);
    const [shuffled] = fc.sample(fc.shuffledSubarray(shelf, { minLength: shelf.length }), { seed: 5, numRuns: 1 });
    const here = workplace({
      's.carrel': `system S file Marks #1 { header { key #1 id : number(6) auto #10 mark : text filing ${rule} } order Shelf (mark) }`,
      'in.tsv': lines('mark', ...shuffled),
    });
    const sorted = here.records('sort s.carrel Marks in.tsv --order Shelf --format jsonl').map(({ mark }) => mark);
    // Spellings of one number tie.
    const spelling = (mark: string) => mark.replace(/[ .]/g, '');
    expect(shuffled).not.toEqual(shelf);
    expect(sorted.map(spelling)).toEqual(shelf.map(spelling));
  });
});
