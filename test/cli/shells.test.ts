/** Commands as each shell delivers them, and commands that Carrel suggests, pasted into the machine's own shells. */
import { expect, test } from 'vitest';
import { commandFor, suggestedCommand } from '../../runtime/node/shell-words.js';
import { commandPath } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { deskText } from '../support/library.js';
import { isWindows } from '../support/programs.js';
import { argumentsReceived, awkwardWords, installCommand, paste, shells } from '../support/shells.js';
import { lines, workplace } from './workplace.js';

const books = lines('id,title,authors', '1,Emma,Jane Austen', "2,At Swim,Flann O'Brien", '3,"{Say} ""No""",');

function desk(files = {}) {
  const here = workplace({ 'desk.carrel': deskText, 'books.csv': books, ...files });
  here.succeed('import desk.carrel Items books.csv');
  return here;
}

test.for(shells)('awkward words, quoted for $name, arrive whole', (shell) => {
  const line = commandFor(shell.kind, ['carrel', ...awkwardWords]);
  expect(argumentsReceived(shell, [line], scratchFolder())).toEqual([awkwardWords]);
});

test.each([
  ['linux', 'my books.csv', 'carrel check "my books.csv"'],
  ['darwin', "it's $5", `carrel check 'it'\\''s $5'`],
  ['win32', "C:\\O'Brien\\a b.csv", `carrel check "C:\\O'Brien\\a b.csv"`],
  ['win32', 'a b\\', 'carrel check "a b\\\\"'],
  ['win32', '$5.csv', `carrel check "$5.csv"\n    or, in PowerShell: carrel check '$5.csv'`],
] as const)('on %s, %s is suggested as %s', (platform, word, command) => {
  expect(suggestedCommand(['carrel', 'check', word], platform)).toBe(command);
});

test.for(shells)('what init suggests can be pasted into $name', (shell) => {
  const input = "O'Brien & Co (new).csv";
  const here = workplace({ [input]: lines('id;title', '1;Emma', '2;Kim') });
  const commands = scratchFolder();
  installCommand(commands, 'carrel', commandPath);
  const { stderr } = here.run(['init', 'Books', '--from', input, '--separator', ';', '-o', 'my books.carrel']);
  for (const line of stderr.match(/(?<=^ {2})carrel .*/gm)!)
    expect(paste(shell, line, here.options.cwd, commands), line).toMatchObject({ status: 0 });
  expect(here.read('catalogue.pdf')).toMatch(/^%PDF/);
});

test.each([
  ['sh', 'Search,Book', '*'],
  ['PowerShell', 'Search Book', '*'],
  ['cmd', "'Search,Book'", "'*'"],
])("a token's lists are read as %s delivers them", (_, transactions, everything) => {
  const here = workplace({ 'desk.carrel': deskText });
  here.succeed(['token', 'add', 'desk.carrel', 'kiosk', '--transactions', transactions, '--reports', everything]);
  expect(here.succeed('token list desk.carrel')).toContain('  transactions: Search, Book\n  reports: *\n');
});

test('--where takes text in either kind of quotes', () => {
  const here = desk();
  const ids = (where: string) => here.records(['export', 'desk.carrel', 'Items', '--where', where]).map(({ id }) => id);
  expect(ids("authors = 'Jane Austen' or title = 'Kim'")).toEqual([1]);
  expect(ids("authors = 'Flann O''Brien'")).toEqual([2]);
  expect(ids(`authors = "Flann O'Brien" or authors = "O'Neill"`)).toEqual([2]);
  expect(ids(`title = '{Say} "No"'`)).toEqual([3]);
  expect(ids("'id=2'")).toEqual([2]);
});

test.each([
  [['export', 'desk.carrel', 'Items', '--where', 'title = Emma'], 'Text goes in single quotes'],
  [['export', 'desk.carrel', 'Items', '--where', "'copies", '=', "1'"], 'In cmd, quote with double quotes'],
  [['check', "'desk.carrel'"], 'In cmd, quote with double quotes'],
  [['import', 'desk.carrel', 'my sample" --replace'], 'leave out the \\ before a closing quote'],
])('quotes that a shell lost or kept are explained: %j', (args, advice) => {
  expect(workplace({ 'desk.carrel': deskText }).run(args).stderr).toContain(advice);
});

test('a mistake that has nothing to do with quotes gets no advice about them', () => {
  const { stderr } = desk().run(['export', 'desk.carrel', 'Items', '--where', "titel = 'Emma'"]);
  expect(stderr).toContain('titel');
  expect(stderr).not.toContain('quote');
});

test('wildcards that the shell left alone are expanded', () => {
  const here = workplace({
    'desk.carrel': deskText,
    'b.CARREL': 'system   B\n',
    '._b.carrel': '\0',
    'in/1.csv': lines('id,title', '2,Kim'),
    'in/2.csv': lines('id,title', '1,Emma'),
  });
  expect(here.succeed('format *.carrel')).toBe('Formatted b.CARREL.\n');
  expect(here.records('merge desk.carrel Items in/?.csv --format jsonl').map(({ id }) => id)).toEqual([1, 2]);
  const reason = isWindows ? '' : ': there is no such file';
  expect(here.run('format *.txt').stderr).toContain(`Cannot read *.txt${reason}`);
});

test("what Windows PowerShell's > wrote, as UTF-16 with CRLF, is read back", () => {
  const redirected = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const here = desk({ 'requests.jsonl': redirected('{"run":"Search","with":{"title":"emma"}}\n') });
  const exported = here.succeed('export desk.carrel Items');
  here.write('tables.json', redirected(here.succeed('compile desk.carrel')));
  here.write('items.jsonl', redirected(exported));
  here.write('tape.txt', redirected('@Search\nemma\n'));
  here.succeed('import tables.json Items items.jsonl --data copy');
  expect(here.succeed('export tables.json Items --data copy')).toBe(exported);
  expect(here.succeed('run tables.json requests.jsonl --json')).toContain('"title":"Emma"');
  expect(here.succeed('run tables.json tape.txt')).toContain('Emma');
});
