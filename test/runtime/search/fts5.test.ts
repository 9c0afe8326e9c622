import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { seeded } from '../../../bench/seeded.js';
import { program } from '../../support/environment.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';
import { catalogue } from './catalogue.js';

const sqlite = program('sqlite3');

test.skipIf(!sqlite)("long queries are ranked as by SQLite's FTS5, where words have one form", async () => {
  const below = seeded(5);
  const words = (count: number) => Array.from({ length: count }, () => `w${100 + below(1 + below(1 + below(200)))}`);
  const books = Array.from({ length: 300 }, (_, at) => [
    at + 1,
    words(1 + below(8)).join(' '),
    words(5 + below(40)).join(' '),
  ]);
  const queries = Array.from({ length: 10 }, () => [...words(20), 'nowhere']);

  const script = [
    'CREATE VIRTUAL TABLE t USING fts5(title, authors);',
    ...books.map(
      ([id, title, authors]) => `INSERT INTO t (rowid, title, authors) VALUES (${id}, '${title}', '${authors}');`,
    ),
    ...queries.map(
      (query) => `SELECT rowid FROM t WHERE t MATCH '${query.join(' OR ')}' ORDER BY bm25(t, 3, 1), rowid LIMIT 20;`,
    ),
  ];
  const theirs = execFileSync(sqlite!, { input: script.join('\n'), encoding: 'utf8' })
    .trim()
    .split(/\s+/)
    .map(Number);

  const tables = await tablesOf(catalogue().replace('text(80)', 'text'));
  const library = await libraryFrom(tables, '2027-01-04', { 'Titles.csv': `id,title,authors\n${books.join('\n')}\n` });
  const answers = await Promise.all(queries.map((query) => rowsOf(library, 'Search', { words: query.join(' ') })));
  expect(answers.flatMap((rows) => rows.slice(0, 20).map(({ id }) => id))).toEqual(theirs);
});
