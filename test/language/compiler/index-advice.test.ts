import { expect, test } from 'vitest';
import { analyse } from '../../../language/compiler/definition.js';
import { documentOf } from '../../../language/module.js';
import { Evaluator } from '../../../runtime/evaluation/expressions.js';
import { newFrame, Records } from '../../../runtime/evaluation/frame.js';
import type { Step } from '../../../runtime/tables/transactions.js';
import { libraryFrom, tablesOf } from '../../support/runtime.js';

const items = `system S
file Items #1 {
  header {
    key #1 id : number(3)
    #10 isbn : text(13)
    #11 year : number(4)
    #12 shelf : number(3)
    #13 tags : text(9) repeated
  }
  detail Loan { key #6 ref : number(3) #50 card : number(3) }
  index ByShelf (shelf)
}
`;

const inSteps = (steps: string, beside = ''): string =>
  `${items}transaction T @1-1 on Items { input isbn ${steps} } ${beside}`;
const counting = (selection: string): string => inSteps(`for a in Items { output { n = count(${selection}) } }`);
const inReport = (members: string): string => `${items}report R of Items { ${members} }`;
const sameIsbn = 'count(b in Items where b.isbn = isbn)';

async function problemsOf(text: string) {
  return (await analyse(documentOf(text).parseResult)).problems;
}

async function mended(text: string): Promise<string> {
  const { range, text: addition } = (await problemsOf(text))[0].fix!;
  const lines = text.split('\n');
  const { line, character } = range.start;
  return lines.with(line, lines[line].slice(0, character) + addition + lines[line].slice(character)).join('\n');
}

test.each([
  [counting('b in Items where b.isbn = a.isbn'), 'ByIsbn (isbn)'],
  [counting('b in Items where b.id > a.id and a.isbn = b.isbn'), 'ByIsbnId (isbn, id)'],
  [counting('b in Items where b.year > a.year and b.isbn = a.isbn'), 'ByIsbnYear (isbn, year)'],
  [counting('b in Items where b.isbn starts with a.isbn'), 'ByIsbn (isbn)'],
  [counting('b in Items where b.year = a.year and b.tags = a.isbn'), 'ByTagsYear (tags, year)'],
  [counting('b in Items.Loan where b.card = a.id'), 'ByCard (card)'],
  [inSteps('for a in Items { let b = find last c in Items order by c.year }'), 'ByYear (year)'],
  [inSteps(`for a in Items where ${sameIsbn} > 1 { stop }`), 'ByIsbn (isbn)'],
  [inSteps(`output { n = sum(${sameIsbn} for a in Items) }`), 'ByIsbn (isbn)'],
  [
    inSteps('for a in Items { do A() }', `steps A() { do B("") } steps B(isbn: text) { output { n = ${sameIsbn} } }`),
    'ByIsbn (isbn)',
  ],
  [inSteps('for a in Items { print R }', 'report R of Items { where year = 1 }'), 'ByYear (year)'],
  [inReport(`line { at 1 ${sameIsbn} }`), 'ByIsbn (isbn)'],
  [inReport(`let n = ${sameIsbn}`), 'ByIsbn (isbn)'],
  [inReport(`total "{sum(${sameIsbn})}"`), 'ByIsbn (isbn)'],
])('offers an index that ends the warning (%#)', async (text, index) => {
  expect(await problemsOf(text)).toMatchObject([
    { severity: 'warning', code: 'unindexed-selection', message: expect.stringContaining(`Items: index ${index}`) },
  ]);
  expect(await mended(text)).toContain(`  index ByShelf (shelf)\n  index ${index}\n}\n`);
  expect(await problemsOf(await mended(text))).toEqual([]);
});

test.each([
  inSteps(`output { n = ${sameIsbn} }`),
  inSteps('for a in Items { for b in a.Loan where b.card = 1 { stop } }'),
  inSteps('for a in Items { let b = find last c in Items order by c.shelf }'),
  inSteps('for a in Items { let b = find first c in Items where c.id > a.id }'),
  inSteps('do A("")', `steps A(isbn: text) { output { n = ${sameIsbn} } }`),
  inReport('where year = 1 heading "{count(b in Items)}" total "{count(b in Items)}"'),
])('says nothing of a selection that is served or is made once (%#)', async (text) => {
  expect(await problemsOf(text)).toEqual([]);
});

test.each([
  ['b.isbn = a.isbn', true],
  ['b.isbn contains a.isbn', true],
  ['b.shelf = a.shelf or b.id = a.id', true],
  ['b.shelf + 0 = a.shelf', true],
  ['b.shelf = b.id', true],
  ['b.shelf = a.shelf', false],
  ['b.shelf >= a.shelf and b.shelf < a.shelf + 2', false],
  ['b.id = a.year and b.isbn != a.isbn', false],
])('warns of %s just where the runtime reads the whole file', async (condition, warns) => {
  const text = inSteps(`for a in Items limit 1 { for b in Items where ${condition} { stop } }`);
  expect((await problemsOf(text)).map(({ code }) => code)).toEqual(warns ? ['unindexed-selection'] : []);

  const rows = Array.from({ length: 50 }, (_, id) => `${id},i${id},${id},${id}`);
  const tables = await tablesOf(text);
  const library = await libraryFrom(tables, '2027-01-04', { 'Items.csv': `id,isbn,year,shelf\n${rows.join('\n')}` });
  const [{ steps, slots }] = tables.transactions;
  const outer = steps[0] as Step & { step: 'for' };
  const inner = outer.steps[0] as Step & { step: 'for' };
  const candidates = new Set();
  await library.reading(async (snapshot) => {
    const evaluator = new Evaluator(library.schema);
    const frame = newFrame(new Records(snapshot), 0, slots);
    evaluator.query(outer.query)(frame, () => {});
    Object.defineProperty(frame.slots, inner.query.slot, {
      get: () => [...candidates].at(-1),
      set: (candidate) => void candidates.add(candidate),
    });
    evaluator.query(inner.query)(frame, () => {});
  });
  expect(candidates.size === rows.length).toBe(warns);
});

test('no index is offered where none would be used', async () => {
  for (const condition of ['b.isbn contains a.isbn', 'b.isbn = a.tags']) {
    expect(await problemsOf(counting(`b in Items where ${condition}`))).toMatchObject([
      { message: expect.stringContaining('No index could narrow it'), fix: undefined },
    ]);
  }
});
