/** What the pages ask of `carrel serve`, on examples/circulation with 900,000 titles, and the size of their first load. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import type { CatalogueGroup, WholeEntry } from '../runtime/views/catalogue-views.js';
import type { Outline } from '../runtime/views/outline-views.js';
import type { FoundGroup, Identified, TablePage } from '../runtime/views/table-views.js';
import type { WholeRecord } from '../runtime/views/views.js';
import { program } from '../test/support/environment.js';
import { atMost, check, median, type Figure } from './figures.js';
import { madeUpTitles } from './made-up-titles.js';
import { carrel, commandPath, workFolder } from './processes.js';
import { seeded } from './seeded.js';

const titleCount = 900_000;
const readerCount = 5000;
const loanCount = 20_000;
/** The page never stops asking, so its first load is taken to be over this long after it has been drawn. */
const settlingMs = 3000;

type Ask = <Answer>(path: string, question: object) => Promise<Answer>;

/** Each title has a copy, and one in 45 of those is out. */
function stock(path: (file?: string) => string, titles: readonly string[][], author: () => string): void {
  const write = (file: string, heading: string, length: number, row: (number: number) => string): void =>
    writeFileSync(
      path(`rows/${file}.csv`),
      `${heading}\n${Array.from({ length }, (_, at) => row(at + 1)).join('\n')}\n`,
    );
  mkdirSync(path('rows'));
  write('Titles', 'id,title,authors,year', titleCount, (id) =>
    [id, titles[id - 1].join(' '), author(), 1900 + (id % 125)].join(),
  );
  write('Copies', 'barcode,book,shelf', titleCount, (id) => `B${id},${id},${id % 1000}`);
  write('Categories', 'category,name,loanDays', 1, () => 'ADULT,Adults,21');
  write('Readers', 'card,name,category', readerCount, (card) => `R${card},${author()},ADULT`);
  write('Loans', 'barcode,card,due', loanCount, (loan) => `B${loan * 45},R${1 + (loan % readerCount)},2027-01-25`);
  copyFileSync('examples/circulation/circulation.carrel', path('circulation.carrel'));
  carrel(['import', path('circulation.carrel'), path('rows'), '--today', '2027-01-04']);
}

/** One after another, as at one desk. The goal is held to the 95th percentile. */
async function timing(name: string, work: (turn: number) => Promise<boolean>, tries = 200): Promise<Figure> {
  const times: number[] = [];
  for (let turn = 0; turn < tries; turn++) {
    const started = performance.now();
    check(await work(turn), `a right answer for "${name}"`);
    times.push(performance.now() - started);
  }
  times.sort((a, b) => a - b);
  const detail = ` (median ${median(times).toFixed(1)}, slowest ${times[tries - 1].toFixed(0)})`;
  return atMost(`${name}, p95`, times[Math.floor(tries * 0.95)], 100, ' ms', detail);
}

async function answerTimes(ask: Ask, titles: readonly string[][]): Promise<Figure[]> {
  const below = seeded(29);
  const anyId = (): number => 1 + below(titleCount);
  /** In turn: one word of a title, two, and one with the start of the next. Common words come as often as in titles. */
  const wordsFor = (turn: number): string => {
    const title = titles[anyId() - 1];
    const at = below(title.length - 1);
    return [title[at], `${title[at]} ${title[at + 1]}`, `${title[at]} ${title[at + 1].slice(0, 3)}`][turn % 3];
  };
  const { files } = await ask<Outline>('views/outline', {});
  const referrers = files.find(({ name }) => name === 'Titles')?.referrers ?? [];
  const byTitle = async (turn: number, page: number): Promise<boolean> => {
    const order = { field: 'title', descending: turn % 2 === 1 };
    return (await ask<TablePage>('views/table', { file: 'Titles', order, page })).records.length === 50;
  };
  const countsCopies = async (): Promise<boolean> =>
    (await ask<{ count: number }>('views/count', { file: 'Copies' })).count === titleCount;
  const wholeCount = await timing('Counting a file that has no word index', countsCopies, 5);
  return [
    await timing('A search of every file, from the one box', async (turn) => {
      const query = { text: wordsFor(turn) };
      const [groups] = await Promise.all([ask<FoundGroup[]>('views/find', query), ask('views/identify', query)]);
      return groups[0].file === 'Titles' && groups[0].records.length > 0;
    }),
    await timing('A search of the public catalogue, with whether each title is in', async (turn) => {
      const [{ entries }] = await ask<CatalogueGroup[]>('catalogue/search', { words: wordsFor(turn) });
      return entries.every(({ answers }) => /^On (loan|the shelf)/.test(answers[0].lines[0]));
    }),
    await timing('A scanned barcode', async () => {
      const text = `B${anyId()}`;
      return (await ask<Identified[]>('views/identify', { text }))[0].record.keys[0] === text;
    }),
    await timing("A title's page: the record, all that refer to it, and its history", async () => {
      const address = { file: 'Titles', keys: [String(anyId())] };
      const [{ record }, , copies] = await Promise.all([
        ask<WholeRecord>('views/record', address),
        ask('views/history', address),
        ...referrers.map(({ file, fields }) =>
          ask<TablePage>('views/table', { file, filters: [{ field: fields[0], equal: address.keys[0] }] }),
        ),
      ]);
      return record !== undefined && copies.records.length === 1;
    }),
    await timing("A title's page in the public catalogue", async () => {
      const id = anyId();
      const { entry } = await ask<{ entry: WholeEntry }>('catalogue/entry', { file: 'Titles', keys: [String(id)] });
      return entry.answers[0].lines[0].startsWith(id % 45 === 0 ? 'On loan' : 'On the shelf');
    }),
    await timing('The table of titles, by title, either way up', (turn) => byTitle(turn, 1)),
    await timing('Any of its first 200 pages', (turn) => byTitle(turn, 1 + below(200))),
    await timing('The number of its rows, after a change', async (turn) => {
      await ask('run/Stocktake', { barcode: `B${1 + 45 * turn}` });
      return (await ask<{ count: number }>('views/count', { file: 'Titles' })).count === titleCount;
    }),
    { name: wholeCount.name, value: wholeCount.value },
  ];
}

/** All that a browser with nothing kept is sent for the desk's home page, headers and answers included. */
async function firstLoad(url: string): Promise<Figure> {
  const executablePath = program('chromium');
  check(executablePath !== undefined, 'Chromium to be installed');
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    const sizes: Promise<number>[] = [];
    page.on('requestfinished', (request) =>
      sizes.push(request.sizes().then((size) => size.responseBodySize + size.responseHeadersSize)),
    );
    await page.goto(url);
    await page.getByRole('main').getByRole('link', { name: 'Copies', exact: true }).waitFor();
    await page.waitForTimeout(settlingMs);
    const bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
    return atMost("The page's first load, as it is sent", bytes / 1000, 200, ' KB');
  } finally {
    await browser.close();
  }
}

export async function measure(): Promise<Figure[]> {
  const path = workFolder('desk');
  const { titles, name } = madeUpTitles(titleCount, seeded(13));
  stock(path, titles, () => `${name()} ${name()}`);
  const flags = ['--port', '0', '--today', '2027-01-04'];
  const server = spawn(process.execPath, [commandPath, 'serve', path('circulation.carrel'), ...flags], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(server, 'exit');
  try {
    const greeting = String(await once(server.stderr, 'data'));
    const url = /http:\S+/.exec(greeting)?.[0] ?? '';
    check(url !== '', `a server, not: ${greeting}`);
    const ask: Ask = async (route, question) => {
      const response = await fetch(url + route, { method: 'POST', body: JSON.stringify(question) });
      const text = await response.text();
      check(response.ok, `an answer to ${route}, not: ${text}`);
      return JSON.parse(text) as never;
    };
    return [...(await answerTimes(ask, titles)), await firstLoad(url)];
  } finally {
    server.kill();
    await exited;
  }
}
