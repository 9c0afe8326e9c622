import { expect, test } from 'vitest';
import { lines, workplace } from './workplace.js';

const definition = `system Shelf
file Books #1 {
  header {
    key #1 id    : number(6) marc "001"
    #10 title    : text(60) filing title marc "245a"
    #11 authors  : text(20) repeated 3 marc "700a"
    #12 price    : money optional
    #13 acquired : date optional
    #14 shelf    : text(8) optional
  }
  order ByTitle (title)
  order ByAuthor (authors, title)
}`;
const books = [
  { id: 1, title: 'The Zoo, "at night"', authors: ['Young', 'Adams'], price: '-4.50', acquired: '2024-02-01' },
  { id: 2, title: '=SUM(A1:A9)', authors: ['Müller'], shelf: '007' },
  { id: 3, title: 'Émile', price: '1200.00', shelf: '2.10' },
];

function stocked() {
  const here = workplace({ 's.carrel': definition });
  here.succeed('import s.carrel Books -', lines(...books.map((book) => JSON.stringify(book))));
  return here;
}

test('--order files by an order, with an entry for each repeated value, and --where chooses', () => {
  const here = stocked();
  const ids = (...flags: string[]) => here.records(['export', 's.carrel', 'Books', ...flags]).map(({ id }) => id);
  expect(ids('--order', 'ByTitle')).toEqual([3, 2, 1]);
  expect(ids('--order', 'ByAuthor')).toEqual([3, 1, 2, 1]);
  expect(ids('--order', 'ByTitle', '--where', 'price > 100 or authors = "Adams"')).toEqual([3, 1]);
  expect(here.succeed('export s.carrel Books --where id>3 --format csv')).toBe(
    'id,title,authors,price,acquired,shelf\n',
  );
});

test('CSV is headed by field names, and its text is no formula', () => {
  expect(stocked().succeed('export s.carrel Books --format csv')).toBe(
    lines(
      'id,title,authors,price,acquired,shelf',
      '1,"The Zoo, ""at night""",Young|Adams,-4.50,2024-02-01,',
      "2,'=SUM(A1:A9),Müller,,,007",
      '3,Émile,,1200.00,,2.10',
    ),
  );
});

test('an export in each format imports back equal', () => {
  const here = stocked();
  for (const [name, start, ...flags] of [
    ['out.csv', /^id,title/],
    ['out.tsv', /^id\ttitle/],
    ['out.xlsx', /^PK/],
    ['out.jsonl', /^{"id":1/],
    ['out.mrc', /^\d{5}nam a/],
    ['old.mrc', /^\d{5}nam {2}/, '--format', 'marc8'],
    ['out.xml', /^<\?xml/],
    ['out.cards', /^ +1The Zoo/],
  ] as [string, RegExp, ...string[]][]) {
    here.succeed(['export', 's.carrel', 'Books', '-o', name, ...flags]);
    expect(here.read(name)).toMatch(start);
    expect(here.run(`import s.carrel Books ${name} --data ${name}.data`)).toMatchObject({ status: 0, stderr: '' });
    expect(here.records(`export s.carrel Books --data ${name}.data`), name).toEqual(books);
  }
});

test('a refusal leaves the output as it was', () => {
  const here = stocked();
  here.write('out.csv', 'earlier');
  for (const [flags, message] of [
    ['--order ByYear -o out.csv', 'Books has no order "ByYear". Its orders are: ByTitle, ByAuthor'],
    ['--where prise>1 -o out.csv', "Did you mean 'price'?"],
    ['-o out.xls', 'Records cannot be written as .xls. For a spreadsheet, end the name in .xlsx or .csv'],
    ['-o out.pdf', 'use `carrel report`'],
    ['-o nowhere/out.csv', 'Cannot write nowhere/out.csv: there is no such file or folder'],
  ]) {
    expect(here.run(`export s.carrel Books ${flags}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  }
  expect(here.files()).toEqual(['Shelf.data', 'out.csv', 's.carrel']);
  expect(here.read('out.csv')).toBe('earlier');
});
