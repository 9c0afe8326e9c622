/** The forms that a network of libraries needs: shared maps, calendars named by number, and 1968's labels and dates. */
import { expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { formatDefinition } from '../../../language/format/format.js';
import { describeTables } from '../../../runtime/printing/describe-tables.js';
import { squeezed } from '../../support/examples.js';
import { answers, libraryFrom, tablesOf } from '../../support/runtime.js';

const definition = `system Network

calendar Van #3 {
  open Mon..Fri
}

calendar Post #21 {
  open Mon..Fri
}

file Stops #1 {
  header {
    key #1 id     : number(3) mnemonic "STOPNBR"
    #10 calendars : number(2) in calendars default 3
    #11 mnemonic  : date optional typed "MMDDY" shown "Y/MM"
  }
}

transaction Echo @1-1 on Stops {
  input id / mnemonic?
  input for 2, 5 mnemonic / id
  output for 5, 7 mnemonic

  try {
    do Greet(id)
  }
  output { id, mnemonic, whole = picture(mnemonic, "YYYY") }
}

steps Greet(id: number) {
  if id = 0 { output { greeting = "Hello", id } }
}
`;

const typed = async (script: string, library?: number) =>
  answers(await libraryFrom(await tablesOf(definition), '1968-04-29'), script, { library });

test('the forms are already in format', async () => {
  expect(await formatDefinition(definition)).toEqual({ text: definition, diagnostics: [] });
});

test.each([
  [1, '4/01029', '4/9/01/1969'],
  [2, '01029/4', '4/9/01/1969'],
  [5, '01029/4', '9/01'],
  [7, '4/01029', '9/01'],
])('library %i has its own maps', async (library, message, answer) => {
  expect(await typed(`@Echo:${message}`, library)).toEqual([answer]);
});

test('a year of one digit is the nearest such year', async () => {
  const rows = await typed('@Echo:1/01024:1/01028:1/01020:1/01023:1/02299');
  expect(rows.slice(0, 4).map((row) => row.slice(-4))).toEqual(['1964', '1968', '1970', '1973']);
  expect(rows[4]).toMatch(/^INVALID mnemonic/);
});

test("'in calendars' allows their numbers alone", async () => {
  expect(await typed('@Stops.add:1/3:2/21:3/4')).toEqual(['1', '2', expect.stringMatching(/^INVALID calendars: 4/)]);
});

test('the tables show mnemonics, and the output map that the steps imply', async () => {
  const lines = squeezed(describeTables(await tablesOf(definition)));
  expect(lines).toContainEqual(expect.stringMatching(/^01 01 id .* STOPNBR$/));
  expect(lines.filter((line) => line.startsWith('all 01 01 Echo output'))).toEqual([
    'all 01 01 Echo output 1 - greeting -',
    'all 01 01 Echo output 2 01 id -',
    'all 01 01 Echo output 3 11 mnemonic -',
    'all 01 01 Echo output 4 - whole -',
  ]);
});

test.each([
  ['input for 2, 5', 'input for 2, 2', 'stated-twice'],
  ['input for 2, 5', 'input for 5 id input for 2, 5', 'stated-twice'],
  ['output for 5, 7', 'output for 5, 5', 'stated-twice'],
  ['number(2) in calendars default 3', 'text in calendars', 'wrong-option'],
  ['number(2) in calendars', 'number(1) in calendars', 'does-not-fit'],
  ['in calendars', 'in calendars bits 4', 'too-few-bits'],
  [/calendar [^}]*}/g, '', 'invalid-option'],
  ['"STOPNBR"', '""', 'invalid-option'],
  ['"MMDDY"', '"MMDDYYY"', 'invalid-picture'],
])('%s as %s is %s', async (from, to, code) => {
  const { diagnostics } = await compileDefinition(definition.replace(from, to));
  expect(diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
});
