import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csvLine } from '../../../runtime/exchange/delimited/write.js';
import { inferDefinition } from '../../../runtime/inference/infer.js';
import { bytesInput } from '../../../runtime/exchange/input.js';
import type { ReadOptions } from '../../../runtime/exchange/read.js';
import { firstKind, read } from '../exchange/support.js';

/** Infers a definition, which must compile with no warning and take every record. */
async function inferred(data: string, options: ReadOptions = {}) {
  const notes: string[] = [];
  const text = await inferDefinition(bytesInput('in', data), {
    ...options,
    name: 'Books',
    note: (note) => notes.push(note),
  });
  const kind = await firstKind(text);
  const { records, faults, notes: importNotes } = await read(kind, data, options);
  expect(faults).toEqual([]);
  const fields = [...text.matchAll(/^ +((?:key )?#\d+ \S+) +: (.*)$/gm)].map(([, start, type]) => `${start} : ${type}`);
  return { text, kind, records, fields, notes, importNotes };
}

const table = (...rows: string[][]): string => rows.map((row) => csvLine(row)).join('');
const oneColumn = (heading: string, cells: string[]): string =>
  table(['id', heading], ...cells.map((cell, at) => [String(at + 1), cell]));

test('a small catalogue gets a whole definition', async () => {
  const { text } = await inferred(
    'Stock list\n\nAcc. No.,Title,Author,Year,Price\n007,Emma,"Austen, Jane",1815,£4.50\n008,The Warden,"Trollope, A.",,£12\n',
  );
  expect(text).toBe(`/** Inferred from the 2 records of in. */
system Books {
  history 400 days
}

file Books #1 {
  header {
    key #1 accNo : text(10) column "Acc. No." marc "852p"
    #10 title    : text(200) filing title marc "245a"
    #11 author   : text(60) marc "100a"
    #12 year     : number(4) optional marc "260c"
    /** In £. */
    #13 price    : money
  }
  index ByTitle (title)
  order ByAuthor (author, title)
  search (title weight 3, author weight 2)
}

report Catalogue of Books {
  order by title
  page 60 lines 80 columns
  heading {
    at 1 "Books"
    gap 2 "{today}, page {pageNumber}" right stop 80
  }
  heading ""
  heading {
    at 1 "Acc no"
    at 9 "Title"
    at 39 "Author"
    at 65 "Year" right stop 69
    at 72 "Price" right stop 80
  }
  line {
    at 1 accNo stop 6
    at 9 title continue 11 stop 36
    at 39 author continue 41 stop 62
    at 65 year right stop 69
    at 72 price right stop 80
  }
  total ""
  total "{count} in all"
}
`);
});

test.each([
  ['shelf', ['007', '12'], 'text(30)'],
  ['level', ['2.1', '2.10'], 'text(10)'],
  ['Dewey', ['823.8', '510'], 'text(30) filing dewey'],
  ['ISBN', ['0306406152', '9780306406157'], 'text(13) typed isbn'],
  ['ISBN', ['306406152', '9.78e+12'], 'text(20)'],
  ['contact', ['+4420', '555'], 'text(10)'],
  ['serial', ['123456789012345678'], 'text(30)'],
  ['year', ['2008.0', '-720.0', '#N/A'], 'number(4) in -9999..9999 optional'],
  ['rating', ['4.34', '4.0'], 'decimal(5, 2)'],
  ['weight', ['1,5', '1.234,25'], 'decimal(7, 2)'],
  ['cost', ['3.5', '4.10'], 'money'],
  ['paid', ['$3', '£4'], 'text(10)'],
  ['added', ['3/4/2024', '25/12/2024'], 'date'],
  ['added', ['2024-03-04 17:30'], 'datetime'],
  ['added', ['2024-03-04 17:30:15'], 'text(30)'],
  ['starts', ['9:30', '2:15 pm'], 'time'],
  ['length', ['03:45', '12:10'], 'text(10)'],
  ['lent', ['Yes', 'no', ' '], 'flag optional'],
  ['state', Array(6).fill(['good', 'in repair']).flat(), 'State'],
  ['author', Array(6).fill(['Eliot', 'Austen']).flat(), 'text(60)'],
  ['binding', Array(300).fill(['Hardcover', 'Paperback']).flat(), 'text(30)'],
  ['verdict', Array(6).fill(['PASS', 'FAIL']).flat(), 'text(10)'],
  ['verdict', Array(300).fill(['PASS', 'FAIL']).flat(), 'Verdict'],
  ['verdict', [...Array(300).fill(['PASS', 'FAIL']).flat(), 'MOOT'], 'text(10)'],
  ['tags', ['poetry', 'to-read, poetry'], 'text(60) repeated separator ", "'],
  ['author', ['Doe, Jane; Roe, Piet'], 'text(60) repeated separator "; "'],
  ['subjects', ['Bees|Marsh, Ada'], 'text(60) repeated'],
  ['subjects', ['Marsh, Ada'], 'text(60)'],
  ['ISBN', ['[0306406152]', '[]'], 'text(13) typed isbn optional'],
  ['added', ['[2007-04-16]'], 'date'],
  ['spare', ['', ''], 'text(60) optional'],
])('a column headed %s with %j is %s', async (heading, cells, type) => {
  expect((await inferred(oneColumn(heading, cells))).fields[1].split(' : ')[1]).toBe(type);
});

test('an ambiguous column stays text, and a note names the flag that makes it more', async () => {
  const dates = oneColumn('added', ['3/4/2024']);
  const { fields, notes } = await inferred(dates);
  expect(fields[1]).toBe('#10 added : text(20)');
  expect(notes).toEqual([expect.stringMatching(/3\/4\/2024 is ambiguous.*--date-order/)]);
  expect((await inferred(dates, { dateOrder: 'mdy' })).records).toEqual([{ id: 1, added: '2024-03-04' }]);
  expect((await inferred('id;weight\n1;1.234\n')).notes).toEqual([expect.stringContaining('--decimal')]);
});

test.each([
  'Code-barres;Titre;Auteur',
  'Mediennummer;Haupttitel;Verfasser/in',
  'Código de barras;Título;Autor(es)',
  'Codice a barre;Titolo;Autore',
  'Streepjescode;Titel;Schrijver',
  'Streckkod;Titel;Författare',
  'Viivakoodi;Nimeke;Tekijä',
  'Kod kreskowy;Tytuł;Autor',
  'Čárový kód;Název;Autor',
  'Штрихкод;Название;Автор',
  'COPY BARCODE;Title/Subtitle;Primary Author',
])('%s are a barcode, a title and an author', async (headings) => {
  const { text, kind } = await inferred(`Nr;${headings}\n1;3001;Emma;Austen\n2;3002;Kim;Kipling\n`);
  const [barcode, , title, author] = kind.columns;
  expect([barcode.isKey, barcode.type.kind, title.descriptor.filing?.rule]).toEqual([true, 'text', 'title']);
  expect(text).toContain(`(${author.name}, ${title.name})`);
});

test.each([
  ['Title,Author,Sort as\nTides,Ada Young,x y\n', '(author, title)'],
  ['title,authors,author_sort\nTides,Ada Young,"Young, Ada"\n', 'ByAuthors (authorSort, title)'],
  ['title,creators,first_name,last_name\nTides,"Ada Young, Zoe Abbot",Ada,Young\n', '(lastName, firstName, title)'],
  ['Title,Author,Additional Authors\nTides,Ada Young,"Abbot, Zoe"\n', '(author, title)'],
])('the order by author of %j is %s', async (data, order) => {
  expect((await inferred(data)).text).toContain(order);
});

test('titles in another language get its articles, and a few among English ones do not', async () => {
  expect((await inferred(oneColumn('Titre', ['La Peste', 'L’Avare', 'Candide']))).text).toContain(
    `articles "le", "la"`,
  );
  const films = ['Die Hard', 'Die Another Day', 'The Birds', 'A Prophet', 'The Kid'];
  expect((await inferred(oneColumn('Title', films))).text).not.toContain('articles');
});

test('dates that have become counts of days are pointed out', async () => {
  const { notes } = await inferred(oneColumn('Date added', ['45376', '45293']));
  expect(notes).toEqual([expect.stringContaining('such as 45376, and not dates')]);
});

test('a barcode that is used twice is named', async () => {
  const rows = Array.from({ length: 9 }, (_, at) => `B${at},Book ${at}\n`).join('');
  const { notes } = await inferred(`Barcode,Title\n${rows}B3,Kim\n`);
  expect(notes).toEqual(['in: "Barcode" cannot be the key, since "B3" is there twice']);
});

test('of two stacked tables the first is read, though it is the narrower, and the advice reads the second', async () => {
  const data = 'Title,Author\nEmma,Austen\n\nReaders\nCard,Name,Email,Class\nR1,Ada,a@example.org,5b\n';
  const first = await inferred(data);
  expect([first.records, first.notes]).toEqual([
    [{ title: 'Emma', author: 'Austen' }],
    [expect.stringContaining('--heading 5')],
  ]);
  expect((await inferred(data, { heading: 5 })).records).toEqual([
    { card: 'R1', name: 'Ada', email: 'a@example.org', class: '5b' },
  ]);
});

describe('the key', () => {
  test.each([
    [
      'an identifier, wherever it is',
      'title,copies,barcode\nEmma,1,B1\nKim,2,B2\n',
      'key #1 barcode : text(10) marc "852p"',
    ],
    ['new, where rows repeat', 'id,title\n1,Emma\n1,Emma\n', 'key #1 recordNumber : number(6) auto'],
    ['new, where one is missing', 'ref,title\n1,Emma\n,Kim\n', 'key #1 id : number(6) auto'],
    ['new, where only chance makes a column unique', 'year,title\n1815,Emma\n1901,Kim\n', 'key #1 id : number(6) auto'],
    ['new, where two spellings are one number', 'ref,title\n7,Emma\n7.0,Kim\n', 'key #1 id : number(6) auto'],
  ])('is %s', async (_, data, key) => {
    expect((await inferred(data)).fields[0]).toBe(key);
  });

  test('is checked to the end of a long input', async () => {
    const lines = Array.from({ length: 12_000 }, (_, at) => `A${at},x\n`).join('');
    expect((await inferred(`ref,title\n${lines}`)).fields[0]).toBe('key #1 ref : text(10)');
    expect((await inferred(`ref,title\n${lines}A9000,x\n`)).fields[0]).toBe('key #1 id : number(7) auto');
  });
});

test.each([
  ['Bought', ['01/02/2024', '03/04/2024']],
  ['Weight', ['1,234', '1.500']],
  ['Phone number', ['555-0101', '555-0102']],
  ['Volume no', ['1', '2']],
])('%s is unique only by chance, and is not made the key', async (heading, cells) => {
  const { fields } = await inferred(table([heading, 'Title'], ...cells.map((cell) => [cell, 'Emma'])));
  expect(fields[0]).toBe('key #1 id : number(6) auto');
});

test('awkward headings all become fields that find their columns', async () => {
  const headings = [
    'in',
    'code',
    'count',
    'stop',
    'Title',
    'title',
    'note',
    'note',
    '',
    '2nd $',
    'a "b" {c}\\',
    '書名',
    '%',
    'pageNumber',
  ];
  const values = headings.map((_, at) => `v ${at}`);
  const { records, kind, importNotes } = await inferred(table(headings, values, values));
  expect(kind.columns.map(({ name }) => name)).toEqual(
    'id in code count stop title2 title note note2 column9 column2nd aBC 書名 percent pageNumber'.split(' '),
  );
  expect(Object.values(records[0])).toEqual(values);
  expect(importNotes).toEqual([]);
});

test('a wide file goes on at 110 and 210, until the numbers run out', async () => {
  const wide = (count: number, filled = count): string =>
    table(
      Array.from({ length: count }, (_, at) => `c${at}`),
      Array.from({ length: count }, (_, at) => (at < filled ? 'a b' : '')),
    );
  const { kind } = await inferred(wide(120, 5));
  expect([40, 41, 80, 81, 120].map((at) => kind.columns[at].number)).toEqual([49, 110, 149, 210, 249]);
  expect((await inferred(wide(150, 30))).kind.columns).toHaveLength(31);
  await expect(inferred(wide(121))).rejects.toThrow('up to 120 other fields');
});

test('JSON lists are repeated fields, and nested objects are named as left out', async () => {
  const { fields, notes } = await inferred('{"id":1,"tags":["a"],"size":{"cm":1}}\n{"id":2,"lent":true}\n');
  expect(fields).toEqual(['key #1 id : number(6)', '#10 tags : text(30) repeated', '#11 lent : flag optional']);
  expect(notes).toEqual([expect.stringContaining('"size" is left out')]);
});

test('a file with no headings is refused until it is said to have none', async () => {
  await expect(inferred('1,Emma\n2,Kim\n')).rejects.toThrow('--heading 0');
  expect((await inferred('1,Emma\n2,Kim\n', { heading: 0 })).records[1]).toEqual({ column1: 2, column2: 'Kim' });
});

test('so is one whose first line shows itself a record only further along', async () => {
  await expect(inferred('Emma,Austen,1815\nKim,Kipling,1901\n')).rejects.toThrow('--heading 0');
  expect((await inferred('Branch,2023\nNorth,12\n')).records).toEqual([{ branch: 'North', column2023: 12 }]);
});

test.each(['Title\nEmma\nSo long, Marianne\n', 'Title\nEmma\nSo long, Marianne\nKim\n'])(
  'a comma in a plain list does not make its line the headings',
  async (list) => {
    expect(await inferDefinition(bytesInput('in', list))).toContain('#10 title');
  },
);

test('headings that come again are no record', async () => {
  const { records, importNotes } = await inferred('id,title\n1,Emma\nid,title\n2,Kim\n');
  expect(records.map(({ id }) => id)).toEqual([1, 2]);
  expect(importNotes).toEqual(['in: the headings come again further down, and are left out there']);
});

test('ISBNs get back their zeros, and rounded ones are pointed out', async () => {
  const { records, notes } = await inferred('ISBN,ISBN13\n140444300,9.78014E+12\n080442957X,9.7808E+12\n');
  expect(records[0]).toEqual({ isbn: '9780140444308', isbn13: '9.78014E+12' });
  expect(notes).toEqual([expect.stringContaining('"ISBN13" is kept as it stands, but a spreadsheet has rounded')]);
});

test('a web page that is called a workbook is named for what it is', async () => {
  await expect(inferred('<html><table><tr><td>id</td></tr></table></html>')).rejects.toThrow('this is a web page');
});

test('a bad line is named and set aside, unless most are bad', async () => {
  const notes: string[] = [];
  await inferDefinition(bytesInput('in', 'id,title\n1,Emma\n2,Kim,x\n'), { note: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringContaining('in: line 3 is set aside: "x" lies beyond')]);
  await expect(inferred('id,title\n1,Emma,x\n', { heading: 1 })).rejects.toThrow('in, line 2: "x" lies beyond');
});

test('whatever the cells, the definition compiles and takes every record, and text is unchanged', async () => {
  const families = [
    ['1', '22', '007', '-3', '2008.0', '1e3', '999999999999999', '0'],
    ['1.5', '2.10', '1,5', '1.234', '1,234', '1.000', '1,234.56', '.5', '5.', '(3.20)', '3-', '1.5e-7'],
    ['$1', '$1,234', '€2,50', '$1.234', '-$0.05'],
    ['2024-03-04', '3/4/2024', '25/12/2024', '12/25/2024', '1/2/03', '20240304', '4 Mar 2024'],
    ['yes', 'N', 'true', 'in', 'a|b', 'é', '"q"', 'a\nb', '0306406152', '0317-8471'],
  ];
  const heading = fc.constantFrom(
    'id',
    'title',
    'price',
    'year',
    'date',
    'isbn',
    'issn',
    'size',
    'author',
    'class',
    'type',
    'status',
    'barcode',
  );
  const column = fc
    .constantFrom(...families)
    .chain((family) => fc.subarray([...family, '', 'n/a'], { minLength: 1, maxLength: 3 }))
    .chain((cells) => fc.tuple(heading, fc.array(fc.constantFrom(...cells), { minLength: 14, maxLength: 14 })));
  const columns = fc.uniqueArray(column, { minLength: 1, maxLength: 4, selector: ([name]) => name });
  const property = fc.asyncProperty(
    columns,
    fc.constantFrom(1, 2, 14),
    fc.constantFrom(',', ';'),
    async (all, count, separator) => {
      const rows = Array.from({ length: count }, (_, at) => ['x y', ...all.map(([, cells]) => cells[at])]);
      const lines = [['first', ...all.map(([name]) => name)], ...rows].map((row) => csvLine(row, separator));
      const { records, kind } = await inferred(lines.join(''));
      expect(records).toHaveLength(count);
      for (const [name, cells] of all) {
        const { type, mayBeAbsent } = kind.columns.find((field) => field.name === name)!;
        if (!mayBeAbsent && !type.repeated) expect(records.map((record) => record[name])).not.toContain(undefined);
        if (type.kind === 'text')
          expect(records.map((record) => [record[name] ?? ''].flat().join('|'))).toEqual(cells.slice(0, count));
      }
    },
  );
  await fc.assert(property, { seed: 1971, numRuns: 150 });
});
