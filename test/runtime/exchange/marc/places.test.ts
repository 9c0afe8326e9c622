import { describe, expect, test } from 'vitest';
import { libraryOf, recordsOf, rowsOf } from '../../../support/library.js';
import { books, exported, load, loaded, record } from './support.js';

test.each([
  ['650 heading', '650 _0$aBees$zKenya$xHistory.$2lcsh', 'Bees--Kenya--History'],
  ['650ax heading', '650 _0$aBees$zKenya$xHistory.', 'Bees--History'],
  ['100 heading', '100 0_$aAldous$bII,$cKing of Marsh,$d1701-1760.', 'Aldous II, King of Marsh, 1701-1760'],
  ['100 heading', '100 1_$aMarsh, A. B.,$eauthor.$4aut', 'Marsh, A. B.'],
  ['100 heading', '100 1_$aMarsh, Ada$d1950-', 'Marsh, Ada, 1950-'],
  ['600 heading', '600 10$aMarsh, Ada,$d1950-$vFiction.', 'Marsh, Ada, 1950---Fiction'],
  ['830 heading', '830 _0$aPocket guides ;$v12.', 'Pocket guides ; 12'],
  ['245abnp heading', '245 10$aTides$h[sound recording] :$bsongs /$cAda Marsh.', 'Tides : songs'],
  ['260b heading', '260 __$bReed & Co.,', 'Reed & Co.'],
  ['264b ind2=3', '264 _1$bMoor|264 _3$bUno', 'Uno'],
  ['264b ind1=# ind2=01', '264 31$bLater|264 _3$bUno|264 _1$bMoor', 'Moor'],
  ['264b ind2=1, 260b', '264 _3$bUno|260 __$bSel', 'Sel'],
  ['100 heading, unimarc 700 heading', '100 __$a20200101d2019|200 1_$aT|700 _1$aMarais$bAda$4070', 'Marais, Ada'],
  ['unimarc 700 heading', '200 1_$aT|700 _1$aMarais$b, Ada', 'Marais, Ada'],
  ['unimarc 700 heading', '245 00$aT|700 1_$aMarais, Ada', undefined],
  ['unimarc 606 heading', '200 1_$aT|606 __$aMarées$yBretagne$jCartes', 'Marées--Bretagne--Cartes'],
  ['unimarc 100a/09-12', '100 __$a20200101d2019    m|200 1_$aT', '2019'],
])('marc "%s" of %s', async (place, fields, value) => {
  const { library } = await loaded(books(`#10 value : text optional marc "${place}"`), ['001 a', ...fields.split('|')]);
  expect(await recordsOf(library, 'Books')).toEqual([{ id: 'a', value }]);
});

test('text that was copied from a web page is read', async () => {
  const library = await libraryOf(books('#10 title : text marc "245a"'));
  await load(library, 'Books', record('001 a', '245 00$aSea reeds').replace(/(?<=\n.*) /g, '\xa0'));
  expect(await recordsOf(library, 'Books')).toEqual([{ id: 'a', title: 'Sea reeds' }]);
});

describe('without a kept record', () => {
  const imprint = (how: string) =>
    books(['a', 'b', 'c'].map((code, at) => `#1${at} ${code} : text ${how} marc "260${code}"`).join(' '));

  test('single fields come from one occurrence, and what is left out is named to the subfield', async () => {
    const { library, notes } = await loaded(imprint('optional'), [
      '001 a',
      '005 2020',
      '260 __$aLeeds :$bMoor$eYork',
      '260 __$aPadua :$c2018',
      '300 __$a9 p. ;$c24 cm',
    ]);
    expect(await recordsOf(library, 'Books')).toEqual([{ id: 'a', a: 'Leeds :', b: 'Moor' }]);
    expect(notes).toEqual([expect.stringContaining('left unused: 005, 260 $a$c$e, 300 $a$c. A field with `marc')]);
    expect(await exported(library)).toEqual([['001 a', '260 __$aLeeds :$bMoor']]);
  });

  test('an export pairs no place with a publisher', async () => {
    const fields = ['001 a', '260 __$aLondon :$aToronto :$bReed ;$aParis :$bSel,$c1990.'];
    const { library } = await loaded(imprint('repeated'), fields);
    const alone = ['$aLondon :', '$aToronto :', '$aParis :', '$bReed ;', '$bSel,', '$c1990.'];
    expect(await exported(library)).toEqual([['001 a', ...alone.map((subfield) => `260 __${subfield}`)]]);
  });

  test('a new record has its headings in subfields, and the indicators that its places ask for', async () => {
    const library = await libraryOf(
      books(`#10 title : text filing title marc "245a" #11 subjects : text repeated marc "650 heading"
        #12 authors : text repeated marc "100 heading, 700 heading" #13 printer : text marc "264b ind2=3"`),
    );
    const values = { title: '"The tides"', subjects: ['Bees--Kenya'], authors: ['Marsh', 'Reed'], printer: 'Uno' };
    await rowsOf(library, 'Books.add', { id: 'a', ...values });
    expect(await exported(library)).toEqual([
      ['001 a', '100 1_$aMarsh', '245 15$a"The tides"', '264 _3$bUno', '650 _4$aBees$xKenya', '700 1_$aReed'],
    ]);
  });

  test('a new record is UNIMARC where all the places are', async () => {
    const library = await libraryOf(
      books('#10 title : text marc "unimarc 200a" #11 year : number(4) marc "unimarc 100a/09-12"'),
    );
    await rowsOf(library, 'Books.add', { id: 'a', title: 'Les marées', year: 2019 });
    expect(await exported(library)).toEqual([
      ['001 a', `100 __$a        u2019${' '.repeat(13)}50        `, '200 1_$aLes marées'],
    ]);
  });
});

describe('where a title files', () => {
  const titles = [
    '04$aLes abeilles',
    '00$aJardins',
    '04$aDie Zeit',
    '00$aA is for anchor',
    '04$aThe kites',
    '03$aPride',
  ];
  const records = [...titles, '04$aHe\u0304 thalassa'].map((title, at) => [`001 ${at}`, `245 ${title}`]);
  const definition = (marks: string) =>
    books(`#10 title : text filing title ${marks} marc "245a"`, 'index ByTitle (title)');

  test('the indicator decides, and comes back', async () => {
    const { library } = await loaded(definition('marks'), ...records);
    expect((await recordsOf(library, 'Books', { order: 'ByTitle' })).map(({ title }) => title)).toEqual([
      '<>A is for anchor',
      '<Les >abeilles',
      'Jardins',
      'The kites',
      'Pride',
      '<Hē >thalassa',
      '<Die >Zeit',
    ]);
    expect((await exported(library)).map(([, title]) => title.slice(4, 6))).toEqual([
      '04',
      '00',
      '04',
      '00',
      '04',
      '00',
      '04',
    ]);
  });

  test('without marks, a note says what to do', async () => {
    const { notes } = await loaded(definition(''), ...records);
    expect(notes).toEqual([expect.stringMatching(/^4 titles, such as "Les abeilles", will not file.*`marks`/)]);
  });

  test.each(['\x98Les \x9cmarées', '\x88Les \x89marées', '<<Les >>marées'])('UNIMARC marks %j', async (title) => {
    const library = await libraryOf(books('#10 title : text filing title marks marc "unimarc 200a"'));
    await load(library, 'Books', record('001 a', `200 1_$a${title}`));
    expect(await recordsOf(library, 'Books')).toEqual([{ id: 'a', title: '<Les >marées' }]);
  });
});
