import { expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { migrate } from '../../../runtime/migration/migrate.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';
import { openLibrary } from '../../../runtime/library/opening.js';

const forms = ['0306406152', '0-306-40615-2', '978-0-306-40615-7', '9780306406157', '978\u20100 306 40615 7'];

const books = (option: string) => `system Shop
file Books #1 {
  header {
    key #1 isbn : text(17) ${option}
    #10 other   : text(17) ${option} optional
  }
  io { #70 scanned : text(30) }
  unique index ByOther (other)
}
transaction Add @1-1 on Books {
  input scanned
  add Books { isbn = scanned, other = scanned }
}
transaction Look @1-2 on Books {
  input scanned
  let book = find Books[scanned] else refuse "Unknown"
  output { book.isbn, equal = count(b in Books where b.other = scanned), unequal = count(b in Books where scanned != b.isbn) }
}
transaction Set @1-3 on Books {
  input isbn / scanned
  let book = find Books[isbn] else refuse "Unknown"
  change book { other = scanned }
  output { book.other }
}`;

test('every form of an ISBN is one key, one value of a unique index, and equal', async () => {
  const csv = 'isbn\n080442957X\n';
  const library = await libraryFrom(await tablesOf(books('typed isbn')), '2027-01-04', { 'Books.csv': csv });
  await rowsOf(library, 'Add', { scanned: forms[1] });
  for (const scanned of forms) {
    expect(await rowsOf(library, 'Look', { scanned })).toEqual([{ isbn: '9780306406157', equal: 1, unequal: 1 }]);
    await expect(rowsOf(library, 'Add', { scanned })).rejects.toThrow('Books 9780306406157 is already there');
    await expect(rowsOf(library, 'Set', { isbn: '0-8044-2957-x', scanned })).rejects.toThrow('already has other');
  }
  const changed = await rowsOf(library, 'Set', { isbn: '9780804429573', scanned: '0-8044-2957-X' });
  expect(changed).toEqual([{ other: '9780804429573' }]);
  await expect(rowsOf(library, 'Add', { scanned: '0306406153' })).rejects.toThrow('wrong check digit');
});

test('`check isbn` keeps what was written, until a migration that says what it does', async () => {
  const csv = `isbn,other\n${forms[1]},${forms[0]}\n`;
  const library = await libraryFrom(await tablesOf(books('check isbn')), '2027-01-04', { 'Books.csv': csv });
  expect(await rowsOf(library, 'Look', { scanned: forms[1] })).toEqual([{ isbn: forms[1], equal: 0, unequal: 0 }]);
  const tables = await tablesOf(books('typed isbn'));
  const { changes } = await migrate(library.store, tables, { today: 0 });
  expect(changes).toContain('Each ISBN in Books.isbn #1 is rewritten as its 13 digits, without hyphens');
  const migrated = await openLibrary(tables, library.store, library.settings);
  expect(await rowsOf(migrated, 'Look', { scanned: forms[0] })).toEqual([{ isbn: forms[3], equal: 1, unequal: 0 }]);
});

test('a migration is refused where two records turn out to be one book', async () => {
  const csv = `isbn\n${forms[0]}\n${forms[2]}\n`;
  const library = await libraryFrom(await tablesOf(books('check isbn')), '2027-01-04', { 'Books.csv': csv });
  await expect(migrate(library.store, await tablesOf(books('typed isbn')), { today: 0 })).rejects.toThrow(forms[3]);
});

test.each([
  ['#10 a : text(10) typed isbn', 'needs text(13) or more'],
  ['#10 a : number(13) typed isbn', 'text'],
  ['#10 a : text(13) check issn typed isbn', 'check issn'],
  ['#10 a : text(13) references Books', "is 'typed isbn', so it must be too"],
])('%s is refused', async (field, message) => {
  const text = `system S\nfile Books #1 { header { key #1 isbn : text(13) typed isbn\n${field} } }`;
  const { diagnostics } = await compileDefinition(text);
  expect(diagnostics.map((each) => each.message)).toEqual([expect.stringContaining(message)]);
});
