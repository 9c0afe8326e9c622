import { expect, test } from 'vitest';
import { compileFilter } from '../../../language/compiler/compile.js';
import { everything, tablesOf } from '../definitions.js';

const tables = await tablesOf(everything);
const films = { file: 17, detail: false };
const loans = { file: 17, detail: true };

test('bare names are the fields of the record in slot 0', async () => {
  const { filter, diagnostics } = await compileFilter(tables, films, 'weight > 2 // kilograms');
  expect(diagnostics).toEqual([]);
  expect(filter!.where).toEqual({
    op: 'compare',
    operator: '>',
    left: { op: 'field', record: { op: 'variable', slot: 0 }, file: 17, field: 15 },
    right: { op: 'value', value: 200 },
  });
});

test.each([
  ['Films', 'title starts with "le" and state = "N" and course = 07 and authors contains "a" and notes < "b"'],
  ['Films', 'count(x in Loan where x.outcome = "near") > copies and decoded(state) = "new"'],
  ['Films', 'count(f in Films where f.film = film and count(r in free f from today to today using Post) > 0) > 0'],
  ['Films.Loan', '"{find Schools[district, school].customer}" = title and useDay > today and sound'],
])('from the tables alone, it means what it does in a report of %s: %s', async (record, expression) => {
  const { reports } = await tablesOf(`${everything} report Same of ${record} { where ${expression} }`);
  const { filter } = await compileFilter(tables, record === 'Films' ? films : loans, expression);
  expect(filter).toEqual({ where: reports.at(-1)!.query.where, slots: reports.at(-1)!.slots });
});

test.each([
  ['copies > 0 and titel = "x"', 'unknown-name', 16],
  ['state = "X"', 'unknown-code', 9],
  ['copies', 'wrong-type', 1],
  ['copies >', 'unfinished', 8],
  ['', 'unfinished', 1],
  ['true } report Other of Schools { where true', 'unexpected', 6],
])('a mistake is placed within the expression: %s', async (expression, code, column) => {
  expect(await compileFilter(tables, films, expression)).toMatchObject({ diagnostics: [{ code, line: 1, column }] });
});

test.each(['card.name = "Cy"', 'book.title = "Kim" and book = "0-306-40615-2"', 'shelf.room = "A"'])(
  'it follows references and compares ISBNs as a report does: %s',
  async (expression) => {
    const { reports, ...rest } = await tablesOf(`system S
      file Readers #1 { header { key #1 card : number(4)  #10 name : text(20) } }
      file Books #2 { header { key #1 isbn : text(13) typed isbn  #10 title : text(20) } }
      file Shelves #3 { header { key #1 bay : number(2)  key #2 shelf : number(2)  #10 room : text(4) } }
      file Loans #4 { header {
        key #1 book : text(13) typed isbn references Books
        #10 card : number(4) optional references Readers
        #11 bay : number(2)  #12 shelf : number(2) references Shelves[bay, shelf]
      } }
      report Same of Loans { where ${expression} }`);
    const { filter } = await compileFilter({ ...rest, reports: [] }, { file: 4, detail: false }, expression);
    expect(filter).toEqual({ where: reports[0].query.where, slots: reports[0].slots });
  },
);
