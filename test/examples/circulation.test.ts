/** The demo and the reports, on the sample. The rules are tested by the definition's own scenarios. */
import { expect, test } from 'vitest';
import { firstExample } from '../../cli/examples.js';
import { example, report } from '../support/examples.js';
import { answers, rowsOf } from '../support/runtime.js';

const { open, script } = await example('circulation');

test('it is the example that a newcomer sees', () => {
  expect(firstExample()).toBe('circulation');
});

test('the demo has the one refusal that its script speaks of', async () => {
  const failures = (await answers(await open(), script)).filter((row) => /^(REFUSED|INVALID)/.test(row));
  expect(failures).toEqual(['REFUSED Anne of Green Gables is held for Haddad, Cara']);
});

test('each reader with overdue loans gets one letter', async () => {
  const lines = await report(await open(), 'OverdueLetters');
  expect(lines.filter((line) => /card|B1/.test(line))).toEqual([
    'Haddad, Cara (card R103)',
    'Treasure Island B1004 due 2026-12-15',
    'The Secret Garden B1002 due 2026-12-18',
    'Moreau, Élise (card R201)',
    'Middlemarch B1001 due 2026-12-14',
    'Price, Frank (card R202)',
    'The Time Machine B1007 due 2026-12-07',
  ]);
});

test('a stocktake misses only the unscanned copies that should be on the shelves', async () => {
  const library = await open();
  for (const barcode of ['B1003', 'B1005', 'B1008', 'B1011', 'B1014', 'B1015', 'B1018', 'B1019'])
    await rowsOf(library, 'Stocktake', { barcode });
  expect((await report(library, 'Missing')).slice(1)).toEqual([
    '363.73 CAR Silent Spring B1016 seen 2026-07-20',
    '398.2 GRI Household Tales B1017 seen 2026-07-20',
    'Missing: 2, worth 23.49',
  ]);
});

test.each([
  ['Catalogue', '16 titles, 18 copies'],
  ['HoldShelf', 'Haddad, Cara Anne of Green Gables B1006 until 2027-01-07'],
  ['ToFetch', '363.73 CAR Silent Spring B1016'],
  ['Debts', 'In all 0.40'],
  ['Statistics', 'In all 7 2 15'],
  ['MostBorrowed', '4 The Hobbit Tolkien, J. R. R.'],
])('%s has the line %j', async (name, line) => {
  expect(await report(await open(), name)).toContain(line);
});
