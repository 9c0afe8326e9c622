/** A catalogue that is edited, exported and loaded again. */
import { describe, expect, test } from 'vitest';
import type { Library } from '../../../../cli/index.js';
import { libraryOf, recordsOf, rowsOf, textOf } from '../../../support/library.js';
import { books, exported, load, loaded, record, source } from './support.js';

const title = '#10 title : text marc "245a"';
const replace = { replace: true };

describe('titles with auto numbers', () => {
  const definition = `system Test
    file Books #1 { header { key #1 id : number(6) auto ${title} ${source} } }
    file Copies #2 { header { key #1 barcode : text(9) marc "952p" #10 book : number(6) references Books #11 shelf : text optional marc "952o" } }`;
  const tides = ['001 a', '245 00$aTides', '952 __$o551$pK1', '999 __$c7$d7'];
  const reeds = ['001 3', '245 00$aReeds', '952 __$pK2'];
  const titles = async (library: Library) =>
    (await recordsOf(library, 'Books')).map(({ id, title }) => `${id} ${title}`);

  test('an export that has a title entered by hand replaces each title with itself', async () => {
    const { library } = await loaded(definition, tides, reeds);
    await rowsOf(library, 'Books.add', { title: 'Moss' });
    for (let round = 0; round < 2; round++) {
      await load(library, 'Books', await textOf(library.export('Books', { format: 'mrk' })), replace);
      expect(await titles(library)).toEqual(['1 Tides', '2 Reeds', '3 Moss']);
      expect((await recordsOf(library, 'Copies')).map(({ book }) => book)).toEqual([1, 2]);
    }
  });

  test("a changed catalogue is matched by Koha's number, or else by 001", async () => {
    const { library } = await loaded(definition, tides, reeds);
    const changed = [
      ['001 new', '245 00$aMoss'],
      reeds,
      ['001 b', '245 00$aHigh tides', '952 __$o552$pK1', '999 __$c7$d7'],
    ];
    const { notes } = await load(library, 'Books', changed.map((fields) => record(...fields)).join(''), replace);
    expect(notes).toEqual(['1 record matched no stored title by 999 $c or 001, and will be new']);
    expect(await titles(library)).toEqual(['1 High tides', '2 Reeds', '3 Moss']);
    expect((await recordsOf(library, 'Copies'))[0]).toEqual({ barcode: 'K1', book: 1, shelf: '552' });
    expect(await library.verify()).toEqual([]);
  });

  test.for([
    [record(...tides) + record('245 00$aReeds'), 'record 2: there is no id, and no number in 001 or 999 $c'],
    [record('001 other', '245 00$aTides'), 'no stored title has the number'],
  ])('what cannot be matched is refused: %#', async ([text, message]) => {
    const { library } = await loaded(definition, tides, reeds);
    await expect(load(library, 'Books', text, replace)).rejects.toThrow(message);
    expect(await titles(library)).toEqual(['1 Tides', '2 Reeds']);
  });

  test('a number that two stored titles have matches neither', async () => {
    const moss = ['001 m', '245 00$aMoss'];
    const { library } = await loaded(definition, tides, moss, moss);
    await expect(load(library, 'Books', record(...tides) + record(...moss), replace)).rejects.toThrow(
      '001 m is the number of both 2 and 3',
    );
  });
});

describe('copies in a detail', () => {
  const definition = books(
    `${title} ${source}`,
    'detail Copy { key #6 ref : number(6) auto #50 barcode : text optional marc "945i" #51 room : text optional marc "945l" }',
  );
  const head = ['001 b1', '245 00$aTides'];
  const [first, second, third] = ['945 __$i11$lmain$yone', '945 __$i29$lstore$ytwo', '945 __$i37$lloft$ythree'];
  const copies = async (library: Library) =>
    (await recordsOf(library, 'Books.Copy')).map(({ ref, barcode, room }) => [ref, barcode, room]);

  test.for(['Books', 'Books.Copy'])('are matched by barcode, in an import into %s', async (file) => {
    const { library } = await loaded(definition, [...head, first, second]);
    await rowsOf(library, 'Books.Copy.add', { id: 'b1', barcode: 'LOCAL' });
    await load(library, file, record(...head, '945 __$i29$lmoved$ytwo', third, '945 __$i45'), replace);
    expect(await copies(library)).toEqual([
      [1, '11', 'main'],
      [2, '29', 'moved'],
      [3, 'LOCAL', undefined],
      [4, '37', 'loft'],
      [5, '45', undefined],
    ]);
    expect(await library.verify()).toEqual([]);
  });

  test('each keeps its own field afterwards, even with another barcode', async () => {
    const { library } = await loaded(definition, [...head, first, second]);
    await load(library, 'Books', record(...head, third, second), replace);
    await rowsOf(library, 'Books.Copy.change', { id: 'b1', ref: 3, barcode: '38' });
    expect(await exported(library)).toEqual([[...head, '945 __$i38$lloft$ythree', second, '945 __$i11$lmain']]);
  });

  test('one without a barcode is matched too, unless it was entered by hand', async () => {
    const { library } = await loaded(definition, [...head, '945 __$lorder', '945 __$lattic']);
    await rowsOf(library, 'Books.Copy.add', { id: 'b1', room: 'desk' });
    await load(library, 'Books', record(...head, '945 __$lloft', '945 __$i11$lorder', '945 __$lhall'), replace);
    expect(await copies(library)).toEqual([
      [1, '11', 'order'],
      [2, undefined, 'loft'],
      [3, undefined, 'desk'],
      [4, undefined, 'hall'],
    ]);
  });
});

describe('names', () => {
  const definition = books(
    `${title} #11 authors : text repeated marc "100 heading, 110 heading, 700 heading" ${source}`,
  );
  const names = async (library: Library) => (await exported(library))[0].filter((field) => /^[178]/.test(field));

  test('only the first author is the main entry', async () => {
    const library = await libraryOf(definition);
    await rowsOf(library, 'Books.add', { id: 'b1', title: 'Guide', authors: ['Vos, Jan', 'Bos, Piet', 'Os, An'] });
    expect(await names(library)).toEqual(['100 1_$aVos, Jan', '700 1_$aBos, Piet', '700 1_$aOs, An']);
  });

  const linked = ['001 b1', '100 1_$6880-01$aTsuji, Nobuo', '245 00$aArt', '700 1_$6880-02$aSato, Ken'];
  const scripts = ['880 1_$6100-01/Jpan$a辻惟雄', '880 1_$6700-02/Jpan$a佐藤健'];

  test.for([
    [['Tsuji, Nobuo'], [linked[1], scripts[0]]],
    [
      ['Brown, Mary', 'Sato, Ken'],
      ['100 1_$aBrown, Mary', linked[3], scripts[1]],
    ],
  ])('an 880 goes with its name: %j', async ([authors, expected]) => {
    const { library } = await loaded(definition, [...linked, ...scripts]);
    await rowsOf(library, 'Books.change', { id: 'b1', authors });
    expect(await names(library)).toEqual(expected);
  });

  test('a name that has only 1XX places is carried beside a main entry', async () => {
    const { library } = await loaded(books(`${title} #11 author : text optional marc "100a" ${source}`), [
      '001 b1',
      '110 2_$aIGN',
      '245 00$aMap',
    ]);
    await rowsOf(library, 'Books.change', { id: 'b1', author: 'Vos, Jan' });
    expect(await names(library)).toEqual(['110 2_$aIGN', '887 __$aauthor=Vos, Jan$2carrel']);
  });
});
