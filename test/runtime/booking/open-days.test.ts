import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { libraryOf, rowsOf } from '../../support/library.js';
import { plus } from './model.js';
import { stopCluster, stores } from './stores.js';

afterAll(stopCluster);

function definition(clauses: string): string {
  return `system Days
    calendar C #4 { ${clauses} }
    file Closures #1 {
      header { key #1 id : number(6) auto  #10 first : date  #11 last : date optional }
      io { #70 day : date  #71 to : date  #72 n : number(9) }
    }
    file Holidays #2 { header { key #1 day : date } }
    steps ask(day: date, to: date, n: number(9)) {
      output {
        open = day is open using C,
        next = first open from day using C,
        previous = last open until day using calendar 4,
        later = day + n open days using C,
        earlier = day - n open days using C,
        between = count(x in open from day to to using C),
      }
    }
    transaction Ask @1-1 on Closures { input day / to / n  do ask(day, to, n) }
    transaction CloseAndAsk @1-2 on Closures {
      input first / last? / day / to / n
      do ask(day, to, n)
      let closure = add Closures { first, last }
      do ask(day, to, n)
      delete closure
      do ask(day, to, n)
    }`;
}

test('the worked values of other systems', async () => {
  const library = await libraryOf(definition('open Mon..Fri closed 2012-01-01, 2012-12-25, 2012-07-04'));
  const ask = async (day: string, n: number) => (await rowsOf(library, 'Ask', { day, to: day, n }))[0];
  expect((await ask('2012-07-04', 0)).next).toBe('2012-07-05');
  expect((await ask('2012-07-03', 1)).later).toBe('2012-07-05');
  expect((await ask('2012-07-30', 0)).next).toBe('2012-07-30');
  expect((await ask('2012-07-23', 7)).later).toBe('2012-08-01');
});

describe.each(stores)('on $name', ({ open, isMissing }) => {
  test.skipIf(isMissing)('questions agree with a model as closures come and go', async () => {
    const start = '2031-03-03';
    const day = fc.integer({ min: -70, max: 70 }).map((days) => plus(start, days));
    const range = fc.tuple(day, fc.nat(12)).map(([first, more]) => ({ first, last: plus(first, more) }));
    const question = fc.record({ day, to: day, n: fc.nat(30) });
    const round = fc.record({ question, range, kind: fc.constantFrom('range', 'first', 'holiday', 'remove', 'brief') });
    const weekdays = fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 1 });
    const cases = fc.tuple(weekdays, range, range, fc.array(round, { minLength: 20, maxLength: 20 }));

    for (const [week, fixed, except, rounds] of fc.sample(cases, { seed: 13, numRuns: 5 })) {
      const names = week.map((at) => ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'][at]).join(', ');
      const library = await open(
        definition(`open ${names}
          closed ${fixed.first}..${fixed.last}, Closures(first, last) except ${except.first}..${except.last}
          closed Holidays(day)`),
        () => start,
      );
      const closures = new Map<number, { first: string; last: string }>();
      const holidays = new Set<string>();
      const within = (date: string, { first, last }: typeof fixed) => first <= date && date <= last;
      const isOpen = (date: string) =>
        week.includes(new Date(date).getUTCDay()) &&
        !holidays.has(date) &&
        (within(date, except) || ![fixed, ...closures.values()].some((closed) => within(date, closed)));
      const nearest = (date: string, step: number): string => (isOpen(date) ? date : nearest(plus(date, step), step));
      const nth = (date: string, n: number, step: number): string =>
        n === 0 ? date : nth(nearest(plus(date, step), step), n - 1, step);
      const expected = ({ day, to, n }: { day: string; to: string; n: number }) => ({
        open: isOpen(day),
        next: nearest(day, 1),
        previous: nearest(day, -1),
        later: nth(day, n, 1),
        earlier: nth(day, n, -1),
        between: Array.from({ length: 141 }, (_, at) => plus(day, at)).filter((x) => x <= to && isOpen(x)).length,
      });

      for (const { question, range, kind } of rounds) {
        const [oldest] = closures.keys();
        if (kind === 'brief') {
          const without = expected(question);
          closures.set(0, range);
          const during = expected(question);
          closures.delete(0);
          const [answer] = await library.run(['CloseAndAsk', { ...question, ...range }]);
          expect(answer.rows).toEqual([without, during, without]);
          continue;
        }
        const writes: Record<string, [string, object]> = {
          range: ['Closures.add', range],
          first: ['Closures.add', { first: range.first }],
          holiday: ['Holidays.add', { day: range.first }],
          remove: ['Closures.delete', { id: oldest }],
        };
        // The two are sent together, and so share one commit.
        const [written, asked] = await library.run(writes[kind], ['Ask', question]);
        if (kind === 'holiday') holidays.add(range.first);
        else if (kind === 'remove') closures.delete(oldest);
        else closures.set(written.rows[0].id, kind === 'range' ? range : { first: range.first, last: range.first });
        expect(asked.rows).toEqual([expected(question)]);
      }
    }
  });
});

test.each([
  ['open 2020-01-01', { day: '2027-01-04', to: '2027-01-04', n: 0 }, 'C has no open day in the year from 2027-01-04'],
  ['open Mon', { day: '2027-01-04', to: '2027-01-04', n: 999_999_999 }, 'At most 36600 open days can be counted'],
  ['open Mon', { day: '2027-01-04', to: '9999-12-31', n: 0 }, 'Open days can be listed over 36600 days at most'],
  ['open Mon', { day: '9999-12-31', to: '9999-12-31', n: 0 }, 'only the days of the years 1 to 9999'],
])('%s refuses %j', async (clauses, inputs, message) => {
  const library = await libraryOf(definition(clauses));
  expect(await library.run('Ask', inputs)).toMatchObject({ message: expect.stringContaining(message) });
});

test('`reserve` and `free` count open days, and see a closure', async () => {
  const library = await libraryOf(`system Van
    calendar C #1 { open Mon..Fri  closed Closures(day)  lead 2 open days  turnaround 1 open day }
    file Closures #1 { header { key #1 day : date } }
    file Sets #2 {
      header { key #1 id : number(2)  #10 copies : number(1) }
      detail Hire { key #6 ref : number(4) auto  #50 copy : number(1)  #51 from : date  #52 until : date }
      io { #70 day : date }
      schedule { copies = copies, copy = copy, from = from, until = until }
    }
    transaction Hire @2-1 on Sets {
      input id / day
      let set = find Sets[id] else refuse "none"
      for days in free set from day - 1 to day using C { output { days.first } }
      let hire = reserve set on day using C else refuse "full"
      output { hire.from, hire.until }
    }`);
  await rowsOf(library, 'Sets.add', { id: 1, copies: 1 });
  await rowsOf(library, 'Closures.add', { day: '2027-01-14' });
  expect(await library.run('Hire', { id: 1, day: '2027-01-14' })).toMatchObject({ message: 'full' });
  expect(await rowsOf(library, 'Hire', { id: 1, day: '2027-01-15' })).toEqual([
    { first: '2027-01-15' },
    { from: '2027-01-12', until: '2027-01-18' },
  ]);
});

test.each([
  ['open Mon..Fri, 2027-02-17 closed 2027-02-15..2027-02-19', ['stays-closed']],
  ['open Mon..Fri, 2027-02-17 closed 2027-02-15..2027-02-19 except 2027-02-17', []],
  ['open 2027-02-01..2027-02-28 closed 2027-02-15', []],
  ['open Mon..Fri except 2027-02-17', ['wrong-option']],
  ['open Mon closed Closures(id)', ['wrong-field']],
  ['open Mon closed Closures(last, first)', ['wrong-field']],
  ['open Mon closed Closures(frist)', ['unknown-field']],
  ['open Closures(first)', ['wrong-days']],
  ['open Mon lead 2 open weeks', ['wrong-days']],
])('%s gives %j', async (clauses, codes) => {
  const { diagnostics } = await compileDefinition(definition(clauses));
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});
