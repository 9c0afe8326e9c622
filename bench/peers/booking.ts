/** The desk's AddMember, AddItem and Book, without `rearrange`, written by hand on better-sqlite3. */
import { answerLines, database, dateOf, dayOf, failure, success, today } from './sqlite.js';

interface Inputs {
  id: number;
  member: number;
  name: string;
  fines?: string;
  title: string;
  authors?: string;
  copies?: number;
  wanted: string;
  alternate?: string;
}

database.exec(`
  CREATE TABLE members (member INTEGER PRIMARY KEY, name TEXT NOT NULL, fines INTEGER NOT NULL);
  CREATE TABLE items (id INTEGER PRIMARY KEY, title TEXT NOT NULL, authors TEXT, isbn TEXT, year INTEGER,
    copies INTEGER NOT NULL, condition TEXT NOT NULL, timesBooked INTEGER NOT NULL);
  CREATE INDEX byTitle ON items (title COLLATE NOCASE);
  CREATE TABLE loans (id INTEGER, ref INTEGER, member INTEGER, copy INTEGER, useDay INTEGER, shipDay INTEGER,
    lastDay INTEGER, outcome INTEGER, PRIMARY KEY (id, ref)) WITHOUT ROWID;
  CREATE TABLE counter (ref INTEGER); INSERT INTO counter VALUES (0);`);
const addMember = database.prepare('INSERT OR IGNORE INTO members VALUES (?, ?, ?)');
const addItem = database.prepare("INSERT OR IGNORE INTO items VALUES (?, ?, ?, NULL, NULL, ?, 'G', 0)");
const findItem = database.prepare<[string, number]>('SELECT title, copies FROM items WHERE id = ?').raw();
const findMember = database.prepare<[string, number]>('SELECT name, fines FROM members WHERE member = ?').raw();
const loansNear = database
  .prepare<number[]>('SELECT copy, shipDay, lastDay FROM loans WHERE id = ? AND lastDay >= ? AND shipDay <= ?')
  .raw();
const addLoan = database.prepare('INSERT INTO loans VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
const countBooking = database.prepare('UPDATE items SET timesBooked = timesBooked + 1 WHERE id = ?');
const keepRef = database.prepare('UPDATE counter SET ref = ?');

const closed = new Set(['01-18', '02-15', '02-16', '02-17', '02-18', '02-19'].map((day) => dayOf(`2027-${day}`)));
const isOpen = (day: number): boolean => (day + 3) % 7 < 5 && !closed.has(day);
const hasVan = (day: number): boolean => [0, 3].includes((day + 3) % 7) && !closed.has(day);
const names = Array.from({ length: 400 }, (_, at) => dateOf(today + at));
const outcomes = ['exact', 'alternate', 'near', 'nearAlternate'];

/** The days that each day of use takes a copy for, worked out once. */
const spans = Array.from({ length: 281 }, (_, at) => {
  let from = today + at - 1;
  let back = today + at + 1;
  while (!hasVan(from)) from--;
  while (!isOpen(back)) back++;
  while (!hasVan(back)) back++;
  return isOpen(today + at) && from >= today ? { from, until: back + 1 } : undefined;
});

const done = '{"ok":true,"rows":[]}';
let lastRef = 0;

function tries(wanted: number, alternate: number | undefined): [day: number, outcome: number][] {
  const around = (day: number, outcome: number): [number, number][] =>
    [-1, 1, -2, 2, -3, 3].map((distance) => [day + distance, outcome]);
  if (alternate === undefined) return [[wanted, 0], ...around(wanted, 2)];
  return [[wanted, 0], [alternate, 1], ...around(wanted, 2), ...around(alternate, 3)];
}

function book({ id, member, ...days }: Inputs): string {
  const wanted = dayOf(days.wanted);
  const alternate = days.alternate === undefined ? undefined : dayOf(days.alternate);
  if (![id, member, wanted, alternate ?? 0].every(Number.isInteger)) return failure('invalid', 'A value is malformed');
  const item = findItem.get(id);
  const borrower = findMember.get(member);
  if (!item) return failure('refused', `No item ${id}`);
  if (!borrower) return failure('refused', `No member ${member}`);
  if (borrower[1] >= 1000) return failure('refused', `${borrower[0]} owes ${(borrower[1] / 100).toFixed(2)}`);
  for (const [use, outcome] of tries(wanted, alternate)) {
    const span = spans[use - today];
    if (!span) continue;
    let taken = 0;
    let copy = 1;
    for (const loan of loansNear.all(id, span.from, span.until)) taken |= 1 << loan[0];
    while (taken & (1 << copy)) copy++;
    if (copy > item[1]) continue;
    addLoan.run(id, ++lastRef, member, copy, use, span.from, span.until, outcome);
    countBooking.run(id);
    const [useDay, shipDay, lastDay] = [use, span.from, span.until].map((day) => names[day - today]);
    return success({ ref: lastRef, copy, useDay, shipDay, lastDay, outcome: outcomes[outcome] });
  }
  return failure('refused', `No copy of ${item[0]} is free`);
}

function answer(line: string): string {
  const { run, with: given } = JSON.parse(line) as { run: string; with: Inputs };
  if (run === 'Book') return book(given);
  const { changes } =
    run === 'AddItem'
      ? addItem.run(given.id, given.title, given.authors ?? null, given.copies ?? 1)
      : addMember.run(given.member, given.name, Math.round(Number(given.fines ?? 0) * 100));
  return changes > 0 ? done : failure('refused', 'It is already there');
}

await answerLines(answer, () => keepRef.run(lastRef));
