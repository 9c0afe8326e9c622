import { expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { libraryOf, recordsOf, rowsOf } from '../../support/library.js';

const definition = (order: string) => `system Shelf
  file Books #1 {
    header { key #1 id : number(2)  #10 authors : text repeated  #11 titles : text repeated  #12 year : number(4) optional }
    ${order}
  }`;

test('a record with no author files under its first title, and a later list counts by its first value', async () => {
  const library = await libraryOf(definition('order ByAuthor (authors else titles, titles)'));
  await rowsOf(library, 'Books.add', { id: 1, authors: ['Dent', 'Adam'], titles: ['Zoology', 'Algae'] });
  await rowsOf(library, 'Books.add', { id: 2, titles: ['Beowulf', 'Zzz'] });
  await rowsOf(library, 'Books.add', { id: 3, authors: ['Dent'], titles: ['Moths'] });
  expect((await recordsOf(library, 'Books', { order: 'ByAuthor' })).map(({ id }) => id)).toEqual([1, 2, 3, 1]);
});

test.each([
  ['index ByAuthor (authors else titles)', "an index has no 'else'"],
  ['index ByYear (year, titles)', 'only the first field of an index may be repeated'],
  ['order ByAuthor (authors else year)', 'of the same type'],
  ['order ByAuthor (authors else titels)', 'titles'],
])('%s is refused', async (order, cause) => {
  const { diagnostics } = await compileDefinition(definition(order));
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(cause)]);
});
