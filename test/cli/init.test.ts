import { describe, expect, test } from 'vitest';
import { deskText } from '../support/library.js';
import { lines, workplace } from './workplace.js';

/** The commands that `init` suggests, without the word "carrel". */
const suggested = (stderr: string) => [...stderr.matchAll(/^ {2}carrel (.*)$/gm)].map(([, command]) => command);

test('a spreadsheet becomes a catalogue by the commands that init suggests', () => {
  const stock = lines(
    'Stock list',
    '',
    'Acc. No.;Title;Author;Class;Bought;Price',
    '008;The Warden;Trollope, A.;2.10;01/02/2024;12,50 €',
    '007;Émile;Rousseau;2.1;03/04/2024;4,00 €',
  );
  const here = workplace({ 'stock.csv': Buffer.from(`\ufeff${stock}`, 'utf16le') });
  const { stdout, stderr } = here.run('init Books --from stock.csv --date-order dmy');
  expect(stdout).toBe('Wrote books.carrel.\n');
  for (const command of suggested(stderr)) here.succeed(command);
  expect(here.read('catalogue.pdf')).toMatch(/^%PDF/);
  expect(here.records('export books.carrel Books')).toEqual([
    { accNo: '007', title: 'Émile', author: 'Rousseau', class: '2.1', bought: '2024-04-03', price: '4.00' },
    { accNo: '008', title: 'The Warden', author: 'Trollope, A.', class: '2.10', bought: '2024-02-01', price: '12.50' },
  ]);
  expect(here.succeed('report books.carrel Catalogue')).toMatch(/Émile +Rousseau.*\n.*The Warden[^]*\n2 in all/);
});

test('MARC becomes entries that read as a catalogue does, and the next file may lack a field', () => {
  const field = (tag: string, subfields: Record<string, string>) =>
    `<datafield tag="${tag}" ind1=" " ind2=" ">${Object.entries(subfields)
      .map(([code, text]) => `<subfield code="${code}">${text}</subfield>`)
      .join('')}</datafield>`;
  const record = (id: string, ...fields: string[]) =>
    `<record><leader>00000nam a2200000 i 4500</leader><controlfield tag="001">${id}</controlfield>${fields.join('')}</record>`;
  const here = workplace({
    'one.xml': record(
      'b1',
      field('245', { a: 'Emma :', b: 'a novel /', c: 'Jane Austen.' }),
      field('264', { a: 'London :', b: 'Murray,', c: '1816.' }),
      field('336', { a: 'text' }),
    ),
    'two.xml': record('b2', field('245', { a: 'Beowulf.' })),
  });
  here.succeed('init Books --from one.xml');
  expect(here.run('import books.carrel Books one.xml').stderr).toBe('');
  here.succeed('import books.carrel Books two.xml');
  expect(here.succeed('report books.carrel Catalogue')).toContain(
    lines('b2   Beowulf.', '', 'b1   Emma : a novel /', '       Jane Austen.', '       London : Murray, 1816'),
  );
});

test('an example is copied with a sample that loads', () => {
  const here = workplace();
  const [load] = suggested(here.run('init --example desk').stderr);
  expect(here.read('desk.carrel')).toBe(deskText);
  expect(here.succeed(load)).toMatch(/^Members: \d+ records stored.\nItems: \d+ .*\nItems.Loan: \d+ /);
});

test('with no input it writes a small definition that takes a list of titles', () => {
  const here = workplace({ 'books.csv': lines('Title,Author', 'Kim,Kipling') });
  const answers = suggested(here.run('init').stderr).map((command) => here.succeed(command));
  expect(answers.at(-1)).toMatch(/Kim +Kipling/);
});

test('-o - prints the definition, from standard input too', () => {
  const here = workplace();
  expect(here.succeed('init Maps --from - -o -', 'sheet,name\nA1,Kent\n')).toContain('file Maps #1');
  expect(here.files()).toEqual([]);
});

test.each([
  ['init Mine', 1, 'mine.carrel is there already'],
  ['init --example nothing', 1, 'There is no example "nothing". The examples are: circulation, desk'],
  ['init --from missing.csv', 1, 'Cannot read missing.csv: there is no such file'],
  ['init --from open.csv', 1, 'open.csv, line 1: the quote'],
  ['init --from open.csv --example desk', 2, 'cannot be used with'],
])('%s writes nothing', (command, status, message) => {
  const here = workplace({ 'mine.carrel': 'my work', 'open.csv': lines('id,"title', '1,Emma') });
  expect(here.run(command)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(here.files()).toEqual(['mine.carrel', 'open.csv']);
  expect(here.read('mine.carrel')).toBe('my work');
});

test('a quote that is never closed costs one row, and the suggested import sets it aside', () => {
  const here = workplace({ 'in.csv': lines('id,title', '1,Emma', '2,"Kim', '3,Ivanhoe') });
  const { stderr } = here.run('init Books --from in.csv');
  expect(stderr).toContain('line 3 is set aside: the quote that opens "Kim" is not closed');
  expect(here.succeed(suggested(stderr)[0])).toBe('Books: 2 records stored.\n');
  expect(here.read('in.bad.csv')).toContain('Kim');
});

describe('rows that repeat a title, each with its own barcode', () => {
  const stock = lines(
    'Code-barres;Titre;Auteur;Année;Cote;Reliure usée',
    '0001;Candide;Voltaire;1759;R VOL;non',
    '0002;Germinal;Zola, Émile;1885;R ZOL;non',
    '0003;candide ;Voltaire;1759;R VOL;un peu',
    '0004;;;;R VOL;non',
    '0005;Candide;Voltaire;1991;R VOL;non',
  );
  const offers = () => {
    const here = workplace({ 'stock.csv': stock });
    const { stderr } = here.run('init Books --from stock.csv');
    expect(stderr).toContain('2 rows repeat a title with another barcode');
    return { here, commands: suggested(stderr).slice(2) };
  };
  const titlesOf = (copies: any[]) => copies.map(({ book }) => book);

  test('are offered as titles with copies', () => {
    const { here, commands } = offers();
    const [load, report] = suggested(here.run(commands[0]).stderr);
    expect(here.succeed(load)).toBe(lines('Books: 3 records stored.', 'Copies: 5 records stored.'));
    here.succeed(report);
    expect(here.records('export books-copies.carrel Books')[2]).toEqual({
      id: 3,
      titre: 'Candide',
      auteur: 'Voltaire',
      année: 1991,
    });
    const copies = here.records('export books-copies.carrel Copies');
    expect(titlesOf(copies)).toEqual([1, 2, 1, 1, 3]);
    expect(copies[2]).toEqual({ codeBarres: '0003', book: 1, cote: 'R VOL', reliureUsée: 'un peu' });
    expect(here.succeed('report books-copies.carrel ShelfList')).toMatch(/0002 +R ZOL +Germinal/);
  });

  test('and load into the circulation example under their own headings', () => {
    const { here, commands } = offers();
    here.succeed(commands[1]);
    const { stdout, stderr } = here.run(commands[2]);
    expect(stdout).toBe(lines('Titles: 3 records stored.', 'Copies: 5 records stored.'));
    expect(stderr).toContain('read "Titre" as title, "Auteur" as authors, "Année" as year, "Code-barres" as barcode');
    expect(here.records('export circulation.carrel Titles')[1]).toMatchObject({
      title: 'Germinal',
      authors: ['Zola, Émile'],
    });
    const copies = here.records('export circulation.carrel Copies');
    expect([titlesOf(copies), copies[1].barcode, copies[1].shelf]).toEqual([[1, 2, 1, 1, 3], '0002', 'R ZOL']);
  });

  test('are one title however their ISBN is written, and a barcode that is used twice is set aside', () => {
    const rows = ['B1,Kim,0306406152', 'B2,Kim,978-0-306-40615-7', 'B3,Kim,9780804429573', 'B1,Emma,'];
    const here = workplace({ 'in.csv': lines('Barcode,Title,ISBN', ...rows) });
    const { stderr } = here.run('init Books --from in.csv --copies');
    expect(stderr).toContain('the barcode is missing or used before in 1 row');
    expect(here.succeed(suggested(stderr)[0])).toBe(lines('Books: 2 records stored.', 'Copies: 3 records stored.'));
  });

  test.each([
    ['no title is repeated', ['B1,Emma', 'B2,Kim']],
    ["the barcode is the publisher's", ['5012345678900,Emma', '5012345678900,Emma']],
  ])('are not offered where %s', (_, rows) => {
    const here = workplace({ 'in.csv': lines('Barcode,Title', ...rows) });
    expect(suggested(here.run('init Books --from in.csv').stderr)).toHaveLength(2);
  });
});
