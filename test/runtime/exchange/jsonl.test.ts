import { expect, test } from 'vitest';
import { dripping, kindWith, read, readInput } from './support.js';

const kind = await kindWith(`
  key #1 id : number(6) column "book_id"
  #10 class : text(20) optional
  #11 tags : text(9) repeated
  #12 copies : number(4) optional
`);
const records = [
  { id: 1, class: 'a } "b" \\', tags: ['x|y', 'z'] },
  { id: 2, copies: 3 },
];

test.each([
  ['lines', records.map((record) => JSON.stringify(record)).join('\r\n\r\n')],
  ['an array', JSON.stringify(records)],
  ['an indented array', JSON.stringify(records, null, 2)],
  ['indented objects', records.map((record) => JSON.stringify(record, null, 2)).join('\n')],
])('reads %s', async (_, data) => {
  expect((await readInput(kind, dripping(data, 3))).records).toEqual(records);
});

test('numbers keep the digits that they were written with', async () => {
  const data = '{"id":1,"class":2.10,"copies":1.000}\n{"id":2e0,"class":12345678901234567890}';
  expect((await read(kind, data)).records).toEqual([
    { id: 1, class: '2.10', copies: 1 },
    { id: 2, class: '12345678901234567890' },
  ]);
});

test('each bad line is a fault of its own, and unused keys are named once', async () => {
  const data =
    '{"Book ID":1,"x":1,"class":null}\n{"id":2,\n[3]\n{"id":4,"class":{},"x":1}\n{"id":5,"class":["a","b"],"y":1}';
  const { records, faults, notes } = await read(kind, data);
  expect(records).toEqual([{ id: 1 }]);
  expect(faults).toEqual([
    'line 2: "{\\"id\\":2," is not valid JSON',
    'line 3: a record must be a JSON object, in { }',
    'line 4, class: an object is not one value',
    'line 5, class: there are 2 values, and the field is not repeated',
  ]);
  expect(notes).toEqual(['in: keys left unused: "x", "y"']);
});

test('an array that is cut short, or objects of another kind, spoil the input', async () => {
  await expect(read(kind, '[{"id":1},{"id":2}')).rejects.toThrow('in, record 3: the file is cut short');
  await expect(read(kind, '{"name":"x"}')).rejects.toThrow('in, line 1: no key names a field of Books');
});

test.each([
  ['an object of records by their numbers', '{"1":{"id":1,"title":"Em}ma"},\n"{2":{"id":2,"title":"Kim"}}'],
  ['an array in an envelope', '{\n "books": [\n {"id":1,"title":"Em}ma"},\n {"id":2,"title":"Kim"}\n]\n}\n'],
  ['lines with commas', '{"id":1,"title":"Em}ma"},\n{"id":2,"title":"Kim"},\n'],
  ['lines that start with a nested value', '{"size":{"cm":1},"id":1,"title":"Em}ma"}\n{"id":2,"title":"Kim"}\n'],
])('%s gives the records', async (_, data) => {
  const books = await kindWith('key #1 id : number(2) #10 title : text(20)');
  expect((await read(books, data)).records).toEqual([
    { id: 1, title: 'Em}ma' },
    { id: 2, title: 'Kim' },
  ]);
});
