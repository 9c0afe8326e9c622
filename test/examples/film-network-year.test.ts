import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { schoolYear } from '../../bench/film-network.js';
import { verifyLibrary } from '../../runtime/library/verifying.js';
import { runBatch } from '../../runtime/terminal/batch.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import { answers, libraryFrom, rowsOf } from '../support/runtime.js';
import { network, tables } from './film-network-rig.js';

it('books a crowded school year with no clash, and its statistics add up', async () => {
  const { today, files, tape } = schoolYear({ titles: 40, prints: 54, schools: 20, requests: 3000 });
  const library = await libraryFrom(tables, today, files);
  const said = await answers(library, tape, { library: 1 });
  const count = (pattern: RegExp) => said.filter((answer) => pattern.test(answer)).length;
  const [own, regional, state, refused] = [/\)$/, /LIBRARY 101$/, /LIBRARY 120$/, /cannot be had/].map(count);
  expect(own + regional + state + refused).toBe(3000);
  expect(Math.min(own, regional, state, refused)).toBeGreaterThan(50);

  const bookings = await rowsOf(library, 'Titles.Booking.list');
  const printDays = bookings.flatMap(({ library, film, print, shipDay, lastDay }) => {
    const [first, last] = [shipDay, lastDay].map((day) => Date.parse(String(day)) / 86_400_000);
    return Array.from({ length: last - first + 1 }, (_, at) => `${library} ${film} ${print} ${first + at}`);
  });
  expect(bookings).toHaveLength(own + regional + state);
  expect(new Set(printDays).size).toBe(printDays.length);

  const [counted] = (await rowsOf(library, 'Statistics', { library: 1 })) as Record<string, number>[];
  expect(counted.onDay + counted.onAlternate + counted.nearDay + counted.nearAlternate).toBe(own);
  expect(counted).toMatchObject({ regionalMade: regional, stateMade: state });
  expect((await verifyLibrary(library)).faults).toEqual([]);
});

const good = [
  '/3-3-6/4:@17-73:4480/515/520/3',
  '/3-3-6:@17-71:4480/515/2',
  '/3-3-6:@17-11:30516/506',
  '/3-3-6:@17-91:4480/501/601',
  '/3-3-6:@17-98:1125/1/10027/10047/10057',
  '@17-31:"Kites: a/b"/2//300/500/yes/no',
  '@17-32:4480/A-2',
  '@17-95:429/510:@17-99::',
  '@@3:@Customers.change:1-3-3/1-2-3//15:/3-3-6:@17-73:4480/515',
  '@Titles.Booking.add:1/F/4480/520/1///524/429/1-3-3//522/523',
];
const insertions = [...'/:-"*@ 09\n\0é😀\ud800', '', '', '""', '__proto__', '9'.repeat(20), '9999-12-31', '0001-01-01'];

it('answers mutated messages, and commits nothing where all are invalid', async () => {
  const library = await network();
  const commit = vi.spyOn(library.store, 'commit');
  const edit = fc.tuple(fc.nat(70), fc.nat(4), fc.constantFrom(...insertions));
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...good),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (script, edits) => {
        const text = edits.reduce((text, [place, cut, insertion]) => {
          const at = place % text.length;
          return text.slice(0, at) + insertion + text.slice(at + cut);
        }, script);
        commit.mockClear();
        const settings = { library: 1, printer: () => undefined };
        const exchanges = await new TerminalSession(library, settings).send(`${text}\n@17-32\n63446\n`);
        expect(exchanges.pop()?.answer).toEqual(['WOOL TO SWEATER (1)']);
        for (const { status } of exchanges) seen.add(status);
        if (exchanges.every(({ status }) => status === 'invalid' || status === 'noted'))
          expect(commit).not.toHaveBeenCalled();
        const { done, refused, invalid } = await runBatch(library, [text], { ...settings, terminal: () => undefined });
        expect(done + refused + invalid).toBe(exchanges.filter(({ status }) => status !== 'noted').length);
      },
    ),
    { seed: 1968, numRuns: 1500 },
  );
  expect(seen.size).toBe(4);
  expect((await verifyLibrary(library)).faults).toEqual([]);
});
