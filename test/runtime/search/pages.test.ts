import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { inferDefinition } from '../../../runtime/inference/infer.js';
import { libraryViews } from '../../../runtime/views/library-views.js';
import { realData } from '../../support/environment.js';
import { libraryFrom, tablesOf } from '../../support/runtime.js';
import { csvOf } from './catalogue.js';

async function inferredFrom(csv: string) {
  const definition = await inferDefinition(bytesInput('Books.csv', csv));
  const library = await libraryFrom(await tablesOf(definition), '2027-01-04', { 'Books.csv': csv });
  return { definition, views: libraryViews(library) };
}

test('a page has the key, and then the best matches, however late in the file', async () => {
  const fillers = Array.from({ length: 6000 }, () => 'Filler');
  const titles = [...fillers, 'A long look back at 1984', 'Orwell in 1984', '1984', 'Room 19840'];
  const { views } = await inferredFrom(csvOf(titles));
  const pagesOf = async (query: { byName?: boolean; limit?: number }) => {
    const pages: string[][] = [];
    let after: string | undefined;
    do {
      const page = await views.records({ file: 'Books', search: '1984', after, ...query });
      pages.push(page.records.map(({ keys }) => keys[0]));
      after = page.next;
    } while (after);
    return pages;
  };
  expect(await pagesOf({})).toEqual([['1984', '6003', '6002', '6001', '6004']]);
  expect(await pagesOf({ limit: 2 })).toEqual([['1984', '6003'], ['6002', '6001'], ['6004']]);
  expect(await pagesOf({ byName: true })).toEqual([['6003', '6002', '6001']]);
});

test('an inferred definition searches titles, authors and ISBNs, and takes two forms of an ISBN as one', async () => {
  const { definition } = await inferredFrom('ISBN,Title,Author,Shelf\n0306406152,A,B,C\n978-0-306-40615-7,D,E,F\n');
  expect(definition).toContain('search (isbn, title weight 3, author weight 2)');
  expect(definition).toMatch(/#10 isbn +: text\(13\) typed isbn/);
});

test.skipIf(!realData())('goodbooks puts the right book or author first', async () => {
  const { views } = await inferredFrom(readFileSync(join(realData()!, 'goodbooks-10k-books.csv'), 'utf8'));
  const best = async (search: string) => (await views.records({ file: 'Books', search })).records[0].values;
  expect(await best('tolkien hobbit')).toMatchObject({ title: 'The Hobbit', authors: 'J.R.R. Tolkien' });
  expect((await best('harry poter azkaban')).title).toMatch(/^Harry Potter and the Prisoner of Azkaban/);
  for (const words of ['hunger g', 'collins hunger g', '978-0-439-02348-1'])
    expect((await best(words)).title).toBe('The Hunger Games (The Hunger Games, #1)');
  expect((await best('garcia marquez')).authors).toMatch(/^Gabriel Garc.a M.rquez/);
});
