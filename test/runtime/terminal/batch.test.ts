import { expect, it, vi } from 'vitest';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import type { OpenLibrary } from '../../../runtime/library/open-library.js';
import { runBatch } from '../../../runtime/terminal/batch.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';
import { notesText } from './rig.js';

const tables = await tablesOf(notesText);
const notes = () => libraryFrom(tables, '2027-01-04');

async function batch(library: OpenLibrary, deck: string, output = { terminal: '', printer: '' }) {
  const summary = await runBatch(library, [deck], {
    library: 1,
    terminal: (text) => void (output.terminal += text),
    printer: (text) => void (output.printer += text),
  });
  return { ...output, summary };
}

it('runs a deck in the order of its codes and keys, and sorts the answers into reports', async () => {
  const deck = `@5-9::
@5-4
300/third
20/second
x/bad
3/first
20/again
@5-3
/1-24-7:2:1
/1-23-6:9
/1-23-5:8
END/
4/late`;
  const { terminal, summary } = await batch(await notes(), deck);
  expect(terminal).toBe(`Not run
     5  x/bad: INVALID id: "x" is not a number
    11  /1-23-5: INVALID digit: 5 is the wrong check digit
    11  8: INVALID room: send the customer first, as /floor-room-digit/desk?
  3 invalid

@5-3 Where
  /1-23-6
    10  9: 1/23//9
  /1-24-7
     9  1: 1/24//1
     9  2: 1/24//2
  3 done

@5-4 Keep
     6  3/first: 0
     4  20/second: 1
     7  20/again: REFUSED Notes 20 is already there
     3  300/third: 2
  3 done, 1 refused

@5-9 All
     1  : 3/first
          20/second
          300/third
  1 done

In all: 7 done, 1 refused, 3 invalid
`);
  expect(summary).toEqual({ done: 7, refused: 1, invalid: 3, unreadLine: 13 });
});

it('orders maintenance so that each step finds what it needs', async () => {
  const library = await notes();
  const deck = '@Notes.delete:1:@Notes.Line.delete:1/1:@Notes.change:2/new:@Notes.Line.add:1/1:@Notes.add:2/old:1/one';
  expect((await batch(library, deck)).summary).toMatchObject({ done: 6, refused: 0 });
  expect(await rowsOf(library, 'All')).toEqual([{ id: 2, words: 'new' }]);
});

it('makes separate reports for the printer', async () => {
  const { terminal, printer } = await batch(await notes(), '@5-1:one:@@2:two:@@3:three');
  expect(terminal).toBe('@5-1 Say\n     1  one: one//\n     1  three: three//\n  2 done\n\nIn all: 3 done\n');
  expect(printer).toBe('@5-1 Say\n     1  two: two//\n     1  three: three//\n  2 done\n\n');
});

it('says so when the deck is empty', async () => {
  expect((await batch(await notes(), '* nothing\n')).terminal).toBe('In all: no messages\n');
});

const backwards = `@Notes.add\n${Array.from({ length: 2500 }, (_, at) => `${2500 - at}/é${at}`).join('\n')}`;

it('gives the same reports when the deck does not fit its memory', async () => {
  const cramped = await openInMemory(tables, { today: () => 0, memoryBytes: 8192 });
  const { terminal } = await batch(cramped, backwards);
  await cramped.close();
  expect(terminal).toContain('@Notes.add\n  2501  1/é2499: 1\n  2500  2/é2498: 2\n');
  expect(terminal).toBe((await batch(await notes(), backwards)).terminal);
});

it('reports what was stored before the store failed', async () => {
  const library = await notes();
  const commit = library.store.commit.bind(library.store);
  vi.spyOn(library.store, 'commit').mockImplementationOnce(commit).mockRejectedValue(new Error('the disk is full'));
  const output = { terminal: '', printer: '' };
  await expect(batch(library, backwards, output)).rejects.toThrow('the disk is full');
  expect(output.terminal).toMatch(/In all: 1000 done\n$/);
  expect(await rowsOf(library, 'All')).toHaveLength(1000);
});
