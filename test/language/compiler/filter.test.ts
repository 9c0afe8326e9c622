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
