/** Print control and codes. The columns expected were worked out from the rules of the thesis's section 6.2. */
import { describe, expect, test } from 'vitest';
import { codeCard, codeCards, lines, program, row, run, type Files } from './support.js';

const AFILE = lines(
  '#100 D0001£ #601 ABEL-SMITH B. & TOWNSEND P.£ #701 POOR AND THE POOREST£ #500 1965£ #801 362.50942085£ *',
  '#100 D0002£ #601 ABRAMS M.H.£ #701 MIRROR AND THE LAMP£ #500 1953£ #801 809.1£ *',
  '#100 D0003£ #601 ADAM A.£ #701 HISTOIRE DE LA LITTERATURE FRANCAISE AU 17E SIECLE. 5V.£ #500 1948-56£ #801 840.61£ *',
  '#100 D0004£ #601 ADAMSON L. & DUNHAM H.W.£ #701 CLINICAL TREATMENT OF MALE DELINQUENTS£ #500 1956£ #801 365.937£ *',
);

const print = (control: string, files: Files = { AFILE }) =>
  program('PRINT CONTROL 72;', { ...files, CONTROL: control });
const printed = async (item: string, statements: string) => {
  const result = await print(`LIST F;\n${statements}\nEND;`, { F: `#100 D0001£ ${item} *` });
  expect(result.code, result.said).toBe(0);
  return result.lines;
};

describe('the layouts of section 6.3', () => {
  test('figure 6.1', async () => {
    const result = await print(`LIST FILE AFILE;
SPACE 1; /* ALLOW BLANK LINE BETWEEN ITEMS*/
5, #601, CONT IN 7, STOP IN 24; /*AUTHOR*/
28, #701, CONT IN 30, STOP IN 63; /*TITLE*/
67, #500, STOP IN 75; /*DATE*/
80, #801, STOP IN 95; /*CLASS NUMBER*/
END;`);
    expect(result.lines).toEqual([
      row(5, 'ABEL-SMITH B. &', 28, 'POOR AND THE POOREST', 67, '1965', 80, '362.50942085'),
      row(7, 'TOWNSEND P.'),
      '',
      row(5, 'ABRAMS M.H.', 28, 'MIRROR AND THE LAMP', 67, '1953', 80, '809.1'),
      '',
      row(5, 'ADAM A.', 28, 'HISTOIRE DE LA LITTERATURE FRANCAISE', 67, '1948-56', 80, '840.61'),
      row(30, 'AU 17E SIECLE. 5V.'),
      '',
      row(5, 'ADAMSON L. & DUNHAM', 28, 'CLINICAL TREATMENT OF MALE', 67, '1956', 80, '365.937'),
      row(7, 'H.W.', 30, 'DELINQUENTS'),
    ]);
  });

  test('figure 6.2', async () => {
    const result = await print(
      'LIST FILE AFILE; SPACE 1;\n5, (#601, 4, #701, 3, #500, 5, #801), CONT IN 15, STOP IN 95;\nEND;',
    );
    expect(result.lines.filter(Boolean)).toEqual([
      '    ABEL-SMITH B. & TOWNSEND P.    POOR AND THE POOREST   1965     362.50942085',
      '    ABRAMS M.H.    MIRROR AND THE LAMP   1953     809.1',
      '    ADAM A.    HISTOIRE DE LA LITTERATURE FRANCAISE AU 17E SIECLE. 5V.   1948-56     840.61',
      '    ADAMSON L. & DUNHAM H.W.    CLINICAL TREATMENT OF MALE DELINQUENTS   1956     365.937',
    ]);
  });

  test('figure 6.3', async () => {
    const result = await print(`LIST FILE AFILE; SPACE 1;
5, #601, CONT IN 7, STOP IN 75;
+4, TAB 22, (#701,3,#500), CONT IN 23, STOP IN 75;
80, #801, STOP IN 95; END;`);
    expect(result.lines.filter(Boolean)).toEqual([
      row(5, 'ABEL-SMITH B. & TOWNSEND P.', 36, 'POOR AND THE POOREST   1965', 80, '362.50942085'),
      row(5, 'ABRAMS M.H.', 22, 'MIRROR AND THE LAMP   1953', 80, '809.1'),
      row(5, 'ADAM A.', 22, 'HISTOIRE DE LA LITTERATURE FRANCAISE AU 17E SIECLE.', 80, '840.61'),
      row(23, '5V.   1948-56'),
      row(5, 'ADAMSON L. & DUNHAM H.W.', 33, 'CLINICAL TREATMENT OF MALE DELINQUENTS', 80, '365.937'),
      row(33, '1956'),
    ]);
  });

  test('figure 6.4, on a file sorted as figure 6.5 shows', async () => {
    const IN = lines(
      '#100 D0001£ #801 301.01£ #601 COHEN P.S.£ #701 MODERN SOCIAL THEORY£ *',
      '#100 D0002£ #801 301.070944£ #601 WOLFF K.H.£ #701 EMILE DURKHEIM 1858-1917£ *',
      '#100 D0003£ #801 301£ #601 WILSON L. & KOLB W.L.£ #701 SOCIOLOGICAL ANALYSIS£ *',
      '#100 D0004£ #801 301£ #601 WEBER M.£ #701 THEORY OF SOCIAL AND ECONOMIC ORGANISATION. ED. T. PARSONS£ *',
    );
    const CONTROL = `LIST FILE CFILE; /*CLASS CATALOGUE*/
SPACE 1;
L 80,#801; /*HEADING ON RIGHT TO AID SEARCHING*/
5, #801, STOP IN 79;
+3, TAB 15,#601, CONT IN 16, STOP IN 79; /*AUTHOR*/
+3, TAB 35,#701, STOP IN 79; /*TITLE*/
END;`;
    expect((await program('SORT IN CFILE SEQ801; PRINT CONTROL 72;', { IN, CONTROL })).lines).toEqual([
      ...[row(80, '301'), ''],
      row(5, '301', 15, 'WEBER M.', 35, 'THEORY OF SOCIAL AND ECONOMIC ORGANISATION.'),
      ...[row(35, 'ED. T. PARSONS'), ''],
      ...[row(5, '301', 15, 'WILSON L. & KOLB W.L.', 39, 'SOCIOLOGICAL ANALYSIS'), ''],
      ...[row(80, '301.01'), ''],
      ...[row(5, '301.01', 15, 'COHEN P.S.', 35, 'MODERN SOCIAL THEORY'), ''],
      ...[row(80, '301.070944'), ''],
      row(5, '301.070944', 18, 'WOLFF K.H.', 35, 'EMILE DURKHEIM 1858-1917'),
    ]);
  });
});

describe('statements', () => {
  test('noise words, comments and card numbers change nothing', async () => {
    const brief = await print("LIST AFILE; SELECT IF '#100¬D0002';\n5 (#601, 5, #701) 15 50; END;");
    const wordy = await print(
      lines(
        row(1, '/* THIS IS A SAMPLE */', 73, '00000010'),
        row(1, 'NOW PLEASE PRINT THE FILE AFILE ONCE;', 73, '00000020'),
        "AND SELECT ITEMS WHEN '#100¬D0002' ONLY;",
        'FROM COLUMN 5, PUT (#601 /*AUTHOR*/, THEN 5, AND #701),',
        'CONTINUE IN 15, STOP IN 50; THAT IS THE END;',
      ),
    );
    expect(brief.lines.slice(0, 2)).toEqual([
      row(5, 'ABEL-SMITH B. & TOWNSEND P.     POOR AND THE'),
      row(15, 'POOREST'),
    ]);
    expect([wordy.code, wordy.printed]).toEqual([0, brief.printed]);
  });

  test.each([
    ['#302 125.00£', '#302;', ['£125.00']],
    ['#302 0.50£', '#302;', ['50P']],
    ['#302 111111£', '#302;', ['£11.11.11']],
    ['#302 0.10.0£', '#302;', ['10.0']],
    ['#201 090270£', '(#TODAY,4,#201);', ['7/12/70    9/2/70']],
    ['#401 ABY£ #403 JEJ£', '#400;', ['ABY,...,JEJ']],
    ['#601 YAMEY B.S.£ #602 HARRIS R.£', '#600;', ['YAMEY B.S., HARRIS R.']],
    ['#601 A£', '(#102,2,#601);', ['   A']],
    ['#601 A£ #701 B£', '10, #601; 5, #701;', [row(10, 'A'), row(5, 'B')]],
    ['#601 A£ #701 B£', '#601; +4 #701;', ['A    B']],
    ['#601 A£ #701 B£', '#601; S; 9 #701; SKIP 3; #100;', ['A', row(9, 'B'), '', '', 'D0001']],
    ['#601 A£', "#100; HEADING 12, 'JOHN''S'; #601;", ['D0001', row(12, "JOHN'S"), '', 'A']],
    ['#601 A£', "H '  LIBRARY'; #601;", ['  LIBRARY', '', 'A']],
    ['#601 A£', 'HEAD 3 LIBRARY; #601;', ['  LIBRARY', '', 'A']],
    ['#601 A£ #701 B£', "20,('ITEM NO.',1,#100,1,'IS',1,#701,1,'BY',1,#601);", [row(20, 'ITEM NO. D0001 IS B BY A')]],
    ['#601 A£', "'BY'; 9 #601; +1 'END';", ['BY      A END']],
    ['#601 A£', "LINE 3 ('AUTHOR',4,'TITLE'); 3 #601;", ['  AUTHOR    TITLE', '', '  A']],
    ['#300 E£', '4, (#100,1,#300,DECODED), STOP IN 15;', [row(4, 'D0001'), row(4, 'RECEIVED')]],
    ['#601 ABCDEFGHIJ£', 'P 116 #601; #100;', [row(116, 'ABCDE'), '', 'D0001']],
    ['#300 E£', 'SELECT ITEMS IF 300=BDF; #100;', []],
    ['#300 E£', 'SELECT IF #300=E; #100;', ['D0001']],
  ])('%s by %s', async (item, statements, expected) => expect(await printed(item, statements)).toEqual(expected));

  test('a page has 60 lines, repeats its heading, and splits no item', async () => {
    const F = lines(
      ...Array.from({ length: 25 }, (_, at) => `#100 D00${at + 10}£ #900 ${at < 24 ? 'BELL' : 'DENT'}£ *`),
    );
    const pages = (await print('LIST F; SPACE 1; PAGE #900; #100; S; #100; END;', { F })).printed.split('\f');
    expect(pages.map((page) => page.split('\n').slice(0, 4).join())).toEqual([
      'BELL,,D0010,D0010',
      'BELL,,D0029,D0029',
      'DENT,,D0034,D0034',
    ]);
  });

  test('LIST statements gather their files, each perhaps with a selection', async () => {
    const files = { A: '#100 A0001£ *', B: '#100 B0001£ * #100 B0002£ *' };
    const { printed } = await print("PRINT FILES (A, A); #100; LIST FILE B ('#100=B0002'); END;", files);
    expect(printed).toBe('A0001\n\fA0001\n\fB0002\n');
  });

  test('GO follows the arrows of section 6.2', async () => {
    const set = (number: number, execute: string) => `LIST F; '${number}'; ${execute} THE REST OF THE CARD IS UNREAD`;
    const { code, printed } = await print(lines(set(1, 'GO (ALIST);'), set(4, 'GO (SET,80);')), {
      F: '#100 D0001£ *',
      ALIST: lines(set(2, 'GO;'), set(3, 'GO (CONTROL,72);')),
      SET: set(5, 'END;'),
    });
    expect([code, printed]).toEqual([0, '1\n\f2\n\f3\n\f4\n\f5\n']);
  });

  test('GO round a ring of files is stopped', async () => {
    const { code, said, lines } = await print('LIST F; #100; GO (A);', {
      F: '#100 D0001£ *',
      A: 'LIST F; #100; GO (B);',
      B: 'LIST F; #100; GO (A);',
    });
    expect([code, lines.length]).toEqual([8, 3]);
    expect(said).toContain('B, card 1: GO leads back to the start of A');
  });

  test.each([
    ['121, #601;', 'must be from 1 to 120, not 121'],
    ['30, #601, STOP IN 30;', 'cannot STOP in column 30'],
    ['#501;', 'there is no element "#501"'],
    ['#400 DECODED;', '#400 cannot be DECODED'],
    ['#601 DECODED;', '#601 cannot be DECODED'],
    ['(#601 #701);', 'the gap between two elements is missing'],
    ['(#601, 2, #701;', 'a ) is missing'],
    ['5, #601 9, #701;', 'Is a ; missing?'],
    ['SPACE 31;', 'from 0 to 30'],
    ['SPACE 1; SPACE 2;', 'only one SPACE'],
    ['PAGE #900; LINE #801;', 'only one PAGE or LINE'],
    ['H A; H B;', 'only one HEADING'],
    ['H TWO WORDS;', 'needs quotes'],
    ['SKIP 20; SKIP 10;', 'at most 30 lines'],
    ["SELECT IF '#300';", 'is not one test'],
    ['LIST FILE 9X;', 'not a file name'],
    ["H 'OPEN;", 'a quote opens here'],
    ['/* OPEN', 'a comment opens here'],
    [`${' '.repeat(70)}#100;`, 'beyond column 72'],
  ])('%s is an error on its card, and nothing is printed', async (statement, cause) => {
    const { code, printed, said } = await print(lines('LIST AFILE;', statement, '#100; END;'));
    expect([code, printed]).toEqual([8, '']);
    expect(said.split('\n')[0]).toContain('CONTROL, card 2: ');
    expect(said.split('\n')[0]).toContain(cause);
  });

  test.each([
    ['#100; END;', 8, 0, 'no LIST statement'],
    ['LIST AFILE; END;', 8, 0, 'no format statement'],
    ['LIST AFILE; #100;', 8, 0, 'no END or GO'],
    ['LIST FILES (NONE AFILE); #100; END;', 8, 4, 'NONE has not been written'],
    ['LIST AFILE; #1; GO;\nLIST AFILE; #100; END;', 8, 4, 'no element'],
    ['LIST AFILE; SPASE TWO; #100; END;', 4, 4, 'is all noise'],
  ])('%s has code %i', async (control, completion, count, cause) => {
    const { code, lines, said } = await print(control);
    expect([code, lines.length]).toEqual([completion, count]);
    expect(said).toContain(cause);
  });
});

describe('codes', () => {
  const courses = ['SBD', 'SAA', 'TFA', 'TGB', 'SZZ'];
  const F = lines(...courses.map((course, at) => `#100 D000${at}£ #401 ${course}£ *`));
  const CONTROL = 'LIST F; #401 DECODED; END;';
  const meanings = [
    'ECONOMICS - HONOURS(3RD YEAR)',
    'ECONOMICS',
    'MATHEMATICS - HONOURS(1ST YEAR)',
    'COMPUTING - PROGRAMMING',
    'SZZ',
  ];

  test('SBD and others decode alike from the cards of section 8.1 and from the definition', async () => {
    const fromCards = await program('CODEIN IN; PRINT CONTROL 72;', { F, CONTROL, IN: codeCards });
    expect([fromCards.code, fromCards.printed]).toEqual([0, `${codeCards}\f${lines(...meanings)}`]);
    expect(fromCards.said).toContain('#401 SZZ has no translation in SYSCODE');
    expect((await program('PRINT CONTROL 72;', { F, CONTROL })).lines).toEqual(meanings);
  });

  test('a stored code file serves later jobs', async () => {
    const job = `PROGRAM; CODEIN IN; END;\n//G.SYSCODE DD DISP=(NEW,KEEP),SPACE=(TRK,8)\n//G.IN DD *\n${codeCards}/*`;
    const { files } = await run(job);
    const later = await print('LIST F; (#200 DECODED, 1, #203 DECODED); END;', {
      ...files,
      F: '#100 D0001£ #200 COM£ #203 A£ *',
    });
    expect([Object.keys(files), later.lines]).toEqual([['DUL01LCO'], ['CITY BOOKS EXPECTED JAN.-MAR.']]);
  });

  test.each([
    [codeCard(21, '', 'AGAIN'), 8, 'label 21 is also on card 17'],
    [codeCard('', 77, 'X*A'), 8, 'no card has the label 77'],
    [codeCard('', 21, 'X'), 8, 'needs a * and code letters'],
    [codeCard('', 1000, '*ABCD'), 8, 'the file ends before'],
    ['1 2       X', 8, 'columns 1 to 5 hold "1 2"'],
    [codeCard(99, '', 'X'), 4, 'no card points to label 99'],
    [codeCard('', 21, '*AA'), 4, 'comes twice'],
  ])('CODEIN with the card %j has code %i', async (card, completion, cause) => {
    const IN = `${codeCards}${card}\n`;
    const { code, files, said } = await program('CODEIN IN;', { IN, SYSCODE: 'before' });
    expect([code, files.SYSCODE]).toEqual([completion, completion === 8 ? 'before' : IN]);
    expect(said).toMatch(/IN, card 30: /);
    expect(said).toContain(cause);
  });

  test('COIND lists the codes twice, and warns where there are none', async () => {
    const { obeyed, printed } = await program("COIND F ('#400¬S'); COIND DUMMY;", { F });
    const [mathematics, computing] = [row(5, 'TFA', 12, meanings[2]), row(5, 'TGB', 12, meanings[3])];
    expect(obeyed).toEqual(['COIND 0', 'COIND 4']);
    expect(printed.split('\f').map((page) => page.split('\n').slice(2, -1))).toEqual([
      [mathematics, computing],
      [computing, mathematics],
    ]);
  });
});
