/** The commands on internal files, with the examples of the thesis's chapters 3 to 5 and 9. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { filled, lines, numbers, program, row } from './support.js';

const convert = (cards: string, codes = "'' '' '' ''", column = 80) =>
  program(`FINPUT IN ${column} OFF OUT ${codes};`, { IN: cards });

describe('FINPUT', () => {
  test.each([
    ['#601 SMITH H.£', '#601 SMITH H.£'],
    ['#601SMITH H.£', '#601 SMITH H.£'],
    ['# 601 SMITH H. £', '#601 SMITH H.£'],
    ['#5001956£', '#500 1956£'],
    ['#201 9 / 11 / 69£ #202 091169£', '#201 9/11/1969£ #202 9/11/1969£'],
    ['#302 021006£', '#302 2.10.6£'],
    ['#302 0.9.0£', '#302 0.9.0£'],
    ['#302 D2.50£', '#302 2.50£'],
    ['#302 D00045£', '#302 0.45£'],
    ['#900 ALLEN & UNWIN£ #200 £', '#200 £ #900 ALLEN & UNWIN£'],
    ['DELETE', 'DELETE£'],
    ['DELETE £ #601 JEANS J.£', 'DELETE£'],
  ])('reads %s', async (written, standard) => {
    const { code, files } = await convert(`${written} #100 D2371£ *`);
    expect([code, files.OUT]).toEqual([0, `#100 D2371£ ${standard} *\n`]);
  });

  test('the two punchings of figure B.2 give the same item', async () => {
    const plain = lines(
      '#100 D0544£ #200 COM£ #201 13/8/68£ #202 12/9/68£ #300 E£ #302 2.50£ #500 1956£',
      '#801 192.9£ #401 DDM£ #402 DPR£ #601 LEWIS H.D.(ED.)£ #701 CONTEMPORARY BRITISH',
      'PHILOSOPHY SERIES 3. 2ND ED.£ #900 ALLEN & UNWIN£ *',
    );
    const numbered = lines(
      '#100 D0544£ #200 COM£ #201 13/8/68£ #202 12/9/68£ #300 E£ #302 2.50£ #5000002180',
      '0 1956£ #801 192.9£ #401 DDM£ #402 DPR£ #601 LEWIS H.D.(ED.)£ #701 CONTE00002190',
      row(1, 'MPORARY BRITISH PHILOSOPHY SERIES 3. 2ND ED.£ #900 ALLEN & UNWIN£ *', 73, '00002200'),
    );
    const { OUT } = (await convert(plain)).files;
    expect(OUT).toContain('#500 1956£ #601 LEWIS H.D.(ED.)£ #701 CONTEMPORARY BRITISH PHILOSOPHY SERIES 3. 2ND ED.£');
    expect((await convert(numbered, undefined, 72)).files.OUT).toBe(OUT);
  });

  test.each([
    ['#701 RELIGIOUS AND THE SECULAR #801 201.7£', '#701 has no £ after "RELIGIOUS AND THE SECULAR"'],
    ['#501 EVOLUTION£', 'there is no element #501'],
    ['#400 ABC£', 'there is no element #400'],
    ['#601 A£ #601 B£', '#601 comes twice'],
    ['601 A£', 'does not start with a tag'],
    ['#201 31/2/70£', '#201 "31/2/70" is not a date'],
    ['#302 2.20.0£', '20 shillings'],
    ['#302 2.5£', 'is not a price'],
    ['#302 1000.00£', 'outside the range'],
    ['#401 AB£', 'not the length of a code'],
    ['#101 D12£', '#101 "D12" is not 5 characters long'],
    ['#102 Q£', '#102 "Q" is not one of BJPX'],
    ['#301 A£', 'admits no code'],
    [`#500 ${'9'.repeat(51)}£`, 'the field holds 50'],
  ])('leaves out an item with %s, naming its card', async (fault, cause) => {
    const cards = lines('#100 D0001£ #203 ?£ *', '#100 D0002£', `${fault} *`, '#100 D0003£ *');
    const { code, files, said, lines: printed } = await convert(cards, "BJPX '' ABCDEF ' '");
    expect([code, numbers(files.OUT)]).toEqual([4, ['D0001', 'D0003']]);
    expect(said.split('\n')[0]).toMatch(/IN, card 3: item left out/);
    expect(said).toContain(cause);
    expect(printed).toEqual(['#100 D0002£', `${fault} *`]);
  });

  test.each([
    ['#601 A£ *', 'no number'],
    ['#100 D1£ *', 'not 5 characters'],
    ['#100 D0001£', 'no * at its end'],
    ['BATCH #300 A£ *', 'BATCH command'],
    [`#100 D0001£ #701 ${'A'.repeat(2414)}£ *`, 'take 2418 characters, and there is room for 2417'],
  ])('refuses the whole item, case %#', async (card, cause) => {
    const { code, files, said } = await convert(card);
    expect([code, files.OUT]).toEqual([4, '']);
    expect(said).toContain(cause);
  });

  test('ON lists every card, and a line too long for its columns is not cut', async () => {
    const IN = lines('#100 D0001£ *', `#100 D0002£ #701 ${'A'.repeat(70)}£ *`);
    expect((await program("FINPUT IN 80 ON DUMMY '' '' '' '';", { IN })).printed).toBe(IN);
    const { code, said } = await convert(IN, undefined, 72);
    expect(code).toBe(8);
    expect(said).toContain('card 2: the card has 90 columns');
  });
});

describe('UPDATE', () => {
  const MAIN = lines(
    '#100 D0937£ #200 COM£ #300 C£ *',
    '#100 D1370£ #401 ABC£ #402 DEF£ #403 £ #404 GHI£ *',
    '#100 D2317£ #701 OPTICS£ #900 O.U.P.£ *',
    '#100 S0314£ #701 ALGORITHMS£ *',
  );
  const update = (UPD: string, protect = 'OFF', main = MAIN) =>
    program(`UPDATE MAIN UPD MAIN ${protect};`, { MAIN: main, UPD });

  test('the four amendments of section 4.2', async () => {
    const { code, files } = await update(
      '#100 D0937£ #200 £* #100 D1370£ #404 £* #100 D2317£ #900 OXFORD£ * #100 S0314£ #602 KNUTH D.E.£*',
    );
    expect(code).toBe(0);
    expect(filled(files.MAIN)).toEqual([
      '#100 D0937£ #300 C£ *',
      '#100 D1370£ #401 ABC£ #402 DEF£ *',
      '#100 D2317£ #701 OPTICS£ #900 OXFORD£ *',
      '#100 S0314£ #601 £ #602 KNUTH D.E.£ #701 ALGORITHMS£ *',
    ]);
  });

  test('the switch protects what is there, and lets new items in', async () => {
    const { code, files, said } = await update('#100 D0937£ DELETE * #100 D1000£ * #100 D2317£ #900 X£ *', 'ON');
    expect(code).toBe(4);
    expect(filled(files.MAIN)).toEqual(filled(MAIN).toSpliced(1, 0, '#100 D1000£ *'));
    expect(said).toMatch(/D0937 is not deleted[^]*D2317 is not amended/);
  });

  test('#101 changes a number, with a warning that CHKSRT and SORT can act on', async () => {
    const { obeyed, files } = await program(
      'UPDATE MAIN UPD MAIN OFF; CHK CHKSRT MAIN SEQ100; IF CHK = 6; SORT MAIN MAIN SEQ100;',
      { MAIN, UPD: '#100 D0937£ #101 T0001£ * #100 D0937£ #300 E£ *' },
    );
    expect(obeyed).toEqual(['UPDATE 4', 'CHKSRT 6', 'SORT 0']);
    expect(filled(files.MAIN).at(-1)).toBe('#100 T0001£ #200 COM£ #300 E£ *');
  });

  test('an amendment that makes an item too large is ignored', async () => {
    const { code, files } = await update(`#100 D2317£ #601 ${'A'.repeat(2400)}£ *`);
    expect([code, filled(files.MAIN)]).toEqual([4, filled(MAIN)]);
  });

  test.each([
    ['#100 D0001£ *', `${MAIN}#100 S0314£ *`, 8, 'two items numbered S0314'],
    ['#100 D0002£ * #100 D0001£ *', MAIN, 8, 'item 2 (D0001) files before item 1 (D0002)'],
    ['#100 D0001£ *', `${MAIN}#100 S0315 *`, 12, 'MAIN, card 5: #100 has no £'],
  ])('a failure leaves the main file as it was, case %#', async (updates, main, completion, cause) => {
    const { code, files, said } = await update(updates, 'OFF', main);
    expect([code, files]).toEqual([completion, { MAIN: main, UPD: updates }]);
    expect(said).toContain(cause);
  });

  test('any run of updates agrees with applying them one by one', async () => {
    const number = fc.constantFrom('A0001', 'A000B', 'B0001', '10000');
    const change = fc.tuple(number, fc.constantFrom('DELETE', '#900 £', '#900 X£', '#900 Y£', ''));
    const property = fc.asyncProperty(fc.uniqueArray(number), fc.array(change), async (present, changes) => {
      const model = new Map(present.map((each) => [each, { publisher: '#900 OLD£', isNew: false }]));
      for (const [each, what] of changes) {
        const item = model.get(each);
        if (item?.isNew) continue;
        if (what === 'DELETE') model.delete(each);
        else model.set(each, { publisher: what || item?.publisher || '#900 £', isNew: !item });
      }
      const { files } = await program('SORT M M SEQ100; SORT U U SEQ100; UPDATE M U OUT OFF;', {
        M: lines(...present.map((each) => `#100 ${each}£ #900 OLD£ *`)),
        U: lines(...changes.map(([each, what]) => `#100 ${each}£ ${what} *`)),
      });
      const inOrder = ['A000B', 'A0001', 'B0001', '10000'].filter((each) => model.has(each));
      expect(filled(files.OUT)).toEqual(
        filled(lines(...inOrder.map((each) => `#100 ${each}£ ${model.get(each)!.publisher} *`))),
      );
    });
    await fc.assert(property, { seed: 1971, numRuns: 100 });
  });
});

describe('the selections of section 4.4', () => {
  const IN = lines(
    '#100 D0001£ #102 B£ #201 9/11/69£ #300 A£ #302 2.10.0£ #401 GAA£ #900 ALLEN & UNWIN£ *',
    '#100 D0002£ #102 J£ #201 2/1/70£ #300 C£ #302 2.50£ #401 MAX£ #402 GBB£ #900 ALLEN£ *',
    '#100 S0003£ #300 E£ #200 COM£ #302 10.00£ #401 MBA£ #601 HUME£ #602 LOCKE£ *',
    '#100 S0004£ #102 P£ #300 Y£ #203 B£ *',
  );
  const select = async (text: string) => {
    const { code, files, said } = await program(`FCOPY IN '${text}' OUT;`, { IN });
    return {
      code,
      said,
      chosen:
        files.OUT &&
        numbers(files.OUT)
          .map((each) => each.at(-1))
          .join(''),
    };
  };

  test.each([
    ['', '1234'],
    [' ', '1234'],
    ['#300¬=AJXY', '23'],
    ['102=BJ', '12'],
    ['#100=D', '12'],
    ['#100~D', '34'],
    ['#400=M', '23'],
    ['#400^=G', '34'],
    ['#200,=,CO', '3'],
    ['#203 = ABC', '4'],
    ['#102!=B & #300=AC & #400=G', '2'],
    ['#400=G&#102≠B', '2'],
    ['#300=A|E', '13'],
    ['#300=A|#100=S', '134'],
    ['#300=A | #100=S & #102=P', '14'],
    ['(#300=A | #100=S) & #102=BP', '14'],
    ['¬(#300=A|(#203=B))', '23'],
    ['#600=LOC', '3'],
    ['#601=LOC | #402=G', '2'],
    ['#900=ALLEN', '12'],
    ['#900="ALLEN & U"', '1'],
    ['#201=091169', '1'],
    ['#201>=1/1/70', '2'],
    ['#302=2.50', '12'],
    ['#302>2.10.0', '3'],
    ['COUNT #400>1 | count 400=0', '24'],
  ])('%s', async (text, chosen) => expect(await select(text)).toMatchObject({ code: 0, chosen }));

  test.each([
    ['#400=MAXI', 4, '2', 'taken as "MAX"'],
    ['#100=D &', 4, '12', 'no test on one side'],
    [`#100=D${' '.repeat(116)}& #300=C`, 4, '12', 'cut to its first 128'],
    ['#555=A', 8, undefined, 'there is no element #555'],
    ['(#300=A', 8, undefined, '( with no )'],
    ['#300=A )', 8, undefined, ') with no ('],
    ['#300=A |', 8, undefined, 'a test is missing'],
    ['#201<SOON', 8, undefined, '#201'],
    ['#601>A', 8, undefined, 'none of those'],
    ['COUNT #400=A', 8, undefined, 'whole number'],
    ['#300=', 8, undefined, 'not one test'],
    ['#300=A #102=B', 8, undefined, 'joined by &'],
  ])('a faulty one, case %#', async (text, code, chosen, cause) => {
    expect(await select(text)).toEqual({ code, chosen, said: expect.stringContaining(cause) });
  });

  test('any input file may have one', async () => {
    const { files } = await program("MERGE IN ('#400=M') TWO ('#100=T') OUT SEQ100;", {
      IN,
      TWO: '#100 A0000£ * #100 T0000£ *',
    });
    expect(numbers(files.OUT)).toEqual(['D0002', 'S0003', 'T0000']);
  });
});

describe('sequences', () => {
  test.each([
    ['HOMER', 'TOLSTOY'],
    ['MORPHEUS', 'MORROW'],
    ['ANIMALS', 'ANIMALS IN THE FARM'],
    ['ANIMAL WORSHIP', 'ANIMALS'],
    ["'PARADISE LOST'", 'PARADISE LOST'],
    ['ZULU', '1984'],
  ])('section 5.1: %s comes before %s', async (first, second) => {
    const [a, b] = [`#100 D0002£ #701 ${first}£ *`, `#100 D0001£ #701 ${second}£ *`];
    const { obeyed, files } = await program('CHKSRT IN SEQ701; SORT IN OUT SEQ701; CHKSRT OUT SEQ701;', {
      IN: lines(b, a),
    });
    expect([obeyed, files.OUT]).toEqual([['CHKSRT 6', 'SORT 0', 'CHKSRT 0'], lines(a, b)]);
  });

  const IN = lines(
    '#100 D0003£ #200 PEL£ #401 SAA£ #402 GAA£ #601 MILL£ #602 BAIN£ #701 LOGIC£ #801 160£ #900 OXFORD£ *',
    '#100 D0001£ #200 PEL£ #401 SAA£ #701 DOOMSDAY BOOK£ #702 SURVEY£ #801 942£ #802 016£ #900 BELL£ *',
    '#100 D0002£ #401 SAA£ #601 ZENO£ #701 ARROW£ #900 OXFORD£ *',
  );
  test.each([
    ['SEQ100', '123'],
    ['SEQ200', '213'],
    ['SEQ467', '3132'],
    ['SEQ476', '3213'],
    ['SEQ486', '3231'],
    ['SEQ601', '3132'],
    ['SEQ701', '2131'],
    ['SEQ801', '2131'],
    ['SEQ900', '132'],
  ])('%s, with its added entries', async (sequence, order) => {
    const { obeyed, files } = await program(`SORT IN OUT ${sequence}; CHKSRT OUT ${sequence};`, { IN });
    expect([
      obeyed,
      numbers(files.OUT)
        .map((each) => each.at(-1))
        .join(''),
    ]).toEqual([['SORT 0', 'CHKSRT 0'], order]);
  });

  test('an added entry has its range permuted, and a blank author files it under its title', async () => {
    const { files } = await program('SORT IN OUT SEQ601;', {
      IN: '#100 S0314£ #601 £ #602 KNUTH£ #603 AHO£ #701 FORMS£ *',
    });
    expect(filled(files.OUT)).toEqual([
      '#100 S0314£ #601 AHO£ #602 £ #603 KNUTH£ #701 FORMS£ *',
      '#100 S0314£ #601 £ #602 KNUTH£ #603 AHO£ #701 FORMS£ *',
      '#100 S0314£ #601 KNUTH£ #602 £ #603 AHO£ #701 FORMS£ *',
    ]);
  });

  test('a file larger than the memory for sorting', async () => {
    const all = Array.from({ length: 3000 }, (_, at) => `D${String(at).padStart(4, '0')}`);
    const shuffled = all.map((_, at) => `#100 ${all[(at * 7) % 3000]}£ #701 É£ *`);
    const { files } = await program(
      "SORT IN T SEQ100; FCOPY T '' OUT;",
      { IN: lines(...shuffled) },
      { memoryBytes: 8192 },
    );
    expect(numbers(files.OUT)).toEqual(all);
  });

  test.each([
    ['SORT DUMMY OUT SEQ100;', 4],
    ['CHKSRT DUMMY SEQ100;', 4],
    ['MERGE OUT OUT OUT SEQ100;', 8],
    ['MERGE IN OUT OUT SEQ100;', 8],
    ['UPDATE IN OUT OUT OFF;', 8],
    ['FPUNCH OUT OUT;', 8],
    ['SORT NONE OUT SEQ100;', 8],
    ['SORT BAD OUT SEQ100;', 12],
    ['CHKSRT BAD SEQ100;', 12],
    ['FPUNCH BAD OUT;', 12],
  ])('%s has code %i, and changes nothing', async (command, code) => {
    const files = { IN, OUT: '#100 A0000£ *', BAD: '#100 A0001£ * rubbish *' };
    expect(await program(command, files)).toMatchObject({ code, files });
  });
});

describe('FPUNCH', () => {
  test('section 9.1: updating format comes out unchanged, and normal format has its nulls', async () => {
    const IN =
      '#100 S0731£ #102 B£ #300 H£ #401 MAX£ #500 1962£ #601 IVERSON K.E.£ #701 A PROGRAMMING LANGUAGE£ #900 WILEY£ *';
    const { files } = await program('FPUNCH IN OUT; UPDATE DUMMY IN N ON; FPUNCH N TWO;', { IN, TWO: '' });
    expect(files.OUT).toBe(
      lines(
        row(1, '#100 S0731£ #102 B£ #300 H£ #401 MAX£ #500 1962£ #601 IVERSON K.E.£', 73, '00000010'),
        row(1, '#701 A PROGRAMMING LANGUAGE£ #900 WILEY£ *', 73, '00000020'),
      ),
    );
    expect(files.TWO.replace(/ +\d{8}\n/g, ' ').trim()).toBe(
      '#100 S0731£ #102 B£ #200 £ #201 £ #202 £ #203 £ #300 H£ #301 £ #302 £ #401 MAX£ #500 1962£ #601 IVERSON K.E.£ ' +
        '#701 A PROGRAMMING LANGUAGE£ #900 WILEY£ *',
    );
  });

  test('FINPUT reads back whatever is punched, and IMAGE may renumber it on the way', async () => {
    const part = fc.constantFrom('A', ' ', '   ', 'É', '😀', '\\#', '\\*', '\\£', '\\\\', "'", 'X'.repeat(30));
    const title = fc.array(part, { maxLength: 40, size: 'max' }).map((parts) => `T${parts.join('')}T`);
    const property = fc.asyncProperty(title, fc.constantFrom('9/11/1969', '1/1/1900'), async (text, date) => {
      const IN = `#100 D0001£ #201 ${date}£ #701 ${text}£ *\n`;
      const { files } = await program("FPUNCH IN C; IMAGE C 72 D ON; FINPUT D 72 OFF OUT '' '' '' '';", { IN });
      expect(files.OUT).toBe(IN);
    });
    await fc.assert(property, { seed: 1971, numRuns: 150 });
  });
});

describe('BATCH', () => {
  const KBK = lines(
    ...Array.from(
      { length: 999 },
      (_, at) => `#100 D0${String(at + 1).padStart(3, '0')}£ #300 ${at === 4 ? 'H' : 'E'}£ *`,
    ),
  );
  const expand = async (...cards: string[]) => {
    const { code, files, said } = await program('BATCH IN 80 OFF OUT;', { IN: lines(...cards), KBK, BAD: 'x*' });
    return {
      code,
      said,
      items: files.OUT?.split('\n')
        .slice(0, -1)
        .map((card) => card.slice(0, 72).trim()),
    };
  };

  test('the expansion in section 9.2', async () => {
    const { code, items } = await expand(
      '#100 D0317£ #300 H£ *',
      'BATCH #102 J£ *',
      '#100 D0513£ *',
      'SELECT FILE KBK ITEMS D0732 TO D0735 *',
      '#100 D0915£ #302 2.50£ *',
      'BATCH #102 B£ *',
      '#100 D0916£ *',
      'SELECT ITEMS D0918 TO D0921 *',
    );
    expect(code).toBe(0);
    expect(items).toEqual([
      '#100 D0317£ #300 H£ *',
      ...['D0513', 'D0732', 'D0733', 'D0734', 'D0735'].map((number) => `#100 ${number}£ #102 J£ *`),
      '#100 D0915£ #302 2.50£ #102 J£ *',
      ...['D0916', 'D0918', 'D0919', 'D0920', 'D0921'].map((number) => `#100 ${number}£ #102 B£ *`),
    ]);
  });

  test('a batch item may delete, and an empty one ends it', async () => {
    const { items } = await expand('BATCH DELETE *', "SELECT FILE KBK IF '#300=H*' *", 'BATCH * #100 D0001£ *');
    expect(items).toEqual(['#100 D0005£ DELETE£ *', '#100 D0001£ *']);
  });

  test.each([
    ['ITEMS D0007', ['D0007']],
    ['ITEMS FIRST', ['D0001']],
    ['ITEMS TO D0002', ['D0001', 'D0002']],
    ['ITEMS FIRST TO D0001', ['D0001']],
    ['ITEMS D0998 TO LAST', ['D0998', 'D0999']],
    ['ITEMS ALL WHEN 300=H', ['D0005']],
  ])('SELECT %s', async (clause, chosen) => {
    expect(numbers(String((await expand(`SELECT FILE KBK ${clause} *`)).items))).toEqual(chosen);
  });

  test.each([
    ['#100 D0002 *', 4, 1, 'no £'],
    ['#100 D0002£ #300 A£ *', 4, 1, '#300 is in the batch item too'],
    ['SELECT ITEMS ALL *', 8, 1, 'must name its FILE'],
    ['SELECT FILE NONE *', 8, 1, 'NONE has not been written'],
    ['SELECT FILE KBK ITEMS D0009 TO D0001 *', 8, 1, 'D0001 comes before D0009'],
    ['SELECT FILE KBK UNLESS *', 8, 1, '"UNLESS" is out of place'],
    ['BATCH #300 A *', 8, undefined, 'the batch item is faulty'],
    ['BATCH #100 D0002£ *', 8, undefined, 'it has an item number'],
  ])('%s has code %i', async (card, completion, count, cause) => {
    const { code, items, said } = await expand('BATCH #300 C£ *', card, '#100 D0001£ *');
    expect([code, items?.length]).toEqual([completion, count]);
    expect(said.split('\n')[0]).toMatch(/IN, card 2: /);
    expect(said).toContain(cause);
  });

  test('a damaged file has code 12', async () => {
    expect(await expand('SELECT FILE BAD *')).toMatchObject({ code: 12, items: undefined });
  });
});

test('IMAGE cuts the strip anew, in the four ways of section 9.4', async () => {
  const cards = Array.from({ length: 90 }, (_, at) => String(at % 10).repeat(80));
  const image = async (IN: string, column: number, numbered: string) =>
    (await program(`IMAGE IN ${column} OUT ${numbered};`, { IN })).files.OUT;
  expect(await image(lines(...cards), 80, 'OFF')).toBe(lines(...cards));
  const numbered = await image(lines(...cards), 80, 'ON');
  expect(numbered.split('\n').slice(1, 2)).toEqual([`${'0'.repeat(8)}${'1'.repeat(64)}00000020`]);
  expect(numbered.endsWith('00001000\n')).toBe(true);
  expect(await image(numbered, 72, 'OFF')).toBe(lines(...cards));
  expect(await image('A\nB\n', 72, 'ON')).toBe(lines(row(1, 'A', 73, '00000010'), row(1, 'B', 73, '00000020')));
});
