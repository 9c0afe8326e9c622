import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryOf, recordsOf, rowsOf } from '../../support/library.js';

const isoDay = (first: string, last: string) =>
  fc
    .date({ min: new Date(first), max: new Date(last), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 10));
const tidy = (text: fc.Arbitrary<string>) =>
  text.map((each) => each.normalize('NFC').trim()).filter((each) => each !== '');
const text = (most: number) => tidy(fc.string({ unit: fc.constantFrom(...'aZ0 ,"\'é漢😀ÿ'), maxLength: most }));
const withPlaces = (most: number, places: number, least = -most) =>
  fc.integer({ min: least, max: most }).map((units) => {
    const digits = String(Math.abs(units)).padStart(places + 1, '0');
    return `${units < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
  });

const types: [string, fc.Arbitrary<unknown>][] = [
  ['number(1)', fc.nat(9)],
  ['number(15)', fc.integer({ min: 0, max: 999_999_999_999_999 })],
  ['number(9) in -70000..999999999', fc.integer({ min: -70_000, max: 999_999_999 })],
  ['number(3) in 5..5', fc.constant(5)],
  ['number(4) bits 11', fc.nat(2047)],
  ['number(5) fixed', fc.nat(99_999)],
  ['decimal(7, 3)', withPlaces(9_999_999, 3, 0).map(Number)],
  ['money', withPlaces(99_999_999_999_999, 2)],
  ['date', isoDay('0001-01-01', '9999-12-31')],
  ['date bits 16', isoDay('1900-01-01', '2070-12-31')],
  ['flag', fc.boolean()],
  ['code { A "a", B "b", ZZ "z" }', fc.constantFrom('A', 'B', 'ZZ')],
  ['text(6)', text(6)],
  ['text', text(400)],
  ['text(3) fixed', tidy(fc.string({ unit: fc.constantFrom(...'aZ0 éÿ'), maxLength: 3 }))],
  ['text(5) repeated', fc.array(text(5), { minLength: 1, maxLength: 4 })],
  ['number(3) repeated', fc.array(fc.nat(999), { minLength: 1, maxLength: 4 })],
];

const layouts = fc
  .array(fc.tuple(fc.constantFrom(...types), fc.boolean()), { minLength: 1, maxLength: 12 })
  .chain((fields) => {
    const declared = fields.map(
      ([[type], optional], at) => `#${10 + at} f${at} : ${type} ${optional ? 'optional' : ''}`,
    );
    const values = fields.map(([[, value], optional], at) => [
      `f${at}`,
      optional ? fc.option(value, { nil: undefined }) : value,
    ]);
    const rows = fc.array(fc.record(Object.fromEntries(values)), { minLength: 3, maxLength: 8 });
    return fc.tuple(fc.constant(declared.join('\n')), rows);
  });

test('every value comes back as it was stored, whatever the layout', async () => {
  const property = fc.asyncProperty(layouts, async ([fields, rows]) => {
    const library = await libraryOf(
      `system S { blocks 256 bytes } file F #1 { header { key #1 id : number(3) \n ${fields} } }`,
    );
    for (const [id, row] of rows.entries()) await rowsOf(library, 'F.add', { id, ...row });
    await library.reorganize();
    expect(await recordsOf(library, 'F')).toEqual(rows.map((row, id) => ({ id, ...row })));
  });
  await fc.assert(property, { seed: 3, numRuns: 80 });
});

test('records lie in the order of their keys', async () => {
  const key = fc.tuple(
    fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -999_999_999_999, max: 999_999_999_999 })),
    fc.stringMatching(/^[a-c]{1,3}$/),
    isoDay('0001-01-01', '9999-12-31'),
  );
  const property = fc.asyncProperty(fc.uniqueArray(key, { selector: String, minLength: 30 }), async (keys) => {
    const library = await libraryOf(`system S file F #1 { header {
      key #1 a : number(12) in -999999999999..999999999999  key #2 b : text(3)  key #3 c : date } }`);
    await Promise.all(keys.map(([a, b, c]) => rowsOf(library, 'F.add', { a, b, c })));
    const sorted = keys.toSorted((x, y) => x[0] - y[0] || (`${x[1]} ${x[2]}` < `${y[1]} ${y[2]}` ? -1 : 1));
    expect((await recordsOf(library, 'F')).map(({ a, b, c }) => [a, b, c])).toEqual(sorted);
  });
  await fc.assert(property, { seed: 4, numRuns: 15 });
});
