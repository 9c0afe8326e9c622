import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryViews } from '../../../runtime/views/library-views.js';
import type { ColumnFilter } from '../../../runtime/views/table-views.js';
import { example } from '../../support/examples.js';
import { libraryFrom, tablesOf } from '../../support/runtime.js';

const definition = (indexes: string) => `system Shelf
  file Books #1 {
    header {
      key #1 id : number(4)
      #10 word  : text(10) optional
      #11 year  : number(4) in -50..50 optional
      #12 tags  : text(10) repeated optional
    }
    ${indexes}
  }`;

const word = fc.constantFrom('ash', 'beech', 'cedar', 'elm');
const year = fc.integer({ min: -3, max: 3 });
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 3 });
const book = fc.record({ word: maybe(word), year: maybe(year), tags: fc.uniqueArray(word, { maxLength: 3 }) });

test.each(['', 'index ByWord (word, year)\n index ByYear (year)\n index ByTag (tags)'])(
  'the pages and the count of a table agree with filtering and sorting by hand, with the indexes %j',
  async (indexes) => {
    const tables = await tablesOf(definition(indexes));
    const question = fc.record({
      equal: maybe(word),
      tag: maybe(word),
      low: maybe(year),
      high: maybe(year),
      sorted: fc.constantFrom('id', 'word', 'year'),
      descending: fc.boolean(),
    });
    const property = fc.asyncProperty(
      fc.array(book, { minLength: 5, maxLength: 25 }),
      fc.array(question, { minLength: 8 }),
      async (made, questions) => {
        const books = made.map((each, at) => ({ id: at + 1, ...each }));
        const lines = books.map((each) => [each.id, each.word, each.year, each.tags.join('|')].join());
        const views = libraryViews(
          await libraryFrom(tables, '2027-01-04', { 'Books.csv': ['id,word,year,tags', ...lines].join('\n') }),
        );
        for (const { equal, tag, low, high, sorted, descending } of questions) {
          const filters: ColumnFilter[] = [
            { field: 'word', equal },
            { field: 'tags', equal: tag },
            { field: 'year', low: low?.toString(), high: high?.toString() },
          ];
          const wanted = books.filter(
            (each) =>
              (equal === undefined || each.word === equal) &&
              (tag === undefined || each.tags.includes(tag)) &&
              (low === undefined || (each.year ?? NaN) >= low) &&
              (high === undefined || (each.year ?? NaN) <= high),
          );
          const shown = [];
          for (let page = 1, hasMore = true; hasMore; page++) {
            const answer = await views.table({
              file: 'Books',
              filters,
              order: { field: sorted, descending },
              page,
              limit: 4,
            });
            shown.push(...answer.records.map(({ values }) => values));
            hasMore = answer.hasMore;
          }
          expect(shown.map(({ id }) => Number(id)).toSorted((a, b) => a - b)).toEqual(wanted.map(({ id }) => id));
          expect(await views.count({ file: 'Books', filters })).toEqual({ count: wanted.length });

          // An absent value comes before any other.
          const values = wanted.map((each) => each[sorted as 'id']);
          const present = values.filter((value) => value !== undefined).sort((a, b) => Number(a > b) - Number(a < b));
          const ascending = [...values.filter((value) => value === undefined), ...present];
          expect(shown.map((row) => row[sorted])).toEqual(descending ? ascending.reverse() : ascending);
        }
      },
    );
    await fc.assert(property, { seed: 17, numRuns: 12 });
  },
);

const viewsOf = async (name: string) => libraryViews(await (await example(name)).open());

test('a scan picks out a card, a copy and not its loan, and any form of an ISBN', async () => {
  const views = await viewsOf('circulation');
  await views.run({ name: 'Titles.change', with: { id: 3, isbn: '9780306406157' } });
  const picked = async (text: string) =>
    (await views.identify({ text })).map(
      ({ record, isCounted }) => `${record.file} ${record.keys}${isCounted ? '?' : ''}`,
    );
  expect(await picked(' r101 ')).toEqual(['Readers R101']);
  expect(await picked('B1001')).toEqual(['Copies B1001']);
  expect(await picked('0-306-40615-2')).toEqual(['Titles 3']);
  expect(await picked('3')).toEqual(['Titles 3?', 'Holds 3?', 'PastLoans 3?']);
  expect(await picked('B100')).toEqual([]);
});

test('the outline says which tasks ask first, which files they fill, and which reports take a record', async () => {
  const asking = async (name: string) =>
    (await (await viewsOf(name)).outline()).transactions
      .filter(({ code, asksFirst }) => code && asksFirst)
      .map((each) => each.name);
  expect(await asking('circulation')).toEqual([]);
  expect(await asking('equipment')).toEqual(['Cancel', 'CancelSession']);

  const { files, reports } = await (await viewsOf('circulation')).outline();
  expect(files.filter(({ isWrittenByTasks }) => !isWrittenByTasks).map(({ name }) => name)).toEqual([
    'Titles',
    'Copies',
    'Readers',
    'Categories',
  ]);
  expect(reports.flatMap(({ name, takes }) => takes.map(({ file, inputs }) => `${name} ${file} ${inputs}`))).toEqual([
    'Labels Titles titleNumber,id',
    'Cards Readers onlyCard,card',
  ]);
});

test('the pulse changes when a record does, and not for a read or a refusal', async () => {
  const views = await viewsOf('circulation');
  const first = await views.pulse();
  await views.run({ name: 'Account', with: { card: 'R101' } });
  await views.run({ name: 'Renew', with: { barcode: 'NONE' } });
  expect(await views.pulse()).toEqual(first);
  await views.run({ name: 'CheckIn', with: { barcode: 'B1001' } });
  expect((await views.pulse()).records).not.toBe(first.records);
});
