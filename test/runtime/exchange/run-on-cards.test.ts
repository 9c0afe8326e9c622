import { expect, test } from 'vitest';
import { kindWith, read, write } from './support.js';

const kind = await kindWith(`
  key #1 id : number(2) card 1 columns 20..21
  #10 lines : text(12) repeated 4 separator "$" terminator "*" card 1 columns 1..16
`);
const first = (text: string, id: number): string => `${text.padEnd(20)}${id}\n`;
const deck = `${first('Ames$', 1)}US \\$ desk$\nBoston*\n${first('Five Star**', 2)}${first('*', 3)}`;
const records = [{ id: 1, lines: ['Ames', 'US $ desk', 'Boston'] }, { id: 2, lines: ['Five Star*'] }, { id: 3 }];

test('a list runs on until its terminator, and is written back as it was', async () => {
  const reading = await read(kind, deck, {}, 'deck.cards');
  expect(reading.records).toEqual(records);
  expect(String(await write(kind, reading.rows, 'cards'))).toBe(deck);
});

test('blank cards, line ends and values that share a card change nothing', async () => {
  const loose = `\n${deck.replace('Ames$   ', 'Ames$Jr$').replaceAll('\n', '  \r\n\r\n')}`;
  const [, ...rest] = records;
  expect((await read(kind, loose, {}, 'deck.cards')).records).toEqual([
    { id: 1, lines: ['Ames', 'Jr', 'US $ desk', 'Boston'] },
    ...rest,
  ]);
});

test('in a cell the terminator is written, and may be left off', async () => {
  const { rows } = await read(kind, deck, {}, 'deck.cards');
  expect((await read(kind, String(await write(kind, rows, 'csv')))).records).toEqual(records);
  expect((await read(kind, 'id,lines\n1,a$b\n')).records).toEqual([{ id: 1, lines: ['a', 'b'] }]);
});

test.each([
  [`${first('Ames', 1)}Boston*\n`, 'card 1: card 1 needs "$" or "*" after its text, within columns 1 to 16'],
  [`${first('Ames$', 1)}Boston\n${first('Bell*', 2)}`, 'card 1: card 2 needs "$" or "*" after its text'],
  [`${first('Ames$', 1)}Boston$\n`, 'card 1: no card ends lines with "*"'],
  [`${first('a$', 1)}b$\nc$\nd$\ne*\n`, '5 values are more than the 4 allowed'],
])('a lost mark is named, and no part of the record is kept (%#)', async (data, fault) => {
  const reading = await read(kind, data, {}, 'deck.cards');
  expect(reading.faults).toEqual([expect.stringContaining(fault)]);
  expect(reading.records).toEqual([]);
});
