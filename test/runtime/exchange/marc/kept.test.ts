import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { keptRecord } from '../../../../runtime/exchange/marc/kept.js';
import { libraryOf, recordsOf, rowsOf, textOf } from '../../../support/library.js';
import { books, exported, leader, loaded, source } from './support.js';

const definition = books(`
  #10 title : text filing title marks marc "245abnp heading"
  #11 author : text optional marc "100 heading"
  #12 subjects : text(40) repeated marc "650 heading"
  #13 publisher : text optional marc "264b ind2=1 heading"
  #14 year : number(4) optional marc "008/07-10"
  #15 isbn : text(13) optional typed isbn marc "020a"
  #16 edition : text optional marc "250a"
  #17 others : text repeated marc "700a heading"
  #18 shelf : text optional
  #19 state : text default "new"
  #20 place : text optional marc "264a ind2=1"
  ${source}`);

const fields = [
  '001 a',
  '008 200101s2019',
  '906 __$aout of order',
  '020 __$a0-306-40615-2 (pbk.)$c£5',
  '100 1_$aMarsh, Ada,$d1950-$eauthor.$0n123',
  '245 14$6880-01$aThe tides :$bcafe\u0301 songs /$cAda Marsh.',
  '264 _3$aPadua :$bUno',
  '264 _1$bMoor,$c2019.',
  '650 _0$aBees$zKenya$xHistory.$0sh1',
  '650 _7$aTides.$2fast',
  '650 _0$aA heading too long for the field to hold$vJuvenile literature.',
  '700 1_$aReed, Tom,$d1901-1980,$eeditor.',
];
const [bees, tides] = ['Bees--Kenya--History', 'Tides'];

test('a record goes out as it came, and what does not fit is only noted', async () => {
  const { library, notes } = await loaded(definition, fields);
  expect(await exported(library)).toEqual([fields]);
  expect(notes).toContainEqual(
    expect.stringMatching(/^subjects cannot hold 1 value, which only the kept records have/),
  );
});

test.each<[Record<string, unknown>, string[], string[]]>([
  [{ title: 'The waves : café songs' }, ['245'], ['245 14$6880-01$aThe waves :$bcafé songs /$cAda Marsh.']],
  [{ title: 'Waves : poems' }, ['245'], ['245 10$6880-01$aWaves :$bpoems /$cAda Marsh.']],
  [{ title: '<Les >vagues' }, ['245'], ['245 14$6880-01$aLes vagues /$cAda Marsh.']],
  [{ title: '<>The tides : café songs' }, ['245'], ['245 10$6880-01$aThe tides :$bcafe\u0301 songs /$cAda Marsh.']],
  [{ author: 'Marsh, Ada, 1950-2024' }, ['100'], ['100 1_$aMarsh, Ada,$d1950-2024$eauthor.$0n123']],
  [{ author: 'Quill, Bo' }, ['100'], ['100 1_$aQuill, Bo$eauthor.']],
  [{ author: null }, ['100'], []],
  [{ subjects: ['Bees--Uganda--History', tides] }, ['650 _0$aBees'], ['650 _0$aBees$zUganda$xHistory.$0sh1']],
  [{ subjects: ['Bees--Kenya', tides] }, ['650 _0$aBees'], ['650 _0$aBees$zKenya.$0sh1']],
  [{ subjects: [bees, 'Tides--Maps'] }, ['650 _7'], ['650 _7$aTides$xMaps.$2fast']],
  [{ subjects: [bees, 'Wasps'] }, ['650 _7'], ['650 _4$aWasps']],
  [{ subjects: [tides, bees] }, [], []],
  [{ subjects: null }, ['650 _0$aBees', '650 _7'], []],
  [{ others: ['Quill, Bo'] }, ['700'], ['700 1_$aQuill, Bo']],
  [{ publisher: 'Fen' }, ['264 _1'], ['264 _1$bFen,$c2019.']],
  [{ publisher: null }, ['264 _1'], ['264 _1$c2019.']],
  [{ place: 'Leeds :' }, ['264 _1'], ['264 _1$aLeeds :$bMoor,$c2019.']],
  [{ year: 2020 }, ['008'], ['008 200101s2020']],
  [{ isbn: '9781861972712' }, ['020'], ['020 __$a9781861972712$c£5']],
  [{ edition: '2nd ed.' }, [], ['250 __$a2nd ed.']],
  [{ shelf: 'A1', state: 'old' }, [], ['887 __$ashelf=A1$2carrel', '887 __$astate=old$2carrel']],
])('after %j, nothing else differs', async (change, gone, come) => {
  const { library } = await loaded(definition, fields);
  await rowsOf(library, 'Books.change', { id: 'a', ...change });
  const [after] = await exported(library);
  const same = (field: string) => field.replace('e\u0301', 'é');
  expect(after.filter((field) => !fields.includes(field)).map(same)).toEqual(come.map(same));
  expect(after.filter((field) => fields.includes(field))).toEqual(
    fields.filter((field) => !gone.some((start) => field.startsWith(start))),
  );
});

test('whatever is typed is what an import of the export gives', async () => {
  const words = fc.constantFrom(
    'The',
    'tides',
    'Bees',
    'Kenya',
    'History',
    'Marsh,',
    'Ada,',
    '1950-',
    ':',
    '--',
    '.',
    '$a',
    'é',
  );
  const text = fc
    .array(fc.tuple(words, fc.constantFrom(' ', '--', '')), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.flat().join('').trim());
  const change = fc.record(
    {
      title: text,
      author: fc.option(text),
      publisher: fc.option(text),
      subjects: fc.uniqueArray(text, { minLength: 1, maxLength: 3 }),
    },
    { requiredKeys: [] },
  );
  const { library } = await loaded(definition, fields);
  const again = await libraryOf(definition);
  const shown = async (from: typeof library) => {
    const [{ title, subjects, ...rest }] = await rowsOf(from, 'Books.show', { id: 'a' });
    return { ...rest, title: String(title).replace(/^<(.*?)>/, '$1'), subjects: (subjects as string[]).toSorted() };
  };
  const property = fc.asyncProperty(change, async (values) => {
    await rowsOf(library, 'Books.change', { id: 'a', ...values });
    const bytes = Buffer.from(await textOf(library.export('Books', { format: 'marc' })));
    await again.import('Books', { name: 'out.mrc', data: bytes }, { replace: true });
    expect(await shown(again)).toEqual(await shown(library));
  });
  await fc.assert(property, { seed: 245, numRuns: 150 });
});

test('any record survives being kept, and JSON lines', async () => {
  const unit = fc.constantFrom(...'|~$^{}[]=: a\n\x1f\0é\u0301\u212b\u1100\u1161\u0338😀', '{7c}', '\ud800');
  const text = fc.string({ unit, maxLength: 5 });
  const subfield = fc
    .tuple(fc.constantFrom('a', 'z', '9', '$', '[', 'é'), text)
    .map(([code, value]) => ({ [code]: value }));
  const indicator = fc.constantFrom(...' 1|=^');
  const field = fc.oneof(
    text.map((value) => ({ '005': value })),
    fc
      .record(
        { ind1: indicator, ind2: indicator, subfields: fc.array(subfield, { maxLength: 3 }) },
        { noNullPrototype: true },
      )
      .map((content) => ({ 500: content })),
  );
  const records = fc
    .sample(fc.array(field, { maxLength: 4 }), { seed: 2709, numRuns: 200 })
    .map((own, at) => ({ leader, fields: [{ '001': String(1000 + at) }, ...own] }));
  const keeping = books(`#10 notes : text repeated marc "500a" ${source}`);
  const [first, second] = [await libraryOf(keeping), await libraryOf(keeping)];
  await first.import('Books', { name: 'in.marcjson', data: Buffer.from(JSON.stringify(records)) });
  await second.import('Books', { name: 'in.jsonl', data: Buffer.from(await textOf(first.export('Books'))) });
  expect(JSON.parse(await textOf(second.export('Books', { format: 'marcjson' })))).toEqual(records);
});

test('the stored form stays readable', () => {
  expect(keptRecord('LDR=00000nam|001=b{7c}1|245:10^aCafe{301}$[ff]x~952:  ^p3|')).toEqual({
    leader: '00000nam',
    fields: [
      { tag: '001', value: 'b|1', subfields: [] },
      {
        tag: '245',
        indicators: '10',
        isCopy: false,
        subfields: [
          ['a', 'Cafe\u0301', true],
          ['ff', 'x', false],
        ],
      },
      { tag: '952', indicators: '  ', isCopy: true, subfields: [['p', '3', true]] },
    ],
  });
});

describe('the kept record stays out of the way', () => {
  const small = books(`#10 title : text marc "245a" ${source}`);

  test('of answers and spreadsheets, and no request sets it', async () => {
    const { library } = await loaded(small, ['001 a', '245 00$aTides$cAda']);
    expect(await rowsOf(library, 'Books.list')).toEqual([{ id: 'a', title: 'Tides' }]);
    expect(await textOf(library.export('Books', { format: 'csv' }))).toBe('id,title\na,Tides\n');
    expect(await library.run('Books.change', { id: 'a', source: 'x' })).toMatchObject({ ok: false });
  });

  test('and outlives a spreadsheet that replaces the title', async () => {
    const { library } = await loaded(small, ['001 a', '245 00$aTides$cAda']);
    await library.import('Books', { name: 'in.csv', data: Buffer.from('id,title\na,Reeds\n') }, { replace: true });
    expect(await exported(library)).toEqual([['001 a', '245 00$aReeds$cAda']]);
  });

  test('other text in its field is refused by an export, by name', async () => {
    const library = await libraryOf(small);
    await library.import('Books', { name: 'in.csv', data: Buffer.from('id,title,source\na,Reeds,gift\n') });
    expect(await recordsOf(library, 'Books')).toHaveLength(1);
    await expect(exported(library)).rejects.toThrow('Books a, source: this is not a MARC record');
  });
});
