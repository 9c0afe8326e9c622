import { expect, it } from 'vitest';
import { completionsFor, helpFor, hintFor, promptFor } from '../../../runtime/terminal/help.js';
import { TerminalSession } from '../../../runtime/terminal/session.js';
import { libraryFrom, tablesOf } from '../../support/runtime.js';
import { notesText } from './rig.js';

const tables = await tablesOf(notesText);

async function after(text: string, library = 1) {
  const session = new TerminalSession(await libraryFrom(tables, '2027-01-04'), { library });
  await session.send(text);
  return session.transmission;
}

it('prompts with the transaction and the customer in force', async () => {
  expect(promptFor(await after(''))).toBe('Notes> ');
  expect(promptFor(await after('@5-3:/1-23-6'))).toBe('Where /1-23-6> ');
  expect(hintFor(await after('@5-1', 2))).toBe('Type colour?/words');
  expect(hintFor(await after('@5-9'))).toBe('It takes no fields: type : to run it');
});

it.each([
  ['@s', 's', ['Say', 'Span']],
  ['one:@5-1', '5-1', ['5-1', '5-10']],
  ['?Notes.Line.d', 'Notes.Line.d', ['Notes.Line.delete']],
  ['@@', '@@', ['@@1', '@@2', '@@3']],
  ['"a/b"//', '', ['R', 'G']],
  ['hello//g', 'g', ['G']],
  ['hello', 'hello', []],
  ['a/b/c/d/', '', []],
  ['EN', 'EN', ['END/']],
])('completes %s', async (line, word, choices) => {
  expect(completionsFor(await after('@5-1'), line)).toEqual({ word, choices });
});

it('explains the chosen transaction, another, or all of them', async () => {
  const transmission = await after('@5-1');
  expect(helpFor(transmission, '?')).toBe(`@5-1 Say
Says back what it was given.
words/due?/colour?
  words   text
  due     a date as YYYY-MM-DD, optional
  colour  R (red) or G (green), optional
`);
  expect(helpFor(transmission, '? @5-3')).toContain(
    'Send the customer first: /floor-room-digit/desk?\nid\n  id  0 to 9999',
  );
  expect(helpFor(transmission, '??')).toMatch(/@5-2 Span +first\?-last\?-id\?\n/);
  expect(helpFor(transmission, '?Shout')).toBe('There is no transaction "Shout". ?? lists them.\n');
  expect(helpFor(transmission, 'why?')).toBeUndefined();
});
