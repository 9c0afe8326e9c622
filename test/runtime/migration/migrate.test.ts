import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { carrel, succeed } from '../../support/command.js';
import { scratchFolder } from '../../support/environment.js';
import { deskText, jsonLines } from '../../support/library.js';

/** The desk's sample in a store, and a definition to change. */
function desk(load = (folder: string) => cpSync('examples/desk/sample', folder, { recursive: true })) {
  const cwd = scratchFolder();
  const run = (command: string, ...args: string[]) =>
    carrel([command, 'd.carrel', ...args, '--today', '2027-01-04'], { cwd });
  const done = (command: string, ...args: string[]) => {
    const { status, stdout, stderr } = run(command, ...args);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  let text = deskText;
  const edit = (...changes: [string | RegExp, string][]) => {
    for (const [from, to] of changes) {
      expect(text).toMatch(from);
      text = text.replace(from, to);
    }
    writeFileSync(join(cwd, 'd.carrel'), text);
  };
  const files = () =>
    readdirSync(join(cwd, 'Desk.data')).map((name) => [name, readFileSync(join(cwd, 'Desk.data', name), 'latin1')]);
  const refused = (...args: string[]) => {
    const before = files();
    const { status, stderr } = run('migrate', ...args);
    expect(status).toBe(1);
    expect(files()).toEqual(before);
    return stderr;
  };
  edit();
  load(join(cwd, 'sample'));
  done('import', 'sample');
  return { cwd, run, done, edit, files, refused, records: (file: string) => jsonLines(done('export', file)) };
}

test('10,000 titles and their bookings go through five changes with every value intact', () => {
  const { cwd, run, done, edit, records, refused } = desk((folder) => {
    cpSync('examples/desk/sample/Members.csv', join(folder, 'Members.csv'));
    const rows = Array.from({ length: 10_000 }, (_, at) => {
      const id = at + 1;
      return `${id},Títle ${(id * 7919) % 10_007}${' and more'.repeat(id % 9)},Author ${id % 97},${(id * 31) % 10_009},${(id % 3) + 1}\n`;
    });
    writeFileSync(join(folder, 'Items.csv'), `id,title,authors,isbn,copies\n${rows.join('')}`);
  });
  const requests = Array.from({ length: 6000 }, (_, at) =>
    JSON.stringify({
      run: 'Book',
      with: { id: ((at * 13) % 3000) * 3 + 1, member: 1, wanted: `2027-03-${10 + (at % 17)}` },
    }),
  );
  succeed(['run', 'd.carrel', '--json', '--today', '2027-01-04'], { cwd, input: requests.join('\n') });
  const [items, loans] = [records('Items'), records('Items.Loan')];
  expect(loans.length).toBeGreaterThan(5000);

  edit([/\bauthors\b/g, 'writers']);
  const renamed = items.map(({ authors, ...rest }) => ({ ...rest, writers: authors }));
  expect(records('Items')).toEqual(renamed);

  edit(['#16 timesBooked', '#17 shelf : text(8) default "main"\n#16 timesBooked']);
  expect(run('export', 'Items')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/shelf #17 is added[^]*carrel migrate/),
  });
  expect(done('migrate')).toMatch(/Backed up to/);
  edit(['number(2) in 0..15', 'number(4)'], ['text(250)', 'text(500)']);
  done('migrate');
  edit(['index ByTitle', 'index ByWriter (writers)\nindex ByTitle']);
  done('migrate');
  const shelved = renamed.map((item) => ({ ...item, shelf: 'main' }));
  expect([records('Items'), records('Items.Loan')]).toEqual([shelved, loans]);

  // The ISBN becomes the key, and the old key an ordinary field.
  edit([/\btransaction AddItem[^]*/, ''], ['key #1 id ', '#18 id '], [/#12 isbn .*/, 'key #1 isbn : text(13)']);
  done('migrate');
  const byId = (a: any, b: any) => a.id - b.id || a.ref - b.ref;
  expect(records('Items').sort(byId)).toEqual(shelved);
  const byRef = (a: any, b: any) => a.ref - b.ref;
  const rekeyed = loans.map(({ id, ...loan }) => ({ ...loan, isbn: items[id - 1].isbn }));
  expect(records('Items.Loan').sort(byRef)).toEqual(rekeyed.sort(byRef));
  expect(done('verify')).toMatch(/is sound/);

  edit(['text(500)', 'text(75)']);
  const tooLong = items.filter(({ title }) => title.length > 75).length;
  expect(refused('--allow-loss')).toMatch(
    new RegExp(`title cannot take ${tooLong.toLocaleString('en-GB')} records, such as:\n  Items \\d+: "Títle`),
  );
});

describe('a migration', () => {
  test('changes nothing in a dry run', () => {
    const { done, edit, files } = desk();
    const before = files();
    edit(['text(60)', 'text(90)']);
    expect(done('migrate', '--dry-run')).toMatch(/name #10 changes from text\(60\) to text\(90\)[^]*38 records can be/);
    expect(files()).toEqual(before);
  });

  test('drops a field only with --allow-loss, and leaves a backup of it', () => {
    const { done, edit, refused, records, cwd } = desk();
    const before = records('Items');
    edit([/#13 year .*/, '']);
    expect(refused()).toMatch(
      /Items.year loses its value in \d+ records, such as:\n {2}Items 1: "1815"[^]*--allow-loss/,
    );
    done('migrate', '--allow-loss');
    expect(records('Items')).toEqual(before.map((item) => ({ ...item, year: undefined })));
    writeFileSync(join(cwd, 'd.carrel'), deskText);
    done('restore', 'Desk.data.backups');
    expect(records('Items')).toEqual(before);
  });

  test('points out two fields that seem to have swapped numbers', () => {
    const { edit, refused } = desk();
    edit(['#53 shipDay', '#54 shipDay'], ['#54 lastDay', '#53 lastDay']);
    expect(refused()).toMatch(/shipDay was #53 and is now #54: it seems to have swapped numbers with lastDay/);
  });

  test('retypes a field, unless a value would alter', () => {
    const { cwd, done, edit, refused, records } = desk();
    edit([/#13 year .*/, '#13 year : text(6) optional']);
    done('migrate');
    expect(records('Items')[0].year).toBe('1815');
    succeed(['run', 'd.carrel', '--json'], { cwd, input: '{"run":"Items.change","with":{"id":2,"year":"007"}}' });
    edit([/#13 year .*/, '#13 year : number(4) in -3000..2100 optional']);
    expect(refused('--allow-loss')).toMatch(/Items 2: "007" would become 7/);
  });

  test.each([
    ['a field that is now needed', [/text\(13\) optional/, 'text(13)'], /isbn cannot take 24 records/],
    [
      'a unique index over equal values',
      ['order ByAuthor (authors, title)', 'unique index U (authors)'],
      /authors cannot take/,
    ],
    ['a code that is in use', [', W "worn"', ''], /"W" is not one of the codes/],
  ] as const)('refuses %s', (_, change, reason) => {
    const { edit, refused } = desk();
    edit([/\btransaction AddItem[^]*/, ''], [...change]);
    expect(refused('--allow-loss')).toMatch(reason);
  });

  test('does not give a dropped key’s values to the field that takes its number', () => {
    const { done, edit, refused, records } = desk();
    const names = records('Members').map(({ name }) => name);
    edit(
      [/\btransaction AddMember[^]*/, ''],
      [' references Members', ''],
      [/key #1 member .*\s*#10 name /, 'key #1 name '],
    );
    expect(refused()).toMatch(/Members.member loses its value in 6 records/);
    done('migrate', '--allow-loss');
    expect(records('Members').map(({ name }) => name)).toEqual(names.sort());
  });

  test('keeps the count of an auto field', () => {
    const { cwd, done, edit } = desk();
    const send = (input: string) => succeed(['run', 'd.carrel', '--json', '--today', '2027-01-04'], { cwd, input });
    const book = '{"run":"Book","with":{"id":3,"member":1,"wanted":"2027-05-04"}}';
    send(`${book}\n{"run":"Cancel","with":{"id":3,"ref":9}}`);
    edit(['number(9) auto', 'number(12) auto']);
    done('migrate');
    expect(JSON.parse(send(book)).rows[0].ref).toBe(10);
  });
});

test('a changed calendar needs no migration, and lists the bookings that it affects', () => {
  const { done, edit, records } = desk();
  const before = records('Items.Loan');
  edit(['closed 2027-01-18', 'closed 2027-01-26, 2027-01-18']);
  expect(done('migrate')).toMatch(/affects 1 booking.*\n {2}Items.Loan 1\/3 .*2027-01-26 is not open/);
  expect(records('Items.Loan')).toEqual(before);
});

test('a new field that defaults to today gets the day of the migration', () => {
  const { done, edit, records } = desk();
  edit([/(file Members[^]*?header \{)/, '$1\n    #40 joined : date default today']);
  done('migrate');
  expect(new Set(records('Members').map(({ joined }) => joined))).toEqual(new Set(['2027-01-04']));
});
