import { expect, test } from 'vitest';
import { answers, libraryFrom, tablesOf as tablesDespiteWarnings } from '../../support/runtime.js';
import { declaring, tablesOf, withSteps } from '../definitions.js';

test('a parameter is shown and filed as its type says', async () => {
  const tables = await tablesDespiteWarnings(`system S
    type Hour = number(2) in 0..23 shown "00"
    type Day = date shown "DD/MM/YY"
    type State = code { N "new" } shown decoded shown upper
    type Title = text(20) filing title
    file F #1 { header { key #1 id : number(2) } io { #70 h : Hour  #71 d : Day } }
    steps Show(h: Hour, d: Day, s: State, t: Title) { output { h, d, s, early = t < "B" } output { h } as "{h} {d}" }
    report R of F { parameter d : Day  heading "{d}" }
    transaction T @1-1 on F { input h / d  do Show(h, d, "N", "The Abbot")  print R { d } }`);
  const library = await libraryFrom(tables, '2027-01-04');
  expect(await answers(library, '@T\n9/2027-01-04')).toEqual(['09/04/01/27/NEW/yes', '09 04/01/27']);
  const [{ answer }] = await library.submit([{ name: 'T', inputs: { h: 9, d: '2027-01-04' } }]);
  expect(answer).toMatchObject({
    rows: [{ h: 9, d: '2027-01-04', s: 'N' }, { h: 9 }],
    printed: [{ text: expect.stringContaining('04/01/27') }],
  });
});

test.each([
  'do S(item.copies + 8)',
  'do S(id mod 24)',
  'require id < 24 else refuse "No" do S(id)',
  'do S(count(x in item.Loan))',
  'for x in Items { let title = upper(title) output { title } }',
  'let n = 1 if id > 1 { let n = n + 1 output { n } }',
  'for x in Items { let n = x.copies if n > 1 { let n = n - 1 output { n } } }',
])('there is no warning for %s', async (steps) => {
  await tablesOf(withSteps(steps, 'type Hour = number(2) in 0..23 steps S(h: Hour) { output { h } }'));
});

test('a given field may be shown by shared steps, at the end of a chain, or be optional', async () => {
  await tablesOf(
    declaring(`transaction Third @17-3 on Items { given title output { title } }
      transaction Second @17-2 on Items { given id, wanted? output { title = "x", wanted } }
      transaction First @17-1 on Items { do Show() }
      steps Show() { output { id = 1 } }`),
  );
});
