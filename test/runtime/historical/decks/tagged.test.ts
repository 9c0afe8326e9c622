/** The tagged format in imports and exports. */
import { expect, test } from 'vitest';
import { Schema } from '../../../../runtime/records/schema.js';
import { gathered, kindWith, read, write } from '../../exchange/support.js';
import { durham, lines, row } from './support.js';

const [items] = new Schema(durham).kinds;
const books = await kindWith(`key #1 id : number(3) tag 1  #10 title : text tag 20  #11 price : money optional tag 30
  #12 tags : text repeated tag 41..42  #13 added : date optional tag 50`);

test('elements fill their fields, with a price in either currency', async () => {
  const { records, notes } = await read(
    items,
    '#100 D0001£ #302 2.10.6£ #201 091169£ #602 B£ #601 A£ #900 £ *\n#302 D00250£ #100 D0002£ #402 SBD£ *',
  );
  expect(records).toEqual([
    { item: 'D0001', ordered: '1969-11-09', pounds: 2, shillings: 10, pence: 6, authors: ['A', 'B'] },
    { item: 'D0002', price: '2.50', courses: ['SBD'] },
  ]);
  expect(notes).toEqual([
    expect.stringContaining('1950 to 2049'),
    expect.stringContaining('blank places are closed up'),
  ]);
});

test('an export has an item to a line, with centuries and escapes', async () => {
  const text = '#1 7£ #20 C\\# in \\£ and \\*␊vol. 2£ #30 -1.50£ #41 a|b£ #42 c£ #50 1/2/1903£ *\n';
  const { rows, records } = await read(books, text);
  expect(records).toEqual([
    { id: 7, title: 'C# in £ and *\nvol. 2', price: '-1.50', tags: ['a|b', 'c'], added: '1903-02-01' },
  ]);
  expect(String(await write(books, rows, 'tagged'))).toBe(text);
});

test('a full card runs on, a short one ends in a space, and card numbers are dropped', async () => {
  const title = async (text: string | Uint8Array) => (await read(books, text)).records[0].title;
  expect(await title(lines('#1 1£ #20 Two', 'words£ *'))).toBe('Two words');
  expect(await title(lines(`#1 1£ #20 ${'a'.repeat(70)}`, 'b£ *'))).toBe(`${'a'.repeat(70)}b`);
  expect(await title(lines(`#1 1£ #20 ${'a'.repeat(62)}00000010`, row(1, 'b£ *', 73, '00000020')))).toBe(
    `${'a'.repeat(62)}b`,
  );
  expect(await title(Buffer.from('#1 1£ #20 Café£ *\r\n', 'latin1'))).toBe('Café');
});

test('flags say how dates are read', async () => {
  const { records, notes } = await read(books, '#1 1£ #20 A£ #50 1/2/03£ *', { dateOrder: 'mdy', yearsFrom: 1900 });
  expect([records[0].added, notes]).toEqual(['1903-01-02', []]);
});

test('a bad item is named by its card, and the rest are read', async () => {
  const { records, faults, source } = await read(
    books,
    lines(
      '#1 1£ #20 A£ #30 1.10.0£ *',
      '#1 2£',
      '#99 B£ *',
      '#1 3£ #30 1.10.1£ *',
      '#1 4£ DELETE *',
      '#1 5£ #50 30/2/70£ *',
      '#1 6£',
    ),
  );
  expect(records).toEqual([{ id: 1, title: 'A', price: '1.50' }]);
  expect(faults).toEqual([
    'card 2: on card 3, no field of Books has tag 99',
    expect.stringMatching(/^card 4, price: "1.10.1" has no exact decimal value/),
    expect.stringMatching(/^card 5: DELETE has no meaning in an import/),
    expect.stringMatching(/^card 6, added: "30\/2\/70" is not a date/),
    'card 7: the last item has no * at its end',
  ]);
  expect(String(await gathered(source.rejects(new Set([2]))))).toBe('#1 2£ #99 B£ *\n');
});

test('an item with no end stops at the limit for a record', async () => {
  const { faults } = await read(books, `#1 1£ #20 ${'word word\n'.repeat(120_000)}`, { format: 'tagged' });
  expect(faults).toEqual([expect.stringContaining('card 1: the item is over the limit')]);
});

test('what the tags cannot hold is refused', async () => {
  await expect(write(books, [[1, 'A', undefined, ['a', 'b', 'c']]], 'tagged')).rejects.toThrow(
    '3 values, and tags for 2',
  );
  await expect(write(await kindWith('key #1 id : number(3)'), [], 'tagged')).rejects.toThrow('has no tags');
  const partly = await kindWith('key #1 id : number(3) tag 5  #10 name : text');
  await expect(read(partly, '#5 1£ *')).rejects.toThrow('needs name, which has no tag');
});
