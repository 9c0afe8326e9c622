import { describe, expect, test } from 'vitest';
import { compileDefinition, compileWithScenarios } from '../../../language/compiler/compile.js';
import { formatDefinition } from '../../../language/format/format.js';
import { runScenario } from '../../../runtime/scenarios/run-scenario.js';

const rules = `system Shelf

file Readers #1 {
  header {
    key #1 card : number(7) auto
    #10 name    : text(20)
    #11 likes   : text(20) repeated
    #12 phone   : text(20) optional
    #13 owes    : money default 0
    #14 kind    : code { A "adult" C "child" } default "A"
  }
  detail Loan {
    key #6 barcode : text(8)
    #50 due        : date
  }
  io {
    #70 library : number(3)
  }
}

transaction Lend @1-1 on Readers {
  given library
  input card / barcode
  let reader = find Readers[card] else refuse "No reader {card}"
  let loan = add reader.Loan { barcode, due = today + 14 }
  output { reader.name, loan.due, library }
  output { owes = reader.owes + 0.50 }
  print Slip
}

transaction Quiet @1-2 on Readers {
  stop
}

report Slip of Readers.Loan {
  line { at 1 barcode at 20 "is due on {due}" }
}

setup Club {
  on 2027-01-04
  run Readers.add { name = "Book club", likes = ["verse", "maps"], phone = "123" }
}
`;

/** Each failure as the text that it marks, and its message. */
async function failuresOf(lines: string) {
  const text = `${rules}\nscenario "S" {\n  do Club\n  ${lines}\n}\n`;
  const { tables, scenarios, diagnostics } = await compileWithScenarios(text);
  expect(diagnostics).toEqual([]);
  const failures = await runScenario(tables!, scenarios[0]);
  return failures.map(({ span, message }) => [
    text.split('\n')[span.line - 1].slice(span.column - 1, span.endColumn - 1),
    message,
  ]);
}

const lend = 'run Lend { library = 3, card = 1, barcode = "B1" }';

test.each([
  `${lend} gives { name = "Book club", due = 2027-01-18, library = 3 }, { owes = 0.5, due = absent }`,
  `on 2027-12-25 ${lend} gives { due = 2028-01-08 }, {} prints "B1 is due", "2028-01-08"`,
  `${lend} gives { due = today + 2 * 7 }, { owes = 1 / 2 }`,
  `${lend} run Readers.Loan.list gives { card = 1, barcode = "B1" } ${lend} refused`,
  'run Lend { library = 3, card = 2, barcode = "B1" } refused "No reader 2"',
  'run Lend { card = 1 } refused "a value is needed"',
  'run Quiet gives nothing',
  'run Readers.show { card = 1 } gives { likes = ["verse", "maps"], kind = "A", owes = 0 }',
  'run Readers.add { name = "N", likes = "a|b" } gives { card = 2 } expect length((find Readers[2]).likes) = 1',
  'run Readers.change { card = 1, phone = absent, likes = "maps" } run Readers.list gives { phone = absent, likes = "maps" }',
  'run Readers.change { card = 1, owes = 100 } run Readers.list gives { owes = 100 }',
  'run Readers.change { card = 1, owes = 0.125 } refused "2 decimal places"',
  'run Readers.delete { card = (find last one in Readers).card } expect find Readers[1] is absent',
])('passes: %s', async (lines) => {
  expect(await failuresOf(lines)).toEqual([]);
});

test.each([
  [
    `${lend} gives { due = 2027-01-19 }, {}`,
    'due = 2027-01-19',
    'Row 1 of Lend gave due = 2027-01-18, but it should be 2027-01-19.',
  ],
  [`${lend} gives {}, { owes = 5.00 }`, 'owes = 5.00', 'Row 2 of Lend gave owes = 0.50, but it should be 5.00.'],
  [
    `${lend} gives {}, { name = "X" }`,
    'name = "X"',
    'Row 2 of Lend gave no name, but it should be "X". It gave:\n  { owes = 0.50 }',
  ],
  [
    `${lend} prints "overdue"`,
    '"overdue"',
    'Lend did not print "overdue". It printed:\n  B1                 is due on 2027-01-18',
  ],
  ['run Quiet gives {}', 'gives', 'Quiet gave nothing, but it should give 1 row.'],
  [
    'run Readers.add { name = "N" } gives nothing',
    'gives',
    'Readers.add gave 1 row, but it should give nothing. It gave:\n  { card = 2 }',
  ],
  ['run Quiet refused', 'refused', 'Quiet succeeded, but it should have been refused.'],
  [
    lend.replace('card = 1', 'card = 9'),
    'run Lend',
    'Lend was refused with "No reader 9", but it should have succeeded.',
  ],
  [
    `${lend.replace('card = 1', 'card = 9')} refused "owes"`,
    '"owes"',
    'Lend was refused with "No reader 9", which does not say "owes".',
  ],
  [
    'run Readers.list gives { likes = "verse" }',
    'likes = "verse"',
    'Readers.list gave likes = ["verse", "maps"], but it should be ["verse"].',
  ],
  [
    'run Readers.list gives { phone = absent }',
    'phone = absent',
    'Readers.list gave phone = "123", but it should be absent.',
  ],
  [
    'expect true and count(one in Readers) > 1',
    'count(one in Readers) > 1',
    'This does not hold: count(one in Readers) is 1.',
  ],
  [
    'expect (find Readers[7]).owes = 0 expect false',
    '(find Readers[7]).owes = 0',
    'This does not hold: (find Readers[7]).owes is absent.',
  ],
])('fails: %s', async (lines, marked, message) => {
  expect(await failuresOf(lines)).toEqual([[marked, message]]);
});

test('`on … at` sets the time that transactions see', async () => {
  const { tables, scenarios, diagnostics } = await compileWithScenarios(`system S
    file Visits #1 { header { key #1 came : datetime } io { #70 stay : time } }
    transaction Come @1-1 on Visits { input stay add Visits { came = now } output { came = now, stay } }
    scenario "S" {
      on 2027-01-04 at 09:30
      run Come { stay = 01:15 } gives { came = datetime(2027-01-04, 09:30), stay = 01:15 }
      expect time(now) = 09:30
      on 2027-01-05
      run Come { stay = 01:15 } gives { came = now + 1 }
    }`);
  expect(diagnostics).toEqual([]);
  expect(await runScenario(tables!, scenarios[0])).toMatchObject([
    { message: 'Come gave came = datetime(2027-01-05, 00:00), but it should be datetime(2027-01-05, 00:01).' },
  ]);
});

test('a failure in a setup says which line ran it', async () => {
  const text = `${rules}setup Bad { expect false }\nscenario "S" { do Bad }`;
  const { tables, scenarios } = await compileWithScenarios(text);
  const lastLine = text.split('\n').length;
  expect(await runScenario(tables!, scenarios[0])).toMatchObject([
    { span: { line: lastLine - 1 }, message: expect.stringContaining(`setup Bad, which line ${lastLine} runs`) },
  ]);
});

test('each scenario starts with an empty store, on a fixed day', async () => {
  const lines = 'expect today = 2001-01-01 do Club expect count(one in Readers) = 1';
  const { tables, scenarios } = await compileWithScenarios(
    `${rules}scenario "A" { ${lines} } scenario "B" { ${lines} }`,
  );
  for (const scenario of scenarios) expect(await runScenario(tables!, scenario)).toEqual([]);
  expect(scenarios).toHaveLength(2);
});

describe('the language', () => {
  test('scenarios leave the tables as they are', async () => {
    const without = await compileDefinition(rules.slice(0, rules.indexOf('setup')));
    const text = `${rules}scenario "S" { ${lend} expect sum(one.owes / 3 for one in Readers) = 0 }`;
    expect(without.tables).toBeDefined();
    expect(JSON.stringify((await compileDefinition(text)).tables)).toBe(JSON.stringify(without.tables));
  });

  test('the new words may still be names', async () => {
    const { diagnostics } = await compileDefinition(`system S
      file scenario #1 { header { key #1 setup : date #10 label : text #11 known : text label "Known" #12 gives : text } }
      transaction run @1-1 on scenario { input setup / label / gives let expect = setup output { label, expect, gives } }
      scenario "S" { run run { setup = today, label = "a", gives = "b" } gives { expect = today, gives = "b" } }`);
    expect(diagnostics).toEqual([]);
  });

  test('is formatted', () => {
    const typed = 'system S\nscenario "S"{on 2027-01-04\nrun A . add{a=[1,2],b=absent}\ngives{a=-1},{}\ndo B}';
    expect(formatDefinition(typed)).toMatchObject({
      text: 'system S\n\nscenario "S" {\n  on 2027-01-04\n  run A.add { a = [1, 2], b = absent }\n    gives { a = -1 }, {}\n  do B\n}\n',
    });
  });
});
