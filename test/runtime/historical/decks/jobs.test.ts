/** Whole jobs: job cards, the command language and READ. */
import { describe, expect, test } from 'vitest';
import { MemoryDisk } from '../../../../runtime/storage/memory-disk.js';
import { filled, lines, numbers, program, row, run } from './support.js';
import * as thesis from './thesis-jobs.js';

const main = { DUL01LBK: thesis.mainFile };

describe('the jobs of the thesis', () => {
  test('7.5 A prints a course catalogue', async () => {
    const { code, lines, files } = await run(thesis.catalogueJob, main);
    expect([code, files]).toEqual([0, main]);
    expect(lines).toEqual([
      ...[row(20, 'ECONOMICS - HONOURS(3RD YEAR)', 95, 'SBD'), ''],
      ...[row(7, 'COASE R.H.', 30, 'NATURE OF THE FIRM'), ''],
      row(1, 'B', 7, 'IVERSON K.E.', 30, 'PROGRAMMING LANGUAGE'),
      ...[`\f${row(20, 'COMPUTING - PROGRAMMING', 95, 'TGB')}`, ''],
      row(1, 'B', 7, 'IVERSON K.E.', 30, 'PROGRAMMING LANGUAGE'),
    ]);
  });

  test('7.5 B copies a data set to another volume, where a later job finds it', async () => {
    const { code, files } = await run(thesis.backUpJob, { DUL02SBK: thesis.mainFile });
    expect([code, files]).toEqual([0, { DUL02SBK: thesis.mainFile, 'UNE110/DUL02SBK': thesis.mainFile }]);
    const later = await run('PROG; CDLIST B; END;\n//G.B DD DSN=DUL02SBK,VOL=SER=UNE110,DISP=SHR', {
      ...files,
      DUL02SBK: '',
    });
    expect(later.printed).toBe(thesis.mainFile);
    expect((await run(thesis.backUpJob, files)).said).toMatch(/^job, card 9: SBK2 is to be NEW, but .* exists/);
  });

  test('7.5 C updates the main file', async () => {
    const { code, obeyed, files, said, lines } = await run(thesis.updatingJob, main);
    expect([code, obeyed, lines.length]).toEqual([4, ['FINPUT 4', 'SORT 0', 'UPDATE 0'], 5]);
    expect(said).toContain('job, card 16 (card 1 of INDATA): item left out: #300 "V" is not one of ABCDEF');
    const amended = thesis.mainFile
      .replace('#401 TGB', '#401 EAF')
      .replace('#300 A', '#300 E')
      .replace('NATURE OF THE FIRM', 'EVOLUTION AND ETHICS(ROMANES LECTURE)');
    expect(filled(files.DUL01LBK)).toEqual(filled(amended));
  });

  const slips = [
    lines(
      ...[row(6, 'COMPASS BOOKS', 95, 'COM'), '', row(10, 'DURHAM UNIVERSITY LIBRARY'), ''],
      row(12, 'D2592', 36, '7/12/70'),
      row(21, 'RADCLIFFE REPORT'),
      row(21, 'H.M.S.O.  1959', 72, '50P'),
    ),
    lines(
      ...[row(6, 'PELAW BOOKSHOP', 95, 'PEL'), '', row(10, 'DURHAM UNIVERSITY LIBRARY'), ''],
      row(12, 'D2573', 36, '7/12/70'),
      row(17, 'HICKS J.R.'),
      row(21, 'VALUE AND CAPITAL'),
      row(21, 'OXFORD  1946', 72, '£2.10.6'),
    ),
  ];

  test('9.3 prints the orders, and then marks their items', async () => {
    const { code, printed, files } = await run(thesis.orderingJob, main);
    expect([code, printed.split('\f').slice(1, 3)]).toEqual([0, slips]);
    expect(filled(files.DUL01LBK)).toEqual(filled(thesis.mainFile.replaceAll('#300 A£', '#201 7/12/1970£ #300 C£')));
  });

  test('9.3 marks nothing if the orders are not printed', async () => {
    const { code, obeyed, files } = await run(thesis.orderingJob.replace('72,#302', '72,#303'), main);
    expect([code, obeyed.at(-1), files]).toEqual([8, 'PRINT 8', main]);
  });

  test('9.4 stores the program and its print control, for another job to use', async () => {
    const { files } = await run(
      `STORE PROGRAM; IMAGE IN1 72 PROGFB ON; IMAGE IN2 72 PRINTFB ON; END;
//G.PROGFB DD DSN=DUL01ORP,DISP=(NEW,KEEP)
//G.PRINTFB DD DSN=DUL01ORQ,DISP=(NEW,KEEP)
//G.IN1 DD *\n${thesis.orderProgram}/*\n//G.IN2 DD *\n${thesis.orderControl}/*`,
      main,
    );
    const job = `//M.SYSIN DD DSN=DUL01ORP,DISP=SHR\n//G.CONTROL DD DSN=DUL01ORQ,DISP=SHR\n${thesis.orderFiles}`;
    const { code, printed } = await run(job, files);
    expect([code, printed.split('\f').slice(1, 3)]).toEqual([0, slips]);
  });

  test('9.6 stores a printout, and runs off copies', async () => {
    const stored = await run(
      thesis.catalogueJob.replace('//G.WORK2 DD', '//G.SYSPRINT DD DSN=PRT,DISP=(NEW,KEEP)\n$&'),
      main,
    );
    const { printed: once } = await run(thesis.catalogueJob, main);
    expect([stored.printed, stored.files.PRT]).toEqual(['', once]);
    const copy = (number: number) => `START OF COPY ${number}\n\f${once}\fEND OF COPY ${number}\n`;
    expect((await program('RUNOFF PRT 2;', { PRT: once })).printed).toBe(`${copy(1)}\f${copy(2)}`);
  });
});

describe('programs', () => {
  const files = { A: 'a\n', B: 'b\n' };

  test.each([
    ...['X = 4', 'X¬=0', 'X ~ 0', 'X^=0', 'X!=0', 'X<6', 'X>0', 'X<=4', 'X>=4', 'X¬<4', 'X¬>4', 'Y = 0'].map((each) => [
      each,
      true,
    ]),
    ...['X = 0', 'X¬=4', 'X<4', 'X>4', 'X<=3', 'X>=5', 'X¬<5', 'X¬>3', 'X = Y', '8 = 9'].map((each) => [each, false]),
  ])('IF %s is %s', async (condition, holds) => {
    const { printed } = await program(`X CHKSRT DUMMY SEQ100;\nIF ${condition};\nCDLIST A;\nY CDLIST B;`, files);
    expect(printed).toBe(holds ? 'a\n\fb\n' : 'b\n');
  });

  test('a run of IFs shares one dependent statement, and digits that are a label mean that command', async () => {
    const commands = (limit: number) => `1 CHKSRT DUMMY SEQ100; IF 1 < ${limit}; IF 2 = 2; CDLIST A; CDLIST B;`;
    expect((await program(commands(8), files)).printed).toBe('a\n\fb\n');
    expect((await program(commands(3), files)).printed).toBe('b\n');
  });

  test('a label may be READ or the name of a command, and case does not count', async () => {
    const job = 'sort prog;\ngoto read;\nPRINT cdlist a;\nREAD cdlist b;\nGOTO END;\nCDLIST A;\nEND END;\n//B DD *\nb';
    expect(await run(job)).toMatchObject({ code: 0, printed: 'b\n' });
  });

  test('an endless GOTO is stopped', async () => {
    const { code, said, obeyed } = await program('AGAIN CDLIST A;\nGOTO AGAIN;', files);
    expect([code, obeyed.length]).toEqual([8, 1001]);
    expect(said).toContain('job, card 4: the job is stopped, as GOTO has led back 1000 times');
  });

  test('READ takes each statement its data from a new card of CONTROL, among print control', async () => {
    const CONTROL = lines('80; OFF; /* THE CODES */', "'B J'; UNREAD", 'LIST NEW; #100; END;', '0; UNREAD', 'FILE A;');
    const { code, printed } = await program(
      "C FINPUT IN READ READ NEW READ '' '' '';\nPRINT CONTROL 72;\nIF C > READ;\nGOTO C;\nCDLIST READ;",
      { ...files, CONTROL, IN: '#100 D0001£ #102 J£ *' },
    );
    expect([code, printed]).toEqual([0, 'D0001\n\fa\n']);
  });

  test('faulty data for READ gets the assumptions of figure 7.2, and none at all is an error', async () => {
    const { obeyed, said } = await program('UPDATE READ DUMMY OUT READ;\nCDLIST READ;', { CONTROL: 'LBK;\nYES;' });
    expect(obeyed).toEqual(['UPDATE 4', 'CDLIST 8']);
    expect(said).toMatch(/CONTROL, card 1: .* DUMMY is assumed\n.*CONTROL, card 2: .* OFF is assumed/);
  });

  test("chapter 10's pseudo-files pass items on, and have one writer", async () => {
    const commands =
      "FINPUT IN 80 OFF @A BJPX '' ABCDEF ' ';\nSORT @A @B SEQ100;\nUPDATE DUMMY @B OUT OFF;\nSORT @A @B SEQ601;";
    const scratch = { create: () => expect.unreachable('a pseudo-file on the disk') };
    const { obeyed, files } = await program(commands, { IN: '#100 D0002£ * #100 D0001£ *' }, { scratch });
    expect([obeyed.at(-1), numbers(files.OUT)]).toEqual(['SORT 8', ['D0001', 'D0002']]);
  });

  test.each([
    ['SROT A B SEQ100;', '"SROT A" names no command'],
    ['SORT A SEQ100;', 'SORT takes 3 parameters, not 2'],
    ['SORT A B READ;', '"READ" is not a sequence'],
    ['CDLIST A CDLIST B;', 'Is a ; or a quote missing?'],
    ['CDLIST TOOLONG1;', 'is not a file name'],
    ['UPDATE A B A YES;', 'is not ON or OFF'],
    ['PRINT A SEVENTY;', 'is not a whole number'],
    ["SORT A B ('#300=A') SEQ100;", 'cannot have a selection'],
    ['TOOLONG CDLIST A;', 'is not a label'],
    ['L CDLIST A; L CDLIST B;', 'an earlier statement has the label L'],
    ['GOTO NONE;', 'no statement has the label "NONE"'],
    ['G GOTO G; IF G = 0; CDLIST A;', 'has no completion code'],
    ['IF 1 = 1;', 'IF needs a command or a GOTO'],
    ['IF 1 IS 1; CDLIST A;', 'is not a comparison'],
    ['END;', 'one END statement'],
    ['PROGRAM;', 'one PROGRAM statement'],
    ["FCOPY A '#300=A B;", 'a quote opens here'],
  ])('%s stops the job before it starts', async (statement, cause) => {
    const { code, obeyed, said } = await program(`CDLIST A;\n${statement}`, files);
    expect([code, obeyed]).toEqual([8, []]);
    expect(said.split('\n')[0]).toMatch(/^job, card 4: /);
    expect(said.split('\n')[0]).toContain(cause);
  });

  test.each(['PRINT A 81;', 'RUNOFF A 1001;', 'CDLIST DUMMY;', 'IMAGE A 80 A OFF;'])(
    '%s fails, and the job goes on',
    async (command) => expect((await program(`${command} CDLIST B;`, files)).obeyed.join()).toMatch(/^\w+ 8,CDLIST 0$/),
  );
});

describe('job cards', () => {
  const copy = (...cards: string[]) =>
    run(lines('PROG; IMAGE IN 80 OUT OFF; END;', '//G.IN DD *', 'new', '/*', ...cards), { X: 'old\n' });

  test.each([
    ['DSN=X,DISP=OLD', 0, { X: 'new\n' }],
    ['DSNAME=X,DISP=MOD  A COMMENT', 0, { X: 'old\nnew\n' }],
    ['DSN=X,DISP=SHR', 8, { X: 'old\n' }],
    ['DSN=X,DISP=(OLD,DELETE)', 0, {}],
    ['DSN=X,DISP=(SHR,DELETE)', 8, { X: 'old\n' }],
    ['DSN=LIB(Y)', 0, { X: 'old\n', 'LIB(Y)': 'new\n' }],
    ['DSN=X,DISP=(NEW,DELETE)', 0, { X: 'old\n' }],
    ['DSN=&&X', 0, { X: 'old\n' }],
    ['DUMMY', 0, { X: 'old\n' }],
    ['*', 8, { X: 'old\n' }],
  ])('DD %s', async (operands, completion, after) => {
    const { code, files } = await copy(`//G.OUT DD ${operands}`);
    expect([code, files]).toEqual([completion, after]);
  });

  test('SYSOUT=B punches on the output, and numbered cards and comments are understood', async () => {
    const { printed } = await copy('//* THE PUNCH', row(1, '//G.OUT DD SYSOUT=B', 73, '00000050'));
    expect(printed).toBe('new\n');
  });

  test.each([
    ['//G.OUT DD DSN=../X', 'cannot name a data set'],
    ['//G.OUT DD DSN=MANIFEST', "Carrel's own store"],
    ['//G.OUT DD DNS=X', 'is not a DD parameter'],
    ['//G.OUT DD DSN=X,DISP=GONE', 'DISP is OLD'],
    ['//G.OUT DD DSN=X,DISP=(NEW,KEEP)', 'is to be NEW'],
    ['//G.OUT DD DSN=X,DISP=(OLD', 'brackets'],
    ['//G.OUT DD DSN=X,', 'does not continue'],
    ['//G.IN DD DUMMY', 'IN was defined on card 2'],
    ['#100 D0001£ *', 'is not a JOB, EXEC or DD card'],
  ])('%s stops the job before it starts', async (card, cause) => {
    const { code, said, files } = await copy(card);
    expect([code, files]).toEqual([8, { X: 'old\n' }]);
    expect(said).toMatch(/^job, card 5: [^\n]*$/);
    expect(said).toContain(cause);
  });

  test('a code page is found from the £ signs, and `encoding` spares what is in UTF-8', async () => {
    const job = 'PROG; MERGE A B OUT SEQ100; END;\n//A DD DSN=A\n//B DD DSN=B\n//OUT DD SYSOUT=B';
    const [A, B] = ['#100 A0001£ #701 É£ *\n', '#100 B0001£ #701 CAFÉ£ *\n'];
    for (const encoding of [undefined, 'windows-1252']) {
      const disk = new MemoryDisk(Object.entries({ A: Buffer.from(A), B: Buffer.from(B, 'latin1') }));
      const { printed, said } = await run(job, {}, { disk, encoding });
      expect([printed, said.includes('B: read as windows-1252')]).toEqual([A + B, !encoding]);
    }
  });

  test('a job with no program is refused', async () => {
    expect(await run('')).toMatchObject({ code: 8, said: expect.stringContaining('there is no program') });
  });

  test('while a job holds the folder, another may read but not write', async () => {
    const disk = new MemoryDisk([['DUL01LBK', Buffer.from(thesis.mainFile)]]);
    await disk.folder('.decks').lock();
    expect(await run(thesis.updatingJob, {}, { disk })).toMatchObject({ code: 8, obeyed: [] });
    expect((await run(thesis.catalogueJob, {}, { disk })).code).toBe(0);
  });
});
