import fc from 'fast-check';
import ICAL from 'ical.js';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import { transcript, type Exchange } from '../../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../../runtime/terminal/session.js';
import { isoDatetime, parseIsoDatetime } from '../../../runtime/values/times.js';
import { libraryOf, recordsOf, rowsOf, textOf } from '../../support/library.js';
import { tablesOf } from '../../support/runtime.js';

const visits = `system S
file Visits #1 {
  header {
    key #1 room : text(8)
    key #2 at   : datetime
    #10 ends    : time in 08:00..24:00 default 17:00
  }
  io { #70 short : time typed "HHmm"  #71 breaks : time repeated }
  index ByEnd (ends)
}
transaction Note @1-1 on Visits { input room / at - ends  output { room, at, ends } }
transaction Short @1-2 on Visits { input short / breaks?  output { short, breaks } }
transaction Name @1-3 on Visits { input room  output { room } }`;

async function valueOf(expression: string) {
  const definition = `${visits} transaction T @1-9 on Visits { output { x = ${expression} } }`;
  const library = await libraryOf(definition, { today: undefined, now: '2027-01-04T23:50' });
  return (await rowsOf(library, 'T'))[0].x;
}

test.each([
  ['now + 15', '2027-01-05T00:05'],
  ['date(now) = today and time(now) > 9:30', true],
  ['17:00 - 09:15', 465],
  ['datetime(2027-03-29, 00:00) - 2027-03-28T00:00', 1440],
  ['datetime(1969-12-31, 23:30 + 15)', '1969-12-31T23:45'],
  ['time(1969-12-31T23:45)', '23:45'],
  ['min(11:00, 09:00)', '09:00'],
  ['picture(2027-01-04T00:05, "D/M/YY h:mm am")', '4/1/27 12:05 am'],
])('%s is %s', async (expression, expected) => {
  expect(await valueOf(expression)).toBe(expected);
});

test.each(['25:00', '09:60', '09:00 + 10:00', 'now > today'])('%s does not compile', async (expression) => {
  await expect(valueOf(expression)).rejects.toThrow(/time/);
});

test('a datetime is written as the UTC calendar writes that minute, and read back', () => {
  const property = fc.property(fc.integer({ min: -1_035_593_280, max: 2_000_000_000 }), (minute) => {
    const expected = new Date(minute * 60_000).toISOString().slice(0, 16);
    expect([isoDatetime(minute), parseIsoDatetime(expected)]).toEqual([expected, minute]);
  });
  fc.assert(property, { seed: 1 });
});

test("a definition's own now, time and datetime keep their meanings", async () => {
  const library = await libraryOf(`system S
    type datetime = text(4)
    file time #1 { header { key #1 now:number(2) #10 a:datetime } }
    steps Show(one : time) { output { one.a } }
    transaction T @1-1 on time { input now  let made = add time { now, a = "x{now + 1}" }  do Show(made) }`);
  expect(await rowsOf(library, 'T', { now: 4 })).toEqual([{ a: 'x5' }]);
});

test('today alone means 00:00, and must agree with now', async () => {
  const definition = `${visits} transaction T @1-9 on Visits { output { x = now } }`;
  expect(await rowsOf(await libraryOf(definition), 'T')).toEqual([{ x: '2027-01-04T00:00' }]);
  await expect(libraryOf(definition, { now: '2027-01-05T10:00' })).rejects.toThrow('is not on the day');
});

test('a terminal takes times however its input is cut', async () => {
  const library = await openInMemory(await tablesOf(visits), { today: () => 20_000 });
  const typed = '@1-1:A/2027-01-04T9:30-10:45:B/2027-01-04 11:00-12:00\n@1-2:0930:9:31/10:00|15:05:@1-3:7:30:\n';
  for (const size of [1, 2, 3, 7, typed.length]) {
    const session = new TerminalSession(library);
    const exchanges: Exchange[] = [];
    for (let at = 0; at < typed.length; at += size)
      for await (const batch of session.feed(typed.slice(at, at + size))) exchanges.push(...batch);
    const done = exchanges.filter(({ status }) => status === 'done').map(({ message }) => message);
    expect(done, transcript(exchanges)).toEqual([
      'A/2027-01-04T9:30-10:45:',
      'B/2027-01-04 11:00-12:00:',
      '0930:',
      '9:31/10:00|15:05:',
      '7:',
      '30:',
    ]);
  }
});

describe('files', () => {
  const csv = 'room,at,ends\nA,13/1/2027 2:05 PM,9am\nB,2/1/2027,24:00\nC,1 Jan 1850 09:30:00,17h30\n';
  const records = [
    { room: 'A', at: '2027-01-13T14:05', ends: '09:00' },
    { room: 'B', at: '2027-01-02T00:00', ends: '24:00' },
    { room: 'C', at: '1850-01-01T09:30', ends: '17:30' },
  ];

  test.each(['csv', 'xlsx', 'jsonl', 'cards'] as const)('times come back whole from %s', async (format) => {
    const first = await libraryOf(visits);
    await first.import('Visits', { name: 'a.csv', data: csv }, { format: 'csv' });
    const second = await libraryOf(visits);
    await second.import('Visits', { name: 'a', data: await buffer(first.export('Visits', { format })) }, { format });
    expect(await recordsOf(second, 'Visits')).toEqual(records);
    expect(await recordsOf(second, 'Visits', { order: 'ByEnd', where: 'ends > 09:00' })).toEqual([
      records[2],
      records[1],
    ]);
  });

  test.each([
    ['2027-01-04 09:30:15,10:00', 'has seconds'],
    ['2027-01-04T09:30Z,10:00', 'has a time zone'],
    ['2027-01-04 09:30,0.375', 'format the column as times'],
    ['2027-01-04 09:30,7:00', 'outside the range 08:00 to 24:00'],
    ['1/2/2027 09:30,10:00', 'is ambiguous'],
  ])('%s is refused', async (cells, reason) => {
    const library = await libraryOf(visits);
    await expect(
      library.import('Visits', { name: 'a.csv', data: `room,at,ends\nA,${cells}\n` }, { format: 'csv' }),
    ).rejects.toThrow(reason);
  });
});

describe('iCalendar', () => {
  const hires = (type: string) => `system S
    file Gear #1 {
      header { key #1 model : text(12)  #10 units : number(2) }
      detail Hire {
        key #6 ref : number(9) auto  #50 unit : number(2)  #51 first : ${type}  #52 last : ${type}
        #53 pin : text(8) hidden  #54 note : text
      }
      schedule { copies = units, copy = unit, from = first, until = last }
    }`;
  const note = `a,b;c\\d\nEND:VEVENT ${'日本語😀'.repeat(20)}`;

  test.each([
    ['date', '2027-01-30', '2027-01-31', ['2027-01-30', '2027-02-01']],
    ['datetime', '2027-03-28T01:30', '2027-03-28T02:30', ['2027-03-28T01:30:00', '2027-03-28T02:30:00']],
  ])('bookings by %s are read by another program', async (type, first, last, range) => {
    const library = await libraryOf(hires(type));
    await rowsOf(library, 'Gear.add', { model: 'A/V', units: 2 });
    for (const unit of [1, 2])
      await rowsOf(library, 'Gear.Hire.add', { model: 'A/V', unit, first, last, pin: 'secret', note });
    const text = await textOf(library.export('Gear.Hire', { format: 'ics', where: 'unit = 2' }));
    const events = new ICAL.Component(ICAL.parse(text))
      .getAllSubcomponents('vevent')
      .map((each) => new ICAL.Event(each));
    expect(events.map(({ uid, summary, startDate, endDate }) => [uid, summary, `${startDate}`, `${endDate}`])).toEqual([
      ['1/A%2FV/2@S.carrel', `A/V #2: ${note}`, ...range],
    ]);
    expect(events[0].description).not.toContain('secret');
    expect(text.split('\r\n').filter((line) => Buffer.byteLength(line) > 75)).toEqual([]);
    await expect(textOf(library.export('Gear', { format: 'ics' }))).rejects.toThrow('Export its bookings, Gear.Hire');
  });
});
