import { expect, it } from 'vitest';
import { runBatch } from '../../../runtime/terminal/batch.js';
import { answers, libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';

const tables = await tablesOf(`
  system Shelf
  file Items #1 { header { key #1 id : number(2) } }
  file Rooms #2 { header { key #1 id : number(2) } }
  transaction Show @1-1 on Items {
    input id
    let item = find Items[id] else refuse "No item"
    output { item.id }
  }
  transaction Next @1-2 on Items {
    given id
    let item = find first i in Items where i.id > id else refuse "The end"
    output { item.id }
  }
  transaction Again @1-3 on Items { given id output { id } }
`);
const shelf = () => libraryFrom(tables, '2027-01-04', { 'Items.csv': 'id\n2\n5\n9\n', 'Rooms.csv': 'id\n2\n' });
const nothingShown = 'INVALID id: this acts on the record last shown, so show one of Items first';

it.each([
  ['steps on, though the messages arrive together', '@Show:2:@Next:::', ['2', '5', '9']],
  ['keeps its place at the end', '@Show:9:@Next::@Again::', ['9', 'REFUSED The end', '9']],
  ['keeps its place over comments and blank lines', '@Show:2\n* note\n\n@Next::', ['2', '5']],
  ['takes the last row, also from maintenance', '@Items.list::@Again::', ['2', '5', '9', '9']],
  ['starts with nothing', '@Next::', [nothingShown]],
  ['forgets after a failed search', '@Show:2:3:@Again::', ['2', 'REFUSED No item', nothingShown]],
  ['forgets after an invalid search', '@Show:2:x:@Again::', ['2', expect.stringMatching(/^INVALID/), nothingShown]],
  ['forgets after a bad code', '@Show:2:@Shw:@Again::', ['2', expect.stringMatching(/^INVALID/), nothingShown]],
  ['survives its own typing mistake', '@Show:2:@Next:x::', ['2', expect.stringMatching(/too many/), '5']],
  ['does not take another file’s record', '@Show:5:@Rooms.show:2:@Again::', ['5', '2', nothingShown]],
])('a terminal %s', async (_, script, expected) => {
  expect(await answers(await shelf(), script)).toEqual(expected);
});

it('each terminal has its own record, and a program names one', async () => {
  const library = await shelf();
  await answers(library, '@Show:2:');
  expect(await answers(library, '@Next::')).toEqual([nothingShown]);
  expect(await rowsOf(library, 'Next', { id: 5 })).toEqual([{ id: 9 }]);
});

it('a batch says why it cannot step', async () => {
  let text = '';
  await runBatch(await shelf(), ['@Show:2:@Next::'], { terminal: (more) => void (text += more) });
  expect(text).toContain('a batch shows none');
  expect(text).toContain('In all: 1 done, 1 invalid');
});
