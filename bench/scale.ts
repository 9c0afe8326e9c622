/** The same work at ten times the size. */
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { dayFromToday, deskRequests, today, withoutRearrange } from './booking-requests.js';
import { atLeast, atMost, check, type Figure } from './figures.js';
import { writeItemRows } from './item-rows.js';
import { carrel, contest, workFolder, type Timing } from './processes.js';

const budgetMegabytes = 400;

export function measure(): Figure[] {
  const path = workFolder('scale');
  const desk = path('desk.carrel');
  // The desk's own six digits stop short of a million.
  writeFileSync(desk, withoutRearrange.replace(/(?<=id +: number\()6/, '7'));
  carrel(['tables', desk]);
  const afresh = (): void => rmSync(path('Desk.data'), { recursive: true, force: true });
  const run = (input: string): Timing =>
    carrel(['run', desk, '--json', '--today', today], { input, output: path('answers.jsonl') });

  const tenfold = (what: string, work: (times: number) => Timing): Figure[] => {
    const [small, large] = [1, 10].map((times) => (afresh(), work(times)));
    const detail = ` (${small.seconds.toFixed(1)} s, then ${large.seconds.toFixed(1)} s)`;
    return [
      atMost(`${what}: time a record`, large.seconds / small.seconds / 10, 1.5, '×', detail),
      atMost(`${what}: peak memory`, large.megabytes, budgetMegabytes, ' MB'),
    ];
  };
  for (const times of [1, 10]) writeItemRows(path(`${times}.csv`), 900_000 * times);
  const figures = [
    ...tenfold('import, from 900,000 rows to 9 million', (times) =>
      carrel(['import', desk, 'Items', path(`${times}.csv`)]),
    ),
    ...tenfold('sort, from 900,000 rows to 9 million', (times) =>
      carrel(['sort', desk, 'Items', path(`${times}.csv`), '--order', 'ByAuthor', '-o', path('sorted.csv')]),
    ),
    ...tenfold('Booking, from 150,000 requests to 1.5 million', (times) => {
      writeFileSync(path('requests.jsonl'), Object.values(deskRequests(5000 * times, 150_000 * times)).join(''));
      return run(path('requests.jsonl'));
    }),
  ];

  const titles = 2000;
  const { catalogue, requests } = deskRequests(titles, 60_000);
  writeFileSync(path('catalogue.jsonl'), catalogue);
  writeFileSync(path('requests.jsonl'), requests);
  const withHistory = (loans: number): (() => Timing) => {
    const past = Array.from({ length: loans }, (_, at) => `1,1,${`${dayFromToday(-1 - at)},`.repeat(3)}exact\n`);
    const all = Array.from({ length: titles }, (_, at) => past.map((loan) => `${at + 1},${loan}`).join(''));
    writeFileSync(path('past.csv'), `id,member,copy,useDay,shipDay,lastDay,outcome\n${all.join('')}`);
    afresh();
    run(path('catalogue.jsonl'));
    check(carrel(['import', desk, 'Items.Loan', path('past.csv')]).output.includes(',000 records'), 'a history');
    cpSync(path('Desk.data'), path(`${loans}.data`), { recursive: true });
    return () => {
      afresh();
      cpSync(path(`${loans}.data`), path('Desk.data'), { recursive: true });
      return run(path('requests.jsonl'));
    };
  };
  const { ratio, detail } = contest(3, withHistory(1000), withHistory(100));
  rmSync(path(), { recursive: true });
  return [
    ...figures,
    atLeast('Booking a title with 1,000 past bookings: speed against 100', 1 / ratio, 0.5, '×', detail),
  ];
}
