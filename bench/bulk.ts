/** 900,000 rows: import against sqlite3, sort against GNU sort, one request from cold, and a report. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atMost, check, median, type Figure } from './figures.js';
import { writeItemRows } from './item-rows.js';
import { carrel, contest, deskText, timed, workFolder } from './processes.js';

type Path = ReturnType<typeof workFolder>;

const rows = 900_000;
const budgetMegabytes = 400;

/** Of a line of Items in TSV, those that the input had. */
function importedCells(line: string): string {
  const [id, title, authors, , year, copies] = line.split('\t');
  return [id, title, authors, year, copies].join('\t');
}

function importing(path: Path): Figure {
  const script = `PRAGMA cache_size = -262144;
    CREATE TABLE items (id INTEGER PRIMARY KEY, title TEXT NOT NULL, authors TEXT, year INTEGER, copies INTEGER NOT NULL);
    CREATE INDEX byTitle ON items (title COLLATE NOCASE);
.import --csv --skip 1 ${JSON.stringify(path('items.csv'))} items\n`;
  writeFileSync(path('import.sql'), script);
  const { ratio, detail } = contest(
    5,
    () => {
      rmSync(path('Desk.data'), { recursive: true, force: true });
      return carrel(['import', path('desk.carrel'), 'Items', path('items.csv')]);
    },
    () => {
      rmSync(path('peer.db'), { force: true });
      return timed(['sqlite3', path('peer.db')], { input: path('import.sql') });
    },
  );
  const ours = carrel(['export', path('desk.carrel'), 'Items', '--format', 'tsv'])
    .output.trim()
    .split(/\r?\n/)
    .slice(1);
  const theirs = timed(['sqlite3', '-tabs', path('peer.db'), 'SELECT * FROM items'])
    .output.trim()
    .split('\n');
  check(
    ours.length === rows && ours.every((line, at) => importedCells(line) === theirs[at]),
    'the same records in both',
  );
  return atMost('import of 900,000 rows: time against sqlite3', ratio, 1, '×', detail);
}

function sorting(path: Path): Figure {
  // GNU sort cannot read CSV's quotes, so both are given tabs. Its locale is made here, as it may not be installed.
  const lines = readFileSync(path('items.csv'), 'utf8')
    .replace(/,"(.*)",(\d+),/g, '\t$1\t$2\t')
    .replace(/^(\d+),/gm, '$1\t');
  const body = lines.slice(lines.indexOf('\n') + 1);
  writeFileSync(path('items.tsv'), `id\ttitle\tauthors\tyear\tcopies\n${body}`);
  writeFileSync(path('body.tsv'), body);
  execFileSync('localedef', ['-i', 'en_US', '-f', 'UTF-8', path('en_US.UTF-8')]);
  const env = { LOCPATH: path(), LC_ALL: 'en_US.UTF-8' };
  const { ratio, detail } = contest(
    5,
    () =>
      carrel(['sort', path('desk.carrel'), 'Items', path('items.tsv'), '--order', 'ByAuthor', '-o', path('ours.tsv')]),
    () => timed(['sort', '-s', '-t', '\t', '-k3,3', '-k2,2', '-o', path('theirs.tsv'), path('body.tsv')], { env }),
  );
  // The locale files letter by letter and Carrel word by word, so the two have the same rows in somewhat different orders.
  const [ours, theirs] = ['ours.tsv', 'theirs.tsv'].map((name) => readFileSync(path(name), 'utf8').trim().split('\n'));
  const sorted = ours.slice(1).map(importedCells);
  check(sorted.toSorted().join() === theirs.sort().join(), 'the same rows from both');
  const authors = sorted.map((line) =>
    line
      .split('\t')[2]
      .normalize('NFD')
      .toLowerCase()
      .replace(/[^a-z ]/g, ''),
  );
  check(
    authors.every((author, at) => at === 0 || authors[at - 1] <= author),
    'the authors in order',
  );
  return atMost('sort of them by author and title: time against GNU sort', ratio, 1.5, '×', detail);
}

function coldStart(path: Path): Figure {
  const send = (run: string, inputs: object): ReturnType<typeof carrel> => {
    writeFileSync(path('request.jsonl'), `${JSON.stringify({ run, with: inputs })}\n`);
    const args = ['run', path('desk.carrel'), '--json', '--today', '2027-01-04'];
    const timing = carrel(args, { input: path('request.jsonl') });
    check(timing.output.startsWith('{"ok":true'), `${run} to succeed`);
    return timing;
  };
  send('AddMember', { member: 1, name: 'Ann' });
  let id = 0;
  const { ratio, detail } = contest(
    21,
    () => send('Book', { id: (id += 40_009), member: 1, wanted: '2027-01-12' }),
    () => timed([process.execPath, '-e', '0']),
  );
  return atMost('One booking among them, from cold: time against node -e 0', ratio, 2.5, '×', detail);
}

function reporting(path: Path): Figure {
  const { seconds, megabytes } = carrel(['report', path('desk.carrel'), 'Catalogue', '-o', path('catalogue.txt')]);
  check(readFileSync(path('catalogue.txt'), 'utf8').includes(`${rows} titles`), 'every title in the catalogue');
  return atMost('Their catalogue: peak memory', megabytes, budgetMegabytes, ' MB', ` (${seconds.toFixed(1)} s)`);
}

/** Needs the public file, from the folder that the tests take it from. */
function goodbooks(path: Path): Figure {
  const name = 'import of goodbooks, 10,000 rows';
  const input = join(process.env.CARREL_TEST_DATA ?? '', 'goodbooks-10k-books.csv');
  if (!existsSync(input)) return { name, value: 'not measured: CARREL_TEST_DATA does not have it' };
  const runs = [1, 2, 3].map((run) =>
    carrel(['import', path('desk.carrel'), 'Items', input, '--data', path(`${run}`)]),
  );
  check(runs[0].output.includes('10,000 records'), 'every row to be stored');
  return atMost(name, median(runs.map(({ seconds }) => seconds)), 2, ' s');
}

export function measure(): Figure[] {
  const path = workFolder('bulk');
  writeFileSync(path('desk.carrel'), deskText);
  writeItemRows(path('items.csv'), rows);
  return [goodbooks, importing, sorting, coldStart, reporting].map((work) => work(path));
}
