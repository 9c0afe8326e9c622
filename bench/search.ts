/** Ranked searches through `run --json`, against the `sqlite3` program's FTS5 on the same titles. */
import { readFileSync, writeFileSync } from 'node:fs';
import { atMost, check, type Figure } from './figures.js';
import { madeUpTitles } from './made-up-titles.js';
import { carrel, contest, timed, workFolder } from './processes.js';
import { seeded } from './seeded.js';

const titleCount = 200_000;
const queryCount = 10_000;

const definition = `system Shelf
file Titles #1 {
  header {
    key #1 id  : number(7)
    #10 title  : text(200)
    #11 author : text(80)
  }
  io { #70 words : text(200) }
  search (title weight 3, author)
}
transaction Search @1-1 on Titles {
  input words
  for book in Titles matching words limit 20 { output { book.id, book.title } }
}`;

/** A query is a word of a title, and the start of another. */
function collection(): { csv: string; queries: string[][] } {
  const below = seeded(13);
  const { titles, name } = madeUpTitles(titleCount, below);
  const queries = Array.from({ length: queryCount }, () => {
    const title = titles[below(titleCount)];
    const first = below(title.length - 1);
    return [title[first], title[first + 1].slice(0, 3 + below(4))];
  });
  const rows = titles.map((title, at) => `${at + 1},${title.join(' ')},${name()} ${name()}\n`);
  return { csv: `id,title,author\n${rows.join('')}`, queries };
}

export function measure(): Figure[] {
  const path = workFolder('search');
  const { csv, queries } = collection();
  const write = (name: string, text: string): string => (writeFileSync(path(name), text), path(name));
  const shelf = write('shelf.carrel', definition);
  const imported = carrel(['import', shelf, 'Titles', write('Titles.csv', csv)]);
  const sqlite = ['sqlite3', path('peer.db')];
  const loading = `CREATE VIRTUAL TABLE titles USING fts5(id UNINDEXED, title, author, tokenize = 'porter unicode61');
.import --csv --skip 1 '${path('Titles.csv')}' titles\n`;
  const peerImported = timed(sqlite, { input: write('load.sql', loading) });

  const request = (words: string[]): string =>
    `${JSON.stringify({ run: 'Search', with: { words: words.join(' ') } })}\n`;
  const select = ([whole, begun]: string[]): string =>
    `SELECT id, title FROM titles WHERE titles MATCH '${whole} ${begun}*' ORDER BY bm25(titles, 0, 3, 1) LIMIT 20;\n`;
  const ours = { input: write('requests.jsonl', queries.map(request).join('')), output: path('ours.jsonl') };
  const theirs = { input: write('queries.sql', queries.map(select).join('')), output: path('theirs.txt') };
  const { ratio, detail } = contest(
    1,
    () => carrel(['run', shelf, '--json'], ours),
    () => timed(sqlite, theirs),
  );
  const answers = readFileSync(ours.output, 'utf8').trim().split('\n');
  check(answers.filter((answer) => answer.includes('"title"')).length === queryCount, 'every search to find a title');
  return [
    atMost('10,000 two-word searches of 200,000 titles: time against FTS5', ratio, 1.5, '×', detail),
    {
      name: 'Importing the titles with their word index',
      value: `${imported.seconds.toFixed(1)} s, against ${peerImported.seconds.toFixed(1)} s`,
    },
  ];
}
