import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { realData } from '../../support/environment.js';
import { everything, tablesOf, withCalendar } from '../definitions.js';

const day = (iso: string): number => Date.parse(iso) / 86_400_000;
const iso = (number: number): string => new Date(number * 86_400_000).toISOString().slice(0, 10);

test('a delivery table, and one like it', async () => {
  const [van, post] = (await tablesOf(everything)).calendars;
  const closures = [
    { first: day('2027-01-18'), last: day('2027-01-18'), set: 0, clear: 7 },
    { first: day('2027-02-15'), last: day('2027-02-19'), set: 0, clear: 7 },
  ];
  const exams = { first: day('2027-06-14'), last: day('2027-06-18'), set: 8 };
  const periods = { lastShippingDay: day('2027-07-01'), leadDays: 1, keepDays: 2, turnaroundDays: 1, advanceDays: 280 };
  const extra = { first: day('2027-01-09'), last: day('2027-01-09'), set: 1, clear: 0 };
  const exceptions = [extra, { ...exams, clear: 1 }, ...closures];
  expect(van).toEqual({ name: 'Van', number: 1, week: [7, 1, 1, 7, 1, 0, 0], exceptions, ...periods });
  expect(post).toEqual({
    name: 'Post',
    number: 2,
    week: [7, 3, 3, 7, 3, 0, 0],
    exceptions: [{ ...exams, clear: 0 }, ...closures],
    ...periods,
  });
});

test('the defaults, and a week that runs over Sunday', async () => {
  expect((await tablesOf(withCalendar('open Sat..Tue'))).calendars).toEqual([
    { name: 'C', number: 1, week: [7, 7, 0, 0, 0, 7, 7], exceptions: [], leadDays: 0, keepDays: 1, turnaroundDays: 0 },
  ]);
});

describe('iCalendar files', () => {
  const definition = withCalendar('open Mon..Fri closed "days.ics"');
  const calendar = (...events: string[]): string =>
    [
      'BEGIN:VCALENDAR',
      ...events.flatMap((event) => ['BEGIN:VEVENT', ...event.split(' '), 'END:VEVENT']),
      'END:VCALENDAR',
    ].join('\r\n');

  async function closures(text: string): Promise<string[]> {
    const { calendars } = await tablesOf(definition, { readFile: (path) => (path === 'days.ics' ? text : undefined) });
    return calendars[0].exceptions.map(({ first, last }) =>
      first === last ? iso(first) : `${iso(first)}..${iso(last)}`,
    );
  }

  const weekly = 'UID:a DTSTART;VALUE=DATE:20270104 RRULE:FREQ=WEEKLY;COUNT=3';
  test.each([
    ['no end', ['DTSTART;VALUE=DATE:20270104'], ['2027-01-04']],
    ['an exclusive end', ['DTSTART:20270104 DTEND:20270107'], ['2027-01-04..2027-01-06']],
    ['an end equal to the start, and an empty rule', ['DTSTART:20270104 DTEND:20270104 RRULE:'], ['2027-01-04']],
    ['a duration', ['DTSTART;VALUE=DATE:20270104 DURATION:P2D'], ['2027-01-04..2027-01-05']],
    ['times', ['DTSTART:20270104T233000Z DTEND:20270106T000000Z'], ['2027-01-04..2027-01-05']],
    ['a time zone', ['DTSTART;TZID=Pacific/Auckland:20270104T003000'], ['2027-01-04']],
    ['a rule', [weekly], ['2027-01-04', '2027-01-11', '2027-01-18']],
    ['an end to a rule', ['DTSTART:20270104 RRULE:FREQ=DAILY;UNTIL=20270106'], ['2027-01-04..2027-01-06']],
    ['excluded and added days', [`${weekly} EXDATE:20270104,20270111 RDATE:20270301`], ['2027-01-18', '2027-03-01']],
    [
      'an override',
      ['UID:a RECURRENCE-ID:20270111 DTSTART:20270113', weekly],
      ['2027-01-04', '2027-01-13', '2027-01-18'],
    ],
    ['a cancelled day', [weekly, 'UID:a RECURRENCE-ID:20270111 STATUS:CANCELLED'], ['2027-01-04', '2027-01-18']],
    ['a cancelled event', [`${weekly} STATUS:CANCELLED`, 'UID:a RECURRENCE-ID:20270111 DTSTART:20270113'], []],
    ['events with no UID', ['DTSTART:20270104', 'DTSTART:20270104 STATUS:CANCELLED'], ['2027-01-04']],
    [
      'a last day in UTC',
      ['DTSTART:20270104T090000Z RRULE:FREQ=DAILY;UNTIL=20270106T085959Z'],
      ['2027-01-04..2027-01-05'],
    ],
    [
      'a first day that the rule lacks',
      ['DTSTART:20270104 RRULE:FREQ=WEEKLY;BYDAY=FR;COUNT=2'],
      ['2027-01-04', '2027-01-08'],
    ],
    [
      'a loosely written rule',
      ['DTSTART:20270104 rrule:freq=daily;interval=0;count=2;byhour=9;'],
      ['2027-01-04..2027-01-05'],
    ],
    ['an interval beyond all dates', ['DTSTART:20270104 RRULE:FREQ=YEARLY;INTERVAL=999999'], ['2027-01-04']],
    ['a rule that no day meets', ['DTSTART:20270104 RRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30'], ['2027-01-04']],
  ])('%s', async (_, events, expected) => {
    expect(await closures(calendar(...events))).toEqual(expected);
  });

  // The days are python-dateutil's, to the end of 2029.
  const rules = readFileSync(new URL('fixtures/recurrence.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n');
  test.each(rules.map((line) => JSON.parse(line)))('$rule from $start', async ({ start, rule, days }) => {
    const event = `DTSTART;VALUE=DATE:${start} RRULE:${rule}`;
    expect((await closures(calendar(event))).filter((range) => range < '2030')).toEqual(
      await closures(calendar(...days.map((day: string) => `DTSTART:${day.replaceAll('-', '')}`))),
    );
  });

  test("a rule's end in UTC is met in the event's own zone", async () => {
    const zone =
      'BEGIN:VTIMEZONE TZID:West BEGIN:STANDARD DTSTART:19700101T000000 TZOFFSETFROM:-0800 TZOFFSETTO:-0800 END:STANDARD END:VTIMEZONE';
    const text = calendar('DTSTART;TZID=West:20270104T060000 RRULE:FREQ=DAILY;UNTIL=20270107T075959Z');
    expect(await closures(text.replace('\n', `\n${zone.replaceAll(' ', '\n')}\n`))).toEqual(['2027-01-04..2027-01-06']);
  });

  test('spaces at the ends of lines hide no event', async () => {
    expect(await closures(calendar(weekly).replaceAll('\r', ' \t\r'))).toEqual([
      '2027-01-04',
      '2027-01-11',
      '2027-01-18',
    ]);
  });

  test('a rule without end runs to 2099', async () => {
    const days = await closures(`\ufeff${calendar('DTSTART:20270531 RRULE:FREQ=YEARLY;BYMONTH=5;BYDAY=-1MO')}\n\n`);
    expect([days.length, days[1], days.at(-1)]).toEqual([73, '2028-05-29', '2099-05-25']);
  });

  test.each([
    ['<html>Not found</html>', 'not an iCalendar file'],
    [calendar('DTSTART:20270104').slice(0, -20), 'cut short'],
    [calendar('SUMMARY:Easter'), '"Easter" has no starting date'],
    [calendar('DTSTART:20270230'), 'not a date'],
    [calendar('DTSTART:soon'), 'not a date'],
    [calendar('DTSTART:20270104 DTEND:20270101'), 'ends before it starts'],
    [calendar('DTSTART:20270104T000000 RRULE:FREQ=SECONDLY'), 'does not repeat by days'],
    [
      calendar('SUMMARY:Purim DTSTART:20270323 RRULE:FREQ=YEARLY;RSCALE=HEBREW'),
      '"Purim" has a rule with RSCALE=HEBREW',
    ],
    [calendar('DTSTART:20270328 RRULE:FREQ=YEARLY;BYEASTER=0'), 'a rule with BYEASTER=0'],
    [calendar('DTSTART:20270104 RRULE:FREQ=WEEKLY;BYDAY=2MO'), 'a rule with BYDAY=2MO'],
    [calendar('DTSTART:20270104 RRULE:FREQ=YEARLY;BYMONTH=13'), 'a rule with BYMONTH=13'],
    [calendar('DTSTART:20270104 RRULE:FREQ=DAILY;UNTIL=20270230'), 'an UNTIL that is not a date'],
    [calendar('DTSTART:20270104 RRULE:FREQ=DAILY EXRULE:FREQ=WEEKLY'), 'has an EXRULE'],
  ])('a broken file is named with the cause (%#)', async (text, cause) => {
    expect(await compileDefinition(definition, { readFile: () => text })).toMatchObject({
      diagnostics: [{ code: 'unreadable-calendar', message: expect.stringContaining(cause) }],
    });
  });

  test('a file that cannot be opened is a diagnostic too', async () => {
    const readFile = (): string => {
      throw new Error('permission denied');
    };
    expect((await compileDefinition(definition, { readFile })).diagnostics[0].message).toContain('permission denied');
  });

  const folder = realData();
  test.skipIf(!folder)('published calendars', async () => {
    const read = (name: string): Promise<string[]> => closures(readFileSync(join(folder!, name), 'utf8'));
    expect(await read('school-holidays-bavaria-2026.ics')).toEqual([
      '2026-02-16..2026-02-20',
      '2026-03-30..2026-04-10',
      '2026-05-26..2026-06-05',
      '2026-08-03..2026-09-14',
      '2026-11-02..2026-11-06',
      '2026-11-18',
    ]);
    // The bank holidays of the four nations in 2027, when Christmas falls on a Saturday.
    expect((await read('uk-holidays.ics')).filter((days) => days.startsWith('2027'))).toEqual([
      '2027-01-01',
      '2027-01-04',
      '2027-03-17',
      '2027-03-26',
      '2027-03-29',
      '2027-05-03',
      '2027-05-31',
      '2027-07-12',
      '2027-08-02',
      '2027-08-30',
      '2027-11-30',
      '2027-12-27..2027-12-28',
    ]);
  });
});
