/**
 * A year in a large school's library, on the circulation example, through the built package. The library is opened each
 * morning and closed each evening, so most of what is read comes from runs on the disk.
 */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Carrel from '../cli/index.js';
import { isoDate, parseIsoDate, weekdayOf } from '../runtime/values/dates.js';
import { check, type Figure } from './figures.js';
import { commandPath, workFolder } from './processes.js';
import { seeded } from './seeded.js';

type Request = [transaction: string, inputs: Record<string, unknown>];

const size = { pupils: 3000, titles: 20_000, copies: 30_000, weeks: 38 };
const daily = { checkOuts: 400, renewals: 20, holds: 15, searches: 30, accounts: 20 };
const firstDay = parseIsoDate('2026-09-07') as number;
const reports = ['Catalogue', 'OverdueLetters', 'Statistics', 'MostBorrowed'];
const syllables = 'ka ro mi ten sul bar vi no pel dra gu lim so wen ath or'.split(' ');

/** The same pupils make the same requests every time, given the same answers. */
class School {
  /** The day on which each copy that is out will be brought back. */
  readonly lent = new Map<string, number>();
  private readonly below = seeded(1968);

  stock(): Record<string, string> {
    const rows = (heading: string, count: number, row: (number: number) => string): string =>
      [heading, ...Array.from({ length: count }, (_, at) => row(at + 1))].join('\n');
    const name = (): string => `${this.word()} ${this.word()}`;
    return {
      Categories: 'category,name,loanDays,mostLoans,fine,grace,lostAfter\nPUPIL,Pupils,14,5,0.05,3,120',
      Titles: rows('id,title,authors', size.titles, (id) => `${id},The ${name()} of ${this.word()},${name()}`),
      Copies: rows('barcode,book,price', size.copies, (at) => `B${at},${1 + ((at - 1) % size.titles)},7.99`),
      Readers: rows('card,name,category,year', size.pupils, (at) => `R${at},${name()},PUPIL,${7 + (at % 7)}`),
    };
  }

  requestsOn(day: number): Request[] {
    const { below } = this;
    const out = [...this.lent];
    const card = (): string => `R${1 + below(size.pupils)}`;
    const some = (count: number, request: () => Request): Request[] => Array.from({ length: count }, request);
    return [
      ...some(out.length && daily.renewals, () => ['Renew', { barcode: out[below(out.length)][0] }]),
      ...out.filter(([, back]) => back <= day).map(([barcode]): Request => ['CheckIn', { barcode }]),
      ...some(daily.searches, () => ['Search', { words: this.word() }]),
      ...some(daily.checkOuts, () => ['CheckOut', { card: card(), barcode: `B${this.popular(size.copies)}` }]),
      ...some(daily.holds, () => ['PlaceHold', { card: card(), book: this.popular(size.titles) }]),
      ...some(daily.accounts, () => ['Account', { card: card() }]),
    ];
  }

  noteDone([transaction, { barcode }]: Request, day: number): void {
    if (transaction === 'CheckOut') this.lent.set(barcode as string, day + 2 + this.below(20));
    if (transaction === 'CheckIn') this.lent.delete(barcode as string);
  }

  private popular(count: number): number {
    return 1 + this.below(1 + this.below(count));
  }

  private word(): string {
    return [0, 1, 2].map(() => syllables[this.below(syllables.length)]).join('');
  }
}

async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

async function linesIn(parts: AsyncIterable<Uint8Array>): Promise<number> {
  let lines = 0;
  for await (const part of parts) lines += part.filter((byte) => byte === 0x0a).length;
  return lines;
}

export async function measure(): Promise<Figure[]> {
  const { compile, open } = (await import(pathToFileURL(join(dirname(commandPath), 'index.js')).href)) as typeof Carrel;
  const tables = await compile(readFileSync('examples/circulation/circulation.carrel', 'utf8'));
  const data = workFolder('school-year')('data');
  const school = new School();
  const on = async (day: number, work: (library: Carrel.Library) => Promise<void>): Promise<void> => {
    const library = await open(tables, { data, today: isoDate(day), who: 'desk' });
    await work(library).finally(() => library.close());
  };
  await on(firstDay, async (library) => {
    for (const [file, rows] of Object.entries(school.stock()))
      await library.import(file, { name: 'rows.csv', data: rows });
  });

  const lastDay = firstDay + 7 * size.weeks;
  const year = { requests: 0, refused: 0, atDesk: 0, nights: [] as number[] };
  const seconds = await secondsFor(async () => {
    for (let day = firstDay; day < lastDay; day++) {
      if (weekdayOf(day) > 4) continue;
      const requests = school.requestsOn(day);
      const serve = async (library: Carrel.Library, request: Request): Promise<void> => {
        const answer = await library.run(...request);
        check(answer.ok || answer.error === 'refused', `a valid request, not ${JSON.stringify(answer)}`);
        if (answer.ok) school.noteDone(request, day);
        else year.refused++;
      };
      await on(day, async (library) => {
        year.atDesk += await secondsFor(() => Promise.all(requests.map((request) => serve(library, request))));
        year.nights.push(await secondsFor(async () => check((await library.run('Nightly')).ok, 'a nightly run')));
      });
      year.requests += requests.length;
    }
  });

  const { requests, refused, atDesk, nights } = year;
  const figures: Figure[] = [
    { name: `${nights.length} days, with opening and closing`, value: `${seconds.toFixed(1)} s` },
    { name: `${requests} requests (${refused} refused)`, value: `${(requests / atDesk).toFixed(0)} a second` },
    { name: 'The longest nightly run', value: `${(1000 * Math.max(...nights)).toFixed(0)} ms` },
  ];
  await on(lastDay, async (library) => {
    check((await linesIn(library.export('Loans'))) === school.lent.size, 'the loans that were answered');
    for (const name of reports) {
      const printing = await secondsFor(() => linesIn(library.report(name)));
      figures.push({ name: `The report ${name}, at the end`, value: `${printing.toFixed(2)} s` });
    }
    check((await library.verify()).length === 0, 'a sound store');
  });
  return figures;
}
