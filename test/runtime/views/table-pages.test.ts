import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryViews } from '../../../runtime/views/library-views.js';
import { libraryFrom, tablesOf } from '../../support/runtime.js';

const definition = `system Shelf
file Books #1 {
  header {
    key #1 id : number(6)
    #10 title : text(40)
    #11 year  : number(4)
    #12 pages : number(4)
    #13 tags  : text(9) repeated
  }
  detail Note {
    key #6 note : number(3)
    #50 words   : text(9)
  }
  search (title)
  index ByYear (year)
  index ByTag (tags)
}`;
const books = Array.from({ length: 700 }, (_, at) => ({
  id: at + 1,
  title: `${['ash', 'elm', 'oak'][at % 3]} ${['fox', 'owl'][at % 2]} ${at % 5 === 0 ? '12' : 'x'}`,
  year: 1900 + ((at * 37) % 101),
  pages: (at * 53) % 211,
}));

async function shelf() {
  const library = await libraryFrom(await tablesOf(definition), '2027-01-04', {
    'Books.csv': `id,title,year,pages,tags\n${books.map((book) => `${Object.values(book)},a|b`).join('\n')}`,
    'Books.Note.csv': `id,note,words\n${books.map(({ id }) => `${id - (id % 2) || 1},${id},n`).join('\n')}`,
  });
  return libraryViews(library);
}

test('any page of a table is that part of the sorted whole, with an index or without', async () => {
  const views = await shelf();
  const asked = fc.record({
    field: fc.constantFrom('id', 'year', 'pages'),
    descending: fc.boolean(),
    filter: fc.constantFrom('none', 'tag', 'years'),
    limit: fc.constantFrom(1, 7, 50, 128),
    share: fc.double({ min: 0, max: 1.1, noNaN: true }),
  });
  const filtersOf = { none: [], tag: [{ field: 'tags', equal: 'b' }], years: [{ field: 'year', low: '1950' }] };
  await fc.assert(
    fc.asyncProperty(asked, async ({ field, descending, filter, limit, share }) => {
      const kept = books.filter(({ year }) => filter !== 'years' || year >= 1950);
      const sorted = kept.toSorted((a, b) => (a[field] - b[field] || a.id - b.id) * (descending ? -1 : 1));
      const page = 1 + Math.floor((share * kept.length) / limit);
      const query = { file: 'Books', order: { field, descending }, filters: filtersOf[filter], limit, page };
      const { records, hasMore } = await views.table(query);
      expect(records.map(({ values }) => values.id)).toEqual(
        sorted.slice((page - 1) * limit, page * limit).map(({ id }) => id),
      );
      expect(hasMore).toBe(page * limit < kept.length);
    }),
    { seed: 17, numRuns: 80 },
  );
});

test('a count follows changes, and counts once a record that both its key and its words find', async () => {
  const views = await shelf();
  const count = async (search?: string, file = 'Books') => (await views.count({ file, search, filters: [] })).count;
  expect([await count(), await count('', 'Books.Note')]).toEqual([700, 700]);
  // Every sixth has both words. Every fifth has the word 12, and book 12 has not.
  expect([await count('ash fox'), await count('12'), await count('yew')]).toEqual([117, 141, 0]);
  await views.run({ name: 'Books.change', with: { id: 12, title: '12' } });
  await views.run({ name: 'Books.add', with: { id: 701, title: '?', year: 1900, pages: 1, tags: ['a'] } });
  expect([await count(), await count('12')]).toEqual([701, 141]);
});
