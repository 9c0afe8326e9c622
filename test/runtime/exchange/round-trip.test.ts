import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatNames } from '../../../runtime/exchange/format-names.js';
import { formatOfName } from '../../../runtime/exchange/formats.js';
import { firstDay, lastDay } from '../../../runtime/values/dates.js';
import type { Row } from '../../../runtime/values/value.js';
import { deskText, libraryOf, rowsOf, textOf } from '../../support/library.js';
import { dripping, kindWith, read, readInput, write } from './support.js';

const kind = await kindWith(`
  key #1 id : number(6) tag 10
  #10 title : text(60) marc "245a" filing title tag 100
  #11 whole : text(60) optional marc "245ab" column "title" tag 110
  #12 tags : text(60) repeated 3 marc "650a" tag 121..129
  #13 price : money optional tag 130
  #14 weight : decimal(6, 3) in -999..999 optional tag 140
  #15 added : date optional tag 150
  #16 lent : flag optional tag 160
  #17 state : code { N "new", "-" "none", "n/a" "unknown" } optional tag 170
  #18 scores : number(3) in -999..999 repeated 3 separator ";" tag 181..189
  #19 language : text(60) optional marc "008/35-37" tag 190
  #20 days : date repeated 2 tag 201..209
`);

const awkward = [
  ...['=1+1', '+44', '-', '@SUM(A1)', "'", "'=", "''+", "'Tis", '="007"', '007', '2.10', '1e5', 'n/a', '#N/A', 'TRUE'],
  ...['"', '""', ',', ';', '|', '\\', ' ', '\t', '\n', '\r', '\r\n', ', "', 'sep=;', 'Total', '<a>&amp;', '_x0041_'],
  ...['&#x0041;', 'é', 'Ǿ', '©Ø', 'ệ', 'ß€', 'Ж', '日本', '😀', '\u0301', '\u00a0', '\u2028', '{"', '＝'],
  ...['#', '£', '*', '\\*'],
];
const text = fc
  .array(fc.constantFrom(...awkward, 'a', 'The '), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join('').normalize('NFC').trim())
  .filter((one) => one !== '');
const maybe = <T>(values: fc.Arbitrary<T>) => fc.option(values, { nil: undefined });
const list = <T>(values: fc.Arbitrary<T>, maxLength: number) => maybe(fc.array(values, { minLength: 1, maxLength }));
const day = fc.oneof(fc.integer({ min: firstDay, max: lastDay }), fc.integer({ min: -25_570, max: -25_500 }));
const row: fc.Arbitrary<Row> = fc.tuple(
  fc.nat(999_999),
  text,
  maybe(text),
  list(text, 3),
  maybe(fc.integer({ min: -99_999_999_999_999, max: 99_999_999_999_999 })),
  maybe(fc.oneof(fc.integer({ min: -999_000, max: 999_000 }), fc.constant(1000))),
  maybe(day),
  maybe(fc.boolean()),
  maybe(fc.constantFrom('N', '-', 'n/a')),
  list(fc.integer({ min: -999, max: 999 }), 3),
  maybe(text),
  list(day, 2),
);

describe.each(formatNames)('%s', (format) => {
  // Only cards cannot be told from their content.
  const options = format === 'cards' ? { format } : {};

  test('an export reads back equal, however its bytes arrive', async () => {
    const property = fc.asyncProperty(
      fc.array(row, { minLength: 1, maxLength: 8 }),
      fc.integer({ min: 7, max: 900 }),
      async (rows, step) => {
        const reading = await readInput(kind, dripping(await write(kind, rows, format), step), options);
        expect(reading.faults).toEqual([]);
        expect(reading.rows).toEqual(rows);
        expect(reading.notes).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 1968, numRuns: 80 });
  });

  test('an export of no records reads back as none', async () => {
    expect((await read(kind, await write(kind, [], format), { format })).rows).toEqual([]);
  });

  test('rejects are a file of the same format that holds only the records asked for', async () => {
    const rows = fc.sample(row, { seed: 7, numRuns: 3 });
    const { source } = await read(kind, await write(kind, rows, format), options);
    const places: number[] = [];
    for await (const batch of source.batches) places.push(...batch.map(({ place }) => place));
    const pieces: Buffer[] = [];
    for await (const piece of source.rejects(new Set([places[1]]))) pieces.push(Buffer.from(piece));
    const name = `bad.${source.rejectsExtension}`;
    expect(formatOfName(name)).toBe(format === 'marc8' ? 'marc' : format);
    expect((await read(kind, Buffer.concat(pieces), {}, name)).rows).toEqual([rows[1]]);
  });
});

test('text never starts a formula in CSV, while a negative amount stays a number', async () => {
  const books = await kindWith('key #1 id : number(3) #10 title : text(20) #11 price : money');
  const rows = ['=A1', '+1', '-2', '@x', "'=A1", "'Tis", 'a,b'].map((title, at) => [at, title, -150]);
  expect(String(await write(books, rows, 'csv')).split('\n')).toEqual([
    'id,title,price',
    ...["0,'=A1", "1,'+1", "2,'-2", "3,'@x", "4,''=A1", "5,'Tis", '6,"a,b"'].map((start) => `${start},-1.50`),
    '',
  ]);
});

test('JSON lines hold values as answers do', async () => {
  const values = [7, 'Emma', undefined, ['a', 'b'], 1250, 1500, 0, true, 'N', undefined, undefined, undefined];
  expect(String(await write(kind, [values], 'jsonl'))).toBe(
    '{"id":7,"title":"Emma","tags":["a","b"],"price":"12.50","weight":1.5,"added":"1970-01-01","lent":true,"state":"N"}\n',
  );
});

test.each([
  ['marc', 'x'.repeat(10_000), /Books 1: field 887 would have 10019 bytes.*marcxml/],
  ['marc', 'a\x1eb', /Books 1: field 887 holds one of MARC's own control characters/],
  ['marcxml', 'a\x07b', /Books 1, notes: XML cannot hold/],
  ['xlsx', 'x'.repeat(40_000), /Books 1, notes: it has 40000 characters/],
  ['cards', 'x', /Books.notes has no limit to its length/],
] as const)('what %s cannot hold is refused by name, not cut (%#)', async (format, notes, message) => {
  await expect(write(await kindWith('key #1 id : number(3) #10 notes : text'), [[1, notes]], format)).rejects.toThrow(
    message,
  );
});

test('TSV quotes a comma only where a formula follows it', async () => {
  const library = await libraryOf(deskText);
  await rowsOf(library, 'AddMember', { member: 1, name: 'Austen, Jane; ed.' });
  await rowsOf(library, 'AddMember', { member: 2, name: 'x, =1+1' });
  expect(await textOf(library.export('Members', { format: 'tsv' }))).toBe(
    'member\tname\tfines\n1\tAusten, Jane; ed.\t0.00\n2\t"x, =1+1"\t0.00\n',
  );
});
