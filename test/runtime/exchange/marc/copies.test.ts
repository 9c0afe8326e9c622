import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { libraryOf, recordsOf, rowsOf } from '../../../support/library.js';
import { books, exported, load, loaded, record, source } from './support.js';

const title = '#10 title : text marc "245a"';
const detail = (places = '952a', barcode = '952p') =>
  `detail Copy { key #6 ref : number(6) auto #50 barcode : text optional marc "${barcode}" #51 branch : text optional marc "${places}" }`;
const tides = ['001 b1', '245 00$aTides', '952 __$aMAIN$o551 TID', '952 __$aEAST$oJ 551 TID$p30002'];
const reeds = ['001 b2', '245 00$aReeds', '952 __$aMAIN$o584 REE$p30003'];
const both = record(...tides) + record(...reeds);

describe('as a detail', () => {
  const copies = [
    { id: 'b1', ref: 1, branch: 'MAIN' },
    { id: 'b1', ref: 2, branch: 'EAST', barcode: '30002' },
    { id: 'b2', ref: 1, branch: 'MAIN', barcode: '30003' },
  ];

  test('each occurrence is a copy, and a brief export keeps it together', async () => {
    const { library } = await loaded(books(title, detail()), tides, reeds);
    expect(await recordsOf(library, 'Books.Copy')).toEqual(copies);
    expect((await exported(library))[0].slice(2)).toEqual(['952 __$aMAIN', '952 __$aEAST$p30002']);
  });

  test('importing the copies by themselves gives the same, and none twice', async () => {
    const { library } = await loaded(books(title, detail()), tides, reeds);
    await rowsOf(library, 'Books.Copy.delete', { id: 'b1', ref: 2 });
    await load(library, 'Books.Copy', both);
    expect(await recordsOf(library, 'Books.Copy')).toEqual(copies);
  });

  test('an edit goes to its own field, and a new copy inherits nothing from a deleted one', async () => {
    const { library } = await loaded(books(`${title} ${source}`, detail()), tides, reeds);
    await rowsOf(library, 'Books.Copy.delete', { id: 'b1', ref: 1 });
    await rowsOf(library, 'Books.Copy.add', { id: 'b1', branch: 'MAIN' });
    await rowsOf(library, 'Books.Copy.change', { id: 'b1', ref: 2, branch: 'WEST', barcode: null });
    expect(await exported(library)).toEqual([[...tides.slice(0, 2), '952 __$aWEST$oJ 551 TID', '952 __$aMAIN'], reeds]);
    expect(await library.verify()).toEqual([]);
  });

  test('of several tags, a record gives the one that has barcodes', async () => {
    const fields = ['001 b1', '245 00$aTides', '852 __$bStack', '949 __$i30001$lREF'];
    const { library } = await loaded(books(`${title} ${source}`, detail('852b, 949l', '852p, 949i')), fields, [
      '001 b2',
      '245 00$aReeds',
      '852 __$bLoft',
    ]);
    expect(await recordsOf(library, 'Books.Copy')).toEqual([
      { id: 'b1', ref: 1, barcode: '30001', branch: 'REF' },
      { id: 'b2', ref: 1, branch: 'Loft' },
    ]);
    expect((await exported(library))[0]).toEqual(fields);
  });
});

test('as lists, a barcode stays beside its own branch', async () => {
  const lists = `${title} #11 branch : text repeated marc "952a" #12 barcode : text repeated marc "952p"`;
  const { library } = await loaded(books(lists), tides);
  expect(await recordsOf(library, 'Books')).toMatchObject([{ branch: ['MAIN', 'EAST'], barcode: ['-', '30002'] }]);
  expect((await exported(library))[0].slice(2)).toEqual(['952 __$aMAIN', '952 __$aEAST$p30002']);

  const { library: keeping } = await loaded(books(`${lists} ${source}`), tides);
  await rowsOf(keeping, 'Books.change', { id: 'b1', branch: ['EAST'], barcode: ['30002'] });
  expect((await exported(keeping))[0].slice(2)).toEqual([tides[3]]);
});

describe('in a file of their own', () => {
  const circulation = readFileSync('examples/circulation/circulation.carrel', 'utf8');
  const koha = [
    [
      '020 __$a0306406153',
      '100 1_$aMarsh, Ada.',
      '245 14$aLes marées /$cAda Marsh.',
      '264 _1$c[2019]',
      '952 __$00$aMAIN$o551 MAR$pb1$v12.50$yBK',
      '952 __$aEAST$7-1$o551 MAR',
      '999 __$c7',
    ],
    ['245 00$aReeds', '952 __$aMAIN$p30003', '952 __$aEAST$p30004'],
    ['200 1_$aLe sel$eroman', '700 _1$aMarais$bAda', '995 __$bBIB$f30005$kR MAR'],
  ];
  const text = koha.map((fields) => record(...fields)).join('');

  test.each([
    ['by an index', circulation],
    ['with no index', circulation.replace('  index ByBook (book)\n', '')],
  ])('a Koha export loads into the school library, and goes out again %s', async (_, definition) => {
    const library = await libraryOf(definition);
    const { stored, notes } = await load(library, 'Titles', text);
    expect(stored).toBe(3);
    expect(notes).toEqual([
      expect.stringMatching(/^isbn cannot hold 1 value/),
      expect.stringMatching(/^Copies gets nothing from 1 field 952 with no barcode/),
    ]);
    expect(await rowsOf(library, 'Titles.list')).toEqual([
      { id: 1, title: '<Les >marées', authors: ['Marsh, Ada'], year: 2019 },
      { id: 2, title: 'Reeds' },
      { id: 3, title: 'Le sel : roman', authors: ['Marais, Ada'] },
    ]);
    expect(await recordsOf(library, 'Copies')).toMatchObject([
      { barcode: '30003', book: 2 },
      { barcode: '30004', book: 2 },
      { barcode: '30005', book: 3, shelf: 'R MAR' },
      { barcode: 'B1', book: 1, shelf: '551 MAR', price: '12.50' },
    ]);
    expect(await exported(library, 'Titles')).toEqual(koha);

    await rowsOf(library, 'Copies.change', { barcode: 'B1', price: '14.00' });
    await rowsOf(library, 'Copies.change', { barcode: '30003', book: 3 });
    expect(
      (await exported(library, 'Titles')).map((fields) => fields.filter((field) => /^9[59][25]/.test(field))),
    ).toEqual([
      ['952 __$00$aMAIN$o551 MAR$pb1$v14.00$yBK', '952 __$aEAST$7-1$o551 MAR'],
      ['952 __$aEAST$p30004'],
      ['995 __$bBIB$f30005$kR MAR', '995 __$f30003'],
    ]);
  });

  test('a title is skipped with all its copies, and the rest keep their own', async () => {
    const library = await libraryOf(circulation);
    const clashing = [
      ['245 00$aOne', '952 __$p1'],
      ['245 00$aTwo', '952 __$p2', '952 __$p1'],
      ['952 __$p3'],
      ['245 00$aFour', '952 __$p4'],
    ];
    const input = clashing.map((fields) => record(...fields)).join('');
    await expect(load(library, 'Titles', input)).rejects.toThrow('2 bad rows, so nothing was stored');
    expect(await load(library, 'Titles', input, { skipBad: true })).toMatchObject({
      stored: 2,
      faults: ['in.mrk, record 2, barcode: Copies 1 is also at record 1', 'in.mrk, record 3, title: a value is needed'],
    });
    const titles = new Map((await recordsOf(library, 'Titles')).map(({ id, title }) => [id, title]));
    expect((await recordsOf(library, 'Copies')).map(({ barcode, book }) => `${barcode} ${titles.get(book)}`)).toEqual([
      '1 One',
      '4 Four',
    ]);
    expect(await library.verify()).toEqual([]);
  });
});
