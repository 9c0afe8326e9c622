/** The counter's rules, written by hand on better-sqlite3. */
import { answerLines, database, dateOf, failure, success, today } from './sqlite.js';

interface Inputs {
  card: number;
  name: string;
  most: number;
  barcode: string;
  title: string;
}

database.exec(`
  CREATE TABLE readers (card INTEGER PRIMARY KEY, name TEXT NOT NULL, most INTEGER NOT NULL);
  CREATE TABLE volumes (barcode TEXT PRIMARY KEY, title TEXT NOT NULL, issues INTEGER NOT NULL) WITHOUT ROWID;
  CREATE TABLE loans (barcode TEXT PRIMARY KEY, card INTEGER NOT NULL, due INTEGER NOT NULL) WITHOUT ROWID;
  CREATE INDEX byCard ON loans (card);`);
const addReader = database.prepare('INSERT OR IGNORE INTO readers VALUES (?, ?, ?)');
const addVolume = database.prepare('INSERT OR IGNORE INTO volumes VALUES (?, ?, 0)');
const findMost = database.prepare<number>('SELECT most FROM readers WHERE card = ?').pluck();
const findTitle = database.prepare<string>('SELECT title FROM volumes WHERE barcode = ?').pluck();
const findBorrower = database.prepare<number>('SELECT card FROM loans WHERE barcode = ?').pluck();
const countLoans = database.prepare<number>('SELECT count(*) FROM loans WHERE card = ?').pluck();
const countIssue = database.prepare('UPDATE volumes SET issues = issues + 1 WHERE barcode = ?');
const addLoan = database.prepare('INSERT INTO loans VALUES (?, ?, ?)');
const endLoan = database.prepare<number>('DELETE FROM loans WHERE barcode = ? RETURNING card').pluck();

const due = today + 21;
const dueDate = dateOf(due);
const malformed = failure('invalid', 'A value is malformed');
const alreadyThere = failure('refused', 'It is already there');
const isText = (value: unknown, length: number): boolean => typeof value === 'string' && value.length <= length;

function lend({ barcode, card }: Inputs): string {
  if (!isText(barcode, 14) || !Number.isInteger(card)) return malformed;
  const most = findMost.get(card);
  if (most === undefined) return failure('refused', 'no reader');
  const title = findTitle.get(barcode);
  if (title === undefined) return failure('refused', 'no volume');
  if (findBorrower.get(barcode) !== undefined) return failure('refused', 'on loan');
  const held = countLoans.get(card) as number;
  if (held >= most) return failure('refused', 'too many');
  countIssue.run(barcode);
  addLoan.run(barcode, card, due);
  return success({ title, due: dueDate, held });
}

function takeBack({ barcode }: Inputs): string {
  if (!isText(barcode, 14)) return malformed;
  const card = endLoan.get(barcode);
  return card === undefined ? failure('refused', 'not on loan') : success({ card });
}

function answer(line: string): string {
  const { run, with: given } = JSON.parse(line) as { run: string; with: Inputs };
  if (run === 'Lend') return lend(given);
  if (run === 'Back') return takeBack(given);
  const { card, name, most, barcode, title } = given;
  if (run === 'Readers.add') {
    if (!Number.isInteger(card) || !isText(name, 60) || !Number.isInteger(most)) return malformed;
    return addReader.run(card, name, most).changes > 0 ? success({ card }) : alreadyThere;
  }
  if (!isText(barcode, 14) || !isText(title, 120)) return malformed;
  return addVolume.run(barcode, title).changes > 0 ? success({ barcode }) : alreadyThere;
}

await answerLines(answer);
