/**
 * What the hand-written peers have in common. Each reads JSON lines, commits once for each chunk that it reads, and
 * answers after the commit. Usage: PEER.js DATABASE TODAY
 */
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';

interface Statement<Row> {
  run(...values: unknown[]): { changes: number };
  get(...values: unknown[]): Row | undefined;
  all(...values: unknown[]): Row[];
  raw(): Statement<Row>;
  pluck(): Statement<Row>;
}

interface Database {
  exec(sql: string): void;
  prepare<Row>(sql: string): Statement<Row>;
  close(): void;
}

const Sqlite = createRequire(import.meta.url)('better-sqlite3') as new (path: string) => Database;
export const database = new Sqlite(process.argv[2]);
database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -65536');

export const dayOf = (text: string): number => Date.parse(text) / 86_400_000;
export const dateOf = (day: number): string => new Date(day * 86_400_000).toISOString().slice(0, 10);
export const today = dayOf(process.argv[3]);

export const failure = (error: string, message: string): string => JSON.stringify({ ok: false, error, message });
export const success = (row: object): string => JSON.stringify({ ok: true, rows: [row] });

export async function answerLines(answer: (line: string) => string, beforeCommit?: () => void): Promise<void> {
  let rest = '';
  for await (const chunk of process.stdin.setEncoding('utf8')) {
    const lines = (rest + (chunk as string)).split('\n');
    rest = lines.pop() as string;
    database.exec('BEGIN');
    const answers = lines.map((line) => `${answer(line)}\n`).join('');
    beforeCommit?.();
    database.exec('COMMIT');
    writeSync(1, answers);
  }
  database.close();
}
