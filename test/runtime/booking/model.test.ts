import fc from 'fast-check';
import { expect, test } from 'vitest';
import { join } from 'node:path';
import { compile, open } from '../../../cli/index.js';
import { scratchFolder } from '../../support/environment.js';
import { recordsOf, rowsOf } from '../../support/library.js';
import { clash, expected, plus, type Booked, type Rules } from './model.js';

const start = '2031-03-03';
const weekdays = fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 1 });
const day = fc.integer({ min: -2, max: 45 }).map((days) => plus(start, days));

const rules: fc.Arbitrary<Rules> = fc.record({
  open: fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 4 }),
  ships: fc.oneof(weekdays, fc.constant([1, 2, 3, 4, 5])),
  returns: fc.oneof(weekdays, fc.constant([1, 2, 3, 4, 5])),
  closed: fc.uniqueArray(day, { minLength: 1, maxLength: 4 }),
  lead: fc.nat(2),
  keep: fc.integer({ min: 1, max: 3 }),
  turnaround: fc.nat(2),
  advanceWeeks: fc.integer({ min: 5, max: 7 }),
});

const action = fc.oneof(
  { weight: 5, arbitrary: fc.record({ wanted: day, alternate: fc.option(day, { nil: undefined, freq: 2 }) }) },
  { weight: 1, arbitrary: fc.record({ cancel: fc.nat() }) },
);

function definition(calendar: Rules, within: number, rearrange: boolean): string {
  const named = (days: number[]) => days.map((at) => ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'][at]).join(', ');
  return `system Kit
    calendar Round #9 {
      open ${named(calendar.open)} ships ${named(calendar.ships)} returns ${named(calendar.returns)}
      closed ${calendar.closed.join(', ')}
      lead ${calendar.lead} days keep ${calendar.keep} days turnaround ${calendar.turnaround} days
      advance ${calendar.advanceWeeks} weeks
    }
    file Sets #3 {
      header { key #2 code : text(4)  #20 owned : number(1) }
      detail Hire {
        key #7 ticket : number(5) auto
        #60 copy : number(1)  #61 use : date  #62 from : date  #63 until : date  #64 outcome : Outcome
      }
      io { #80 wanted : date  #81 alternate : date }
      schedule {
        copies = owned, copy = copy, use = use, from = from, until = until, outcome = outcome
        ${rearrange ? 'rearrange' : ''}
      }
    }
    transaction Hire @3-1 on Sets {
      input code / wanted / alternate?
      let set = find Sets[code] else refuse "none"
      let hire = reserve set { } on wanted or alternate within ${within} days using Round else refuse "full"
      output { hire.ticket, hire.copy, hire.use, hire.from, hire.until, hire.outcome }
    }`;
}

test.each([false, true])('bookings and cancellations agree with a model (rearrange: %s)', async (rearrange) => {
  const seen = { booked: 0, refused: 0, moved: 0 };
  const spell = fc.array(action, { minLength: 15, maxLength: 30 });
  const property = fc.asyncProperty(
    rules,
    fc.integer({ min: 1, max: 4 }),
    fc.nat(3),
    fc.tuple(spell, spell),
    async (calendar, copies, within, spells) => {
      const tables = await compile(definition(calendar, within, rearrange));
      const data = join(scratchFolder(), 'data');
      let known: (Booked & { ticket: number })[] = [];
      // The second spell is ten days on, when some bookings are out and cannot move.
      for (const [at, actions] of spells.entries()) {
        const today = plus(start, 10 * at);
        const library = await open(tables, { data, today });
        if (at === 0) await rowsOf(library, 'Sets.add', { code: 'A', owned: copies });
        for (const asked of actions) {
          if ('cancel' in asked) {
            for (const { ticket } of known.splice(asked.cancel % (known.length + 1), 1))
              await rowsOf(library, 'Sets.Hire.delete', { code: 'A', ticket });
            continue;
          }
          const wanted = expected(calendar, known, copies, { ...asked, within, today, rearrange });
          const answer = await library.run('Hire', { code: 'A', ...asked });
          expect(answer).toMatchObject(wanted ? { ok: true, rows: [wanted] } : { error: 'refused', message: 'full' });
          const stored = await recordsOf(library, 'Sets.Hire');
          expect(stored).toHaveLength(known.length + (wanted ? 1 : 0));
          const mayMove = (booking: Booked) => wanted && !('copy' in wanted) && booking.from > today;
          known.forEach((before, place) => {
            expect(stored[place]).toEqual(mayMove(before) ? { ...before, copy: expect.any(Number) } : before);
            if (stored[place].copy !== before.copy) seen.moved++;
          });
          const clashes = stored.filter((a) => stored.some((b) => a !== b && a.copy === b.copy && clash(a, b)));
          expect([...clashes, ...stored.filter(({ copy }) => copy < 1 || copy > copies)]).toEqual([]);
          seen[wanted ? 'booked' : 'refused']++;
          known = stored;
        }
        expect(await library.verify()).toEqual([]);
        await library.close();
      }
    },
  );
  await fc.assert(property, { seed: 1968, numRuns: 30 });
  expect(Math.min(seen.booked, seen.refused)).toBeGreaterThan(100);
  expect(seen.moved > 10).toBe(rearrange);
});
