import { describe, expect, test } from 'vitest';
import type { DescriptorRow } from '../../../runtime/tables/descriptor-rows.js';
import { toJsonForm, type FileJson } from '../../../runtime/tables/json-form.js';
import { declaring, desk, everything, tablesOf, withFields } from '../definitions.js';

async function fileOf(text: string, number: number): Promise<FileJson> {
  return toJsonForm(await tablesOf(text)).files.find((file) => file.number === number)!;
}

async function described(declaration: string): Promise<DescriptorRow> {
  return (await fileOf(withFields(`#10 a : ${declaration}`), 1)).fields[1];
}

function columns(file: FileJson, ...names: (keyof DescriptorRow)[]): unknown[][] {
  return file.fields.map((field) => [field.EFLDNAM, ...names.map((name) => field[name])]);
}

test("the desk's items, column by column", async () => {
  const items = await fileOf(desk, 17);
  const _ = null;
  expect(
    columns(items, 'EFLDNUM', 'EFLDLNG', 'EFLDBIT', 'EINPOP', 'EOUTOP', 'EMANOP', 'EINTSTR', 'EFILSTR', 'presenceBit'),
  ).toEqual([
    ['id', 1, 6, 20, 0x00, 0, 0x20, 0, 0, undefined],
    ['ref', 6, 9, 30, 0x40, 4, 0x10, 1, 0, undefined],
    ['title', 10, 250, 0, 0x80, 0, 0x08, 1, _, undefined],
    ['authors', 11, 800, 0, 0xc0, 0, 0x08, 2, _, 59],
    ['isbn', 12, 13, 0, 0xc0, 0, 0x08, 3, _, 60],
    ['year', 13, 4, 13, 0x44, 0, 0, 4, 20, 61],
    ['copies', 14, 2, 4, 0x44, 0, 0, 5, 33, undefined],
    ['condition', 15, 1, 2, 0xc0, 0, 0, 6, 37, undefined],
    ['timesBooked', 16, 6, 20, 0x40, 0, 0, 7, 39, undefined],
    ['member', 50, 6, 20, 0, 4, 0, 2, 30, undefined],
    ['copy', 51, 2, 7, 0, 4, 0, 3, 50, undefined],
    ['useDay', 52, 10, 22, 0, 4, 0, 4, 57, undefined],
    ['shipDay', 53, 10, 22, 0, 4, 0, 5, 79, undefined],
    ['lastDay', 54, 10, 22, 0, 4, 0, 6, 101, undefined],
    ['outcome', 55, 13, 2, 0x80, 4, 0, 7, 123, undefined],
    ['wanted', 70, 10, 0, 0, 0, 0x40, _, _, undefined],
    ['alternate', 71, 10, 0, 0, 0, 0x40, _, _, undefined],
  ]);
  expect(items).toMatchObject({
    headerBits: 62,
    detail: { name: 'Loan', bits: 125 },
    schedule: { copies: 14, copy: 51, use: 52, from: 53, until: 54, outcome: 55, rearrange: true },
  });
  expect(items.fields[8].doc).toBe('Bookings ever made, cancelled ones included.');
});

describe('limits and widths', () => {
  test.each([
    ['number(1)', 0, 9, 4, 0],
    ['number(15)', 0, 999_999_999_999_999, 50, 0],
    ['number(4) in 1000..1023', 1000, 1023, 10, 0],
    ['number(4) in -3000..2100', -3000, 2100, 13, -3000],
    ['number(1) in 0..0', 0, 0, 1, 0],
    ['number(2) in 35, 8, 16', 8, 35, 6, 0],
    ['number(6) bits 12', 0, 4095, 12, 0],
    ['number(2) bits 64', 0, 99, 64, 0],
    ['number(6) check luhn', 0, 999_999, 17, 0],
    ['number(6) bits 16 check luhn', 0, 655_359, 16, 0],
    ['decimal(5, 2) in -1..2.5', -100, 250, 9, -100],
    ['money', -99_999_999_999_999, 99_999_999_999_999, 48, -99_999_999_999_999],
    ['money bits 16', -32_768, 32_767, 16, -32_768],
    ['money in 0..10', 0, 1000, 10, 0],
    ['date', -719_162, 2_932_896, 22, -719_162],
    ['date bits 16', -25_567, 39_968, 16, -25_567],
    ['date in 1970-01-11..1970-01-18', 10, 17, 3, 10],
    ['flag', null, null, 1, 0],
    ['code { A "a" }', null, null, 1, 0],
    ['code { A "a", B "b", C "c", D "d", E "e" }', null, null, 3, 0],
  ])('%s', async (declaration, EFLDLOW, EFLDHI, EFLDBIT, base) => {
    expect(await described(declaration)).toMatchObject({ EFLDLOW, EFLDHI, EFLDBIT, packing: { kind: 'binary', base } });
  });
});

test.each<[string, Partial<DescriptorRow>]>([
  ['text(5) fixed', { EFLDBIT: 40, EMANOP: 0, packing: { kind: 'characters' } }],
  ['number(5) fixed check luhn', { EFLDBIT: 32, EINPOP: 0x01 }],
  ['text', { EFLDLNG: 0, EMANOP: 0x08, filing: { rule: 'words' } }],
  ['date repeated 3', { EFLDBIT: 0, EMANOP: 0x08, EINPOP: 0x40, maxValues: 3, separator: '|' }],
  ['money default 10', { default: 1000 }],
  ['decimal(4, 3) in -2..2 default -1.5', { default: -1500 }],
  ['flag default false', { default: false, EINPOP: 0x40 }],
  ['date default 1970-02-01', { default: 31 }],
  ['text in "a", "b"', { EINPOP: 0x88, allowed: ['a', 'b'] }],
  ['date internal hidden', { EINPOP: 0x20, EOUTOP: 0x10 }],
  [
    'date typed "MDD" shown "MMDD"',
    { EINPOP: 2, EOUTOP: 1, EINPSPL: { picture: 'MDD' }, EOUTSPL: { picture: 'MMDD' } },
  ],
  ['Condition shown decoded shown upper', { EOUTOP: 3, EOUTSPL: { decoded: true, upper: true } }],
  ['text tag 7 card 2 columns 5..40', { tag: { first: 7, last: 7 }, card: { card: 2, first: 5, last: 40 } }],
])('the options of %s', async (declaration, expected) => {
  expect(await described(declaration)).toMatchObject(expected);
});

test('fields lie in the order of their numbers, and are output as declared', async () => {
  const file = await fileOf(
    withFields('#12 c : flag optional #10 a : number(1) optional #11 r : date repeated optional'),
    1,
  );
  expect(columns(file, 'EFILSTR', 'presenceBit', 'EINTSTR', 'EOUTSTR')).toEqual([
    ['k', 0, undefined, 0, 0],
    ['a', 10, 15, 1, 2],
    ['r', null, undefined, 2, 3],
    ['c', 14, 16, 3, 1],
  ]);
  expect(file.headerBits).toBe(17);
});

test('a record with a stated layout lies as written', async () => {
  const file = await fileOf(withFields('#12 c : flag unused 5 bits #10 a : number(1) optional'), 1);
  expect(columns(file, 'EFILSTR', 'presenceBit')).toEqual([
    ['k', 0, undefined],
    ['a', 16, 20],
    ['c', 10, undefined],
  ]);
});

test("a field takes its type's options, and may replace them", async () => {
  const text = declaring(`type A = number(3) in 1..9 default 2 type B = A optional
    file F #1 { header { key #1 k : A #10 b : B default 3 } }`);
  const [k, b] = (await fileOf(text, 1)).fields;
  expect(k).toMatchObject({ EFLDHI: 9, default: 2 });
  expect(b).toMatchObject({ EFLDHI: 9, default: 3, presenceBit: 8 });
});

test('options that name other fields, groups, code trees and orders', async () => {
  const { files, codes, blockBytes } = toJsonForm(await tablesOf(everything));
  const [, schools, films] = files;
  const film = (name: string): DescriptorRow => films.fields.find(({ EFLDNAM }) => EFLDNAM === name)!;
  expect(blockBytes).toBe(512);
  expect(columns(schools, 'group', 'EOUTOP', 'EINPOP').slice(0, 3)).toEqual([
    ['district', 'customer', 0x08, 0],
    ['school', 'customer', 0x08, 0],
    ['digit', 'customer', 0x88, 0x41],
  ]);
  expect(schools.fields[2].EINPSPL).toEqual({
    check: { scheme: 'weights', weights: [1, -2], modulus: 10, of: [1, 2] },
  });
  expect(film('school').references).toEqual({ file: 14, keys: [50, 51] });
  expect(film('shelf')).toMatchObject({
    EMANOP: 0x44,
    EINPSPL: { through: { file: 9, keys: [70, 71], fetch: 10, gives: 1 } },
  });
  expect(film('useDay')).toMatchObject({ EFLDBIT: 4, packing: { kind: 'displacement', from: 6, backwards: false } });
  expect(film('backDay').packing).toEqual({ kind: 'displacement', from: 53, backwards: true });
  expect(film('remark').EINPOP).toBe(0x90);
  const title = { rule: 'title', articles: ['le', 'la', "l'"], alphabet: 'åäö', numbers: true, marks: true };
  expect(film('title').filing).toEqual(title);
  expect(codes.map(({ name }) => name)).toEqual(['Outcome', 'Course', 'Films.state']);
  expect(codes[1].entries).toEqual([
    { code: 'SA', meaning: 'economics' },
    { code: 'SB', meaning: 'economics (honours)' },
    { code: '07', meaning: 'law' },
    { code: 'X-1', meaning: 'other' },
  ]);
  expect(films.orders.slice(1)).toEqual([
    { name: 'BySchool', detail: true, stored: true, unique: true, fields: [50, 51, 6, 1].map((field) => ({ field })) },
    {
      name: 'ByAuthor',
      detail: false,
      stored: false,
      fields: [
        { field: 11, filing: { rule: 'words' } },
        { field: 10, filing: { rule: 'bytes' } },
        { field: 1, descending: true },
      ],
    },
  ]);
});
