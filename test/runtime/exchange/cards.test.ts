import { expect, test } from 'vitest';
import { kindWith, read, write } from './support.js';

const kind = await kindWith(`
  key #1 id : number(5) card 1 columns 1..5
  #10 author : text(10) card 1 columns 6..15
  #11 price : money optional card 1 columns 16..20
  #12 title : text(30) optional card 2 columns 1..12
  #13 ordered : date optional typed "MMDDYY" card 2 columns 13..18
  #14 status : text(5) default "new"
`);
const numbered = (...cards: string[]): string => cards.map((card, at) => `${card.padEnd(79)}${at + 1}\n`).join('');
const deck = numbered('    7Brontë     4.50', 'Villette    042968') + numbered('    8Austen      120', '');
const records = [
  { id: 7, author: 'Brontë', price: '4.50', title: 'Villette', ordered: '1968-04-29' },
  { id: 8, author: 'Austen', price: '120.00' },
];
const options = { yearsFrom: 1950 };

test('several cards make a record, and are written back as they were', async () => {
  const reading = await read(kind, deck, options, 'orders.txt');
  expect(reading.records).toEqual(records);
  expect(String(await write(kind, reading.rows, 'cards'))).toBe(deck);
});

test('cards need no numbers, and may then be blank', async () => {
  const plain = `\n${deck.replace(/ +\d$/gm, '')}\n\n\n`.normalize('NFD');
  expect((await read(kind, plain, options)).records).toEqual(records);
});

test('a definition with cards still takes CSV', async () => {
  expect((await read(kind, 'id,author\n1,Eliot\n')).records).toEqual([{ id: 1, author: 'Eliot' }]);
});

test('a lost card spoils only its own record', async () => {
  const reading = await read(kind, numbered('    6Eliot') + deck, options);
  expect(reading.faults).toEqual(['card 1: a record has 2 cards, and this one has only 1']);
  expect(reading.records).toEqual(records);
});

test.each([
  ['    7\tEliot\nRomola\n', 'card 1: card 1 has a tab'],
  [`    7Eliot\n${'x'.repeat(81)}\n`, 'card 1: card 2 has 81 columns'],
  ['    xEliot\nRomola\n', 'card 1, id: "x" is not a number'],
])('a bad card is named (%#)', async (data, fault) => {
  expect((await read(kind, data)).faults).toEqual([expect.stringContaining(fault)]);
});

test('a value too long for its columns is refused, not cut', async () => {
  const row = [1, 'Eliot', undefined, 'The Mill on the Floss', undefined, 'new'];
  await expect(write(kind, [row], 'cards')).rejects.toThrow(
    'Books 1, title: "The Mill on the Floss" needs 21 columns, and has 12',
  );
});
