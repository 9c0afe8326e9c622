/** Chosen ranges, hours, and the roles `out` and `pinned`, case by case. Today is Monday 4 January 2027. */
import { afterAll, describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { importInputs } from '../../../runtime/library/importing.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { hasPostgres } from '../../support/postgres.js';
import { newDatabase, openOn, stopCluster } from './stores.js';

afterAll(stopCluster);

function definition(type: string, clauses: string, rearrange = 'rearrange'): string {
  return `system Centre
    calendar C #1 { open Mon..Sat  closed 2027-01-18  closed Closures(first, last)  ${clauses} }
    file Closures #1 { header { key #1 first : date  #10 last : date } }
    file People #2 { header { key #1 card : number(3) } }
    file Gear #3 {
      header { key #1 id : number(1)  #10 units : number(1) }
      detail Hire {
        key #6 ref : number(5) auto
        #50 unit : number(1)  #51 first : ${type}  #52 last : ${type}  #53 away : flag  #54 named : flag
        #55 card : number(3) optional references People
      }
      schedule { copies = units, copy = unit, from = first, until = last, out = away, pinned = named ${rearrange} }
    }
    transaction Hire @3-1 on Gear {
      input id / first / last / unit? / away? / card?
      let gear = find Gear[id] else refuse "none"
      let hire = reserve gear { unit, away, card } from first to last using C
        else refuse "{whyNot}{if fullyBooked then "!" else ""}"
      output { hire.unit, hire.last }
    }
    transaction Free @3-2 on Gear {
      input id / first / last
      let gear = find Gear[id] else refuse "none"
      for range in free gear from first to last using C { output { range.first, range.last } }
    }`;
}

async function centre(text: string, units: number, now = '2027-01-04') {
  const clock = { now };
  const { library, run } = await openOn(undefined, text, () => clock.now);
  await run(['Gear.add', { id: 1, units }], ['People.add', { card: 7 }]);
  const ask = async (name: string, inputs: object) => {
    const [answer] = await run([name, { id: 1, ...inputs }]);
    return answer.ok ? answer.rows : answer.message;
  };
  const range = (first: string, last: string) => ({ first: `2027-${first}`, last: `2027-${last}` });
  return {
    library,
    run,
    clock,
    ask,
    /** The unit, or why there is none. */
    async hire(first: string, last: string, more = {}) {
      const answer = await ask('Hire', { ...range(first, last), ...more });
      return typeof answer === 'string' ? answer : answer[0].unit;
    },
    async free(first: string, last: string) {
      return (await ask('Free', range(first, last))).map((row: any) => `${row.first.slice(5)} ${row.last.slice(5)}`);
    },
    change: (ref: number, inputs: object) => ask('Gear.Hire.change', { ref, ...inputs }),
    units: async () => (await ask('Gear.Hire.list', {})).map(({ unit }: any) => unit),
  };
}

describe('by day', () => {
  test.each([
    ['01-12', '01-11', 'The end is before the start'],
    ['01-02', '01-12', '2027-01-02 is in the past'],
    ['01-18', '01-19', 'We are closed on 2027-01-18'],
    ['01-15', '01-17', 'We are closed on 2027-01-17'],
    ['01-09', '01-12', 'Nothing goes out on 2027-01-09'],
    ['01-12', '01-13', 'Nothing can be returned on 2027-01-13'],
    ['01-05', '01-12', 'That is too little notice: the earliest start is 2027-01-06'],
    ['02-02', '02-04', 'That is too far ahead: the latest start is on 2027-02-01'],
    ['01-06', '01-19', 1],
    ['02-01', '03-01', 1],
  ])('%s to %s gives %s', async (first, last, expected) => {
    const clauses = 'ships Mon..Fri  returns Mon, Tue, Thu, Fri  lead 2 open days  advance 4 weeks';
    const { hire } = await centre(definition('date', clauses), 1);
    expect(await hire(first, last)).toBe(expected);
  });

  test('turnaround keeps the copy, and `free` lists what is left', async () => {
    const { ask, hire, free } = await centre(definition('date', 'turnaround 1 open day'), 1);
    expect(await ask('Hire', { first: '2027-01-14', last: '2027-01-16' })).toEqual([{ unit: 1, last: '2027-01-19' }]);
    expect(await hire('01-19', '01-20')).toBe('No copy is free!');
    expect(await hire('01-19', '01-20', { unit: 1 })).toBe('Copy 1 is not free!');
    expect(await hire('01-19', '01-20', { unit: 2 })).toBe('There is no copy 2');
    expect(await free('01-01', '01-24')).toEqual(['01-04 01-12', '01-20 01-23']);
  });

  test('a repair moves the bookings of its copy, and nothing moves it', async () => {
    const { hire, units, ask } = await centre(definition('date', ''), 2);
    await hire('01-11', '01-12');
    expect(await hire('01-04', '01-29', { unit: 1 })).toBe(1);
    expect(await units()).toEqual([2, 1]);
    expect(
      await ask('Gear.Hire.add', { unit: 2, first: '2027-02-01', last: '9999-12-31', away: false, named: true }),
    ).toEqual([{ id: 1, ref: 3 }]);
    expect(await hire('01-28', '02-02')).toBe('No copy is free!');
    expect(await ask('Gear.change', { units: 1 })).toMatch(/1 is too few/);
  });

  test.each(['rearrange', ''])('a booking at risk has first claim (%s)', async (rearrange) => {
    const { hire, clock, change, units, free } = await centre(definition('date', '', rearrange), 2);
    await hire('01-04', '01-05', { away: true, card: 7 });
    await hire('01-11', '01-12');
    clock.now = '2027-01-06';
    expect(await hire('01-12', '01-13')).toBe('No copy is free!');
    expect(await free('01-06', '01-15')).toEqual(['01-06 01-09', '01-13 01-15']);
    clock.now = '2027-01-11';
    expect(await change(2, { away: true })).toEqual(
      rearrange
        ? []
        : 'Gear.Hire.unit: copy 1 is still out with Gear.Hire 1/1 (copy 1, 2027-01-04 to 2027-01-05), card 7',
    );
    expect(await units()).toEqual(rearrange ? [1, 2] : [1, 1]);
  });

  test('without `rearrange`, the one copy that would suit a booking at risk is kept for it', async () => {
    const { hire, clock } = await centre(definition('date', '', ''), 3);
    await hire('01-04', '01-05', { away: true });
    await hire('01-11', '01-14');
    await hire('01-14', '01-14', { unit: 3 });
    clock.now = '2027-01-06';
    expect(await hire('01-11', '01-12')).toBe(3);
  });

  test('a late collection starts today, if the copy on the shelf was away when it was due to start', async () => {
    const { hire, clock, change, ask } = await centre(definition('date', ''), 2);
    await hire('01-04', '01-05', { away: true });
    await hire('01-04', '01-06');
    await hire('01-06', '01-08');
    clock.now = '2027-01-07';
    expect(await change(3, { away: true })).toEqual([]);
    expect(await ask('Gear.Hire.show', { ref: 3 })).toMatchObject([
      { unit: 2, first: '2027-01-07', last: '2027-01-08' },
    ]);
  });

  test('an early collection takes the days between', async () => {
    const { hire, change } = await centre(definition('date', ''), 1);
    await hire('01-14', '01-15');
    await hire('01-07', '01-08');
    expect(await change(1, { away: true })).toMatch(/clashes with Gear.Hire 1\/2/);
    expect(await change(2, { away: true })).toEqual([]);
    expect(await hire('01-05', '01-05')).toBe('No copy is free!');
  });

  test('an import keeps bookings at risk, and refuses a copy that is out twice', async () => {
    const { library, hire } = await centre(definition('date', ''), 1);
    const load = (rows: string) =>
      importInputs(library, [
        {
          kind: library.schema.kindNamed('Gear.Hire'),
          input: bytesInput(
            'hires.csv',
            `id,unit,first,last,away,named\n1,1,2020-01-06,2020-01-07,true,false\n${rows}`,
          ),
        },
      ]);
    await expect(load('1,1,2027-01-11,2027-01-12,true,false\n')).rejects.toThrow(/line 3, unit: copy 1 is still out/);
    await load('1,1,2027-01-11,2027-01-12,false,false\n');
    expect(await hire('03-01', '03-02')).toBe('No copy is free!');
    expect((await verifyLibrary(library)).faults).toEqual([]);
  });

  test('a closure lists the bookings that it affects, and cannot run backwards', async () => {
    const { run, hire, ask } = await centre(definition('date', ''), 2);
    await hire('01-11', '01-12');
    await hire('01-11', '01-15');
    const before = await ask('Gear.Hire.list', {});
    const [added, backwards] = await run(
      ['Closures.add', { first: '2027-01-12', last: '2027-01-13' }],
      ['Closures.add', { first: '2027-01-21', last: '2027-01-20' }],
    );
    expect(added.printed[0].text.trimEnd().split('\n')).toEqual([
      'Closed days affect 1 booking, which keeps its dates:',
      '  Gear.Hire 1/1 (copy 1, 2027-01-11 to 2027-01-12): 2027-01-12 is closed',
    ]);
    expect(backwards.message).toBe('Closures.last: 2027-01-20 is before first, 2027-01-21');
    expect(await ask('Gear.Hire.list', {})).toEqual(before);
  });
});

describe('by minute', () => {
  const rooms = definition(
    'datetime',
    'hours 09:00..12:00, 13:00..17:00  hours Sat 10:00..24:00  lead 2 hours  turnaround 15 minutes',
  );

  test.each([
    ['01-05T10:00', '01-05T10:00', 'The end must be after the start'],
    ['01-04T09:00', '01-04T11:00', '2027-01-04 09:00 is in the past'],
    ['01-04T11:00', '01-04T12:00', 'That is too little notice: the earliest start is 2027-01-04 13:00'],
    [
      '01-05T16:00',
      '01-05T17:01',
      '17:01 is outside opening hours, which are 09:00 to 12:00 and 13:00 to 17:00 on 2027-01-05',
    ],
    ['01-09T09:00', '01-09T11:00', '09:00 is outside opening hours, which are 10:00 to 24:00 on 2027-01-09'],
    ['01-18T10:00', '01-18T11:00', 'We are closed on 2027-01-18'],
    ['01-05T16:00', '01-05T17:00', 1],
    ['01-09T23:00', '01-10T00:00', 1],
    ['01-05T16:00', '03-02T09:00', 1],
  ])('%s to %s gives %s', async (first, last, expected) => {
    const { hire } = await centre(rooms, 1, '2027-01-04T10:30');
    expect(await hire(first, last)).toBe(expected);
  });

  test('one booking may begin in the minute that another lasts until', async () => {
    const { hire, free } = await centre(rooms, 1);
    await hire('01-05T10:00', '01-05T11:00');
    expect(await free('01-05T00:00', '01-06T00:00')).toEqual([
      '01-05T09:00 01-05T09:45',
      '01-05T11:15 01-05T12:00',
      '01-05T13:00 01-05T17:00',
    ]);
    expect(await hire('01-05T11:14', '01-05T12:00')).toBe('No copy is free!');
    expect(await hire('01-05T11:15', '01-05T12:00')).toBe(1);
    expect(await hire('01-05T09:00', '01-05T09:46')).toBe('No copy is free!');
    expect(await hire('01-05T09:00', '01-05T09:45')).toBe(1);
  });

  test('a booking of any length keeps its copy', async () => {
    const { library, ask, hire } = await centre(rooms, 1);
    const forGood = { unit: 1, first: '2027-02-01T09:00', last: '9999-12-31T23:59', away: false, named: true };
    await ask('Gear.Hire.add', forGood);
    expect(await hire('09-01T09:00', '09-01T10:00')).toBe('No copy is free!');
    expect((await verifyLibrary(library)).faults).toEqual([]);
    await ask('Gear.Hire.delete', { ref: 1 });
    expect(await hire('09-01T09:00', '09-01T10:00')).toBe(1);
  });

  test.for([false, true])(
    '50 clients racing for one hour get one booking (PostgreSQL: %s)',
    async (isShared, { skip }) => {
      if (isShared && !hasPostgres) skip();
      const database = isShared ? await newDatabase() : undefined;
      const desks = [await openOn(database, rooms, () => '2027-01-04')];
      await desks[0].run(['Gear.add', { id: 1, units: 1 }]);
      while (isShared && desks.length < 5) desks.push(await openOn(database, rooms, () => '2027-01-04'));
      const hour = { id: 1, first: '2027-01-05T10:00', last: '2027-01-05T11:00' };
      const answers = await Promise.all(
        Array.from({ length: 50 }, (_, at) => desks[at % desks.length].run(['Hire', hour])),
      );
      expect(answers.flat().filter(({ ok }) => ok)).toHaveLength(1);
      expect(answers.flat().filter(({ message }) => message === 'No copy is free!')).toHaveLength(49);
    },
  );
});

test.each([
  ['minutes-unused', definition('date', 'turnaround 15 minutes')],
  ['backward-range', definition('datetime', 'hours 17:00..09:00')],
  ['wrong-days', definition('datetime', 'hours 2027-01-04 09:00..17:00')],
  ['wrong-days', definition('datetime', 'keep 30 minutes')],
  ['stated-twice', definition('datetime', 'hours Mon..Fri 09:00..17:00 hours Fri 09:00..12:00')],
  [
    'wrong-role',
    definition('datetime', '')
      .replace('#52 last : datetime', '#52 last : datetime #56 d : date optional')
      .replace('until = last', 'until = last, use = d'),
  ],
  ['needs-range', definition('datetime', '').replace('from first to last using C\n', 'on first using C\n')],
])('%s is reported', async (code, text) => {
  const { diagnostics } = await compileDefinition(text);
  expect([...new Set(diagnostics.map((each) => each.code))]).toEqual([code]);
});

test('a return cannot be put off beyond the time for which the copy is kept', async () => {
  const text = definition('date', 'turnaround 2 days')
    .replace('#53 away', '#56 ready : date  #53 away')
    .replace('until = last', 'return = last, until = ready');
  const { ask, hire } = await centre(text, 1);
  expect([await hire('01-05', '01-06'), await hire('01-12', '01-13')]).toEqual([1, 1]);
  const change = (values: object) => ask('Gear.Hire.change', { ref: 1, ...values });
  expect(await change({ last: '2027-01-13' })).toContain('2027-01-13 is after ready, 2027-01-08');
  expect(await change({ last: '2027-01-13', ready: '2027-01-15' })).toContain('clashes with');
  await change({ last: '2027-01-09', ready: '2027-01-11' });
  expect(await ask('Gear.Hire.show', { ref: 1 })).toMatchObject([{ last: '2027-01-09' }]);
});
