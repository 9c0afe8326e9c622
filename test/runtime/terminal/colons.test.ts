import { expect, test } from 'vitest';
import { TerminalSession } from '../../../runtime/terminal/session.js';
import { answers, libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';

const tables = await tablesOf(`system S
  file Slots #1 { header { key #1 room : text(8)  #10 ends : text(20)  #11 note : text(9) optional } }
  file Books #2 { header { key #1 id : number(3)  #10 title : text(40)  #11 copies : number(2) optional } }`);

const slots = () => libraryFrom(tables, '2027-01-04');

test.each([
  ['Slots', 'A/11:30'],
  ['Slots', 'A/11:30:'],
  ['Slots', 'A/11:30:45'],
  ['Slots', 'A/11:30/late'],
  ['Slots', '9:05/noon'],
  ['Slots', 'A/http://a.example/b'],
  ['Books', '1/Dune: Messiah'],
  ['Books', '1/Dune: Messiah/2'],
  ['Books', '1/Dune/11:30'],
])('nothing is stored in %s for %s', async (file, line) => {
  const library = await slots();
  const [first, ...rest] = await answers(library, `@${file}.add\n${line}`);
  expect(first).toBe('INVALID A colon ends a message. If it is part of a value, put the value in double quotes');
  expect(new Set(rest)).toEqual(new Set(['INVALID This seems to be the rest of the message before']));
  expect(await rowsOf(library, `${file}.list`)).toEqual([]);
});

test.each([
  ['Slots', 'A/"11:30"', ['A/11:30/']],
  ['Slots', 'A/11:30/12:', ['30/12/', 'A/11/']],
  ['Slots', 'A/noon:B/dusk', ['A/noon/', 'B/dusk/']],
  ['Books', '1/Emma/2:12/Dune', ['1/Emma/2', '12/Dune/']],
  ['Books', '1/"Emma":oops', ['1/Emma/']],
  ['Books', '1/Emma:* a comment', ['1/Emma/']],
])('%s takes %s', async (file, line, stored) => {
  const library = await slots();
  await answers(library, `@${file}.add\n${line}`);
  expect(await answers(library, `@${file}.list::`)).toEqual(stored);
});

test('a message waits for what may be the rest of its value, and for nothing else', async () => {
  const session = new TerminalSession(await slots());
  const fed = async (piece: string): Promise<string[]> => {
    const statuses: string[] = [];
    for await (const batch of session.feed(piece)) statuses.push(...batch.map(({ status }) => status));
    return statuses;
  };
  expect(await fed('@Slots.add:A/noon:')).toEqual(['noted', 'done']);
  expect(await fed('\nB/11:3')).toEqual([]);
  expect(await fed('0\n')).toEqual(['invalid', 'invalid']);
});
