/** From a MARC file to a definition, into a store and out again. */
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { bytesInput } from '../../../../runtime/exchange/input.js';
import { inferDefinition } from '../../../../runtime/inference/infer.js';
import { libraryOf, recordsOf, rowsOf, textOf } from '../../../support/library.js';
import { record } from './support.js';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

async function started(name: string, data: Uint8Array | string = fixture(name)) {
  const notes: string[] = [];
  const definition = await inferDefinition(bytesInput(name, data), { name: 'Books', note: (note) => notes.push(note) });
  const library = await libraryOf(definition);
  await library.import('Books', { name, data });
  return { library, definition, notes, titles: await rowsOf(library, 'Books.list') };
}

const startedWith = (...records: string[][]) => started('in.mrk', records.map((fields) => record(...fields)).join(''));

test.each(['subfields', 'items', 'imprint', 'kinds', 'nonfiling', 'unimarc'])(
  '%s.mrc goes out byte for byte',
  async (stem) => {
    const { library } = await started(`${stem}.mrc`);
    expect((await buffer(library.export('Books', { format: 'marc' }))).toString('latin1')).toBe(
      fixture(`${stem}.mrc`).toString('latin1'),
    );
  },
);

test.each([
  [
    'subfields.mrc',
    [
      { author: 'Aldous II, King of Marsh, 1701-1760', subjects: ['Bees--Kenya--History'] },
      { author: 'Aldous III, King of Marsh, 1730-1799', subjects: ['Bees--Diseases'] },
    ],
  ],
  ['imprint.mrc', [{ publisher: ['Reed Press', 'Sel'] }, { publisher: ['Moor Books'], publicationDate: '2019' }]],
  [
    'unimarc.mrc',
    [{ title: 'Les marées', author: 'Marais, Ada', publisher: 'Sel', year: 2019, isbn: ['0-306-40615-2'] }],
  ],
  ['mij.json', [{ id: 'j1', title: 'Tides' }]],
])('%s is read', async (name, expected) => {
  expect((await started(name)).titles).toMatchObject(expected);
});

test.each([
  ['stray.mrc', 'field 880 has the byte 7F'],
  ['offbyone.mrc', 'its leader says 64 bytes'],
])('%s is read, with a note', async (name, note) => {
  const { titles, notes } = await started(name);
  expect(titles).toMatchObject([{ title: 'Tides' }, { title: 'Reeds' }]);
  expect(notes).toEqual([expect.stringContaining(note)]);
});

test('items.mrc has three copies', async () => {
  expect(await recordsOf((await started('items.mrc')).library, 'Books.Copy')).toEqual([
    { id: 'b1', copy: 1, library: 'MAIN', callNumber: '551 TID' },
    { id: 'b1', copy: 2, library: 'EAST', callNumber: 'J 551 TID', barcode: '30002' },
    { id: 'b2', copy: 1, library: 'MAIN', callNumber: '584 REE', barcode: '30003' },
  ]);
});

describe('filing', () => {
  test('nonfiling.mrc files by its indicators', async () => {
    const { library } = await started('nonfiling.mrc');
    const titles = (await recordsOf(library, 'Books', { order: 'ByTitle' })).map(({ title }) => title);
    expect(titles).toEqual(['A is for anchor', 'Les abeilles', 'Jardins', 'Die Zeit']);
  });

  test.each([
    [
      'an exception is marked',
      ['04$aDie Zeit', '04$aDie Blume', '00$aDie hard'],
      ['Die Blume', 'Die hard', 'Die Zeit'],
    ],
    ['indicators that are all 0 say nothing', ['00$aThe bees', '00$aCats', '00$aA dog'], ['The bees', 'Cats', 'A dog']],
  ])('%s', async (_, fields, expected) => {
    const { library } = await startedWith(...fields.map((field, at) => [`001 ${at}`, `245 ${field}`]));
    expect((await textOf(library.report('Catalogue'))).match(/(?<=^\d +)(?!in all)\S.*/gm)).toEqual(expected);
  });
});

test.each([
  [
    'Evergreen',
    '852 4_$agaaagpl$bBR1$bBR1$cStacks$j551 TID$pC40001',
    { barcode: 'C40001', location: 'BR1', callNumber: '551 TID' },
  ],
  [
    'Symphony',
    '999 __$a551 TID$wDEWEY$c1$i36105001$lSTACKS$mGREEN',
    { barcode: '36105001', library: 'GREEN', callNumber: '551 TID' },
  ],
  ['Sierra', '945 __$aQ1$b.T5$i1234$lmain $y.i100', { barcode: '1234', location: 'main', callNumber: 'Q1 .T5' }],
  [
    'FOLIO',
    '952 ff$aUni$bCity$cMain$dStacks$eQ1 .T5$hLC$ibook$m1234',
    { barcode: '1234', library: 'Main', callNumber: 'Q1 .T5' },
  ],
  ['an unknown system', '960 __$g31234000000017$xother', { barcode: '31234000000017' }],
])('the copies of %s are found', async (_, field, copy) => {
  const { library } = await startedWith(['001 a', '245 00$aTides', field]);
  expect(await recordsOf(library, 'Books.Copy')).toMatchObject([copy]);
});

test('the catalogue parts a bare title from its subtitle, and says where the copies are', async () => {
  const { library } = await startedWith(['001 a', '245 00$aTides$bsongs', '952 __$aMAIN$o551 TID$p30001']);
  expect(await textOf(library.report('Catalogue'))).toMatch(/^a +Tides : songs\n +MAIN 551 TID 30001\n/m);
});

test('local notes and record numbers are not copies', async () => {
  const { definition } = await startedWith([
    '001 a',
    '245 00$aTides',
    '907 __$a.b12345678',
    '952 __$aMinor ill.',
    '999 __$c1234567$d1234567',
  ]);
  expect(definition).not.toContain('detail');
});

test("Koha's own number is the key where control numbers repeat", async () => {
  const { titles } = await startedWith(
    ...['7', '8'].map((number) => ['001 a', '245 00$aTides', `952 __$p${number}`, `999 __$c${number}`]),
  );
  expect(titles.map(Object.keys)).toEqual(Array(2).fill(['biblioNumber', 'id', 'title']));
});

test('one file may have MARC 21 and UNIMARC, whose tags mean different things', async () => {
  const { titles } = await startedWith(
    ['010 __$a85153773', '100 1_$aMarsh, Ada.', '245 10$aTides', '700 1_$aReed, Tom.'],
    ['010 __$a0306406152', '100 __$a20200101d2019', '200 1_$aLe sel', '700 _1$aMarais$bAda'],
  );
  expect(titles).toEqual([
    { id: 1, title: 'Tides', author: 'Marsh, Ada', contributors: ['Reed, Tom'], lccn: '85153773' },
    { id: 2, title: 'Le sel', author: 'Marais, Ada', year: 2019, isbn: ['0306406152'] },
  ]);
});
