import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { dripping, gathered, kindWith, read, readInput } from './support.js';

const kind = await kindWith(`
  key #1 id : number(6) column "Book No."
  #10 title : text(80)
  #11 copiesHeld : number(2) optional
`);
const clean = 'id,title,copiesHeld\n1,"Café, noir",2\n2,Emma,3\n';
const records = [
  { id: 1, title: 'Café, noir', copiesHeld: 2 },
  { id: 2, title: 'Emma', copiesHeld: 3 },
];

describe('an ordinary file gives the same records as a clean one', () => {
  test.each<[string, string | Uint8Array]>([
    ['clean', clean],
    ['byte-order mark', `\ufeff${clean}`],
    ['UTF-16', iconv.encode(clean, 'utf-16le', { addBOM: true })],
    ['UTF-16 with no mark', iconv.encode(clean, 'utf-16be')],
    ['Windows code page', iconv.encode(clean, 'windows-1252')],
    ['DOS code page, ending in Ctrl-Z', iconv.encode(`${clean}\x1a`, 'cp850')],
    ['separate accents', clean.normalize('NFD')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['mixed line ends', 'id,title,copiesHeld\r1,"Café, noir",2\r\n2,Emma,3'],
    ['semicolons', 'id;title;copiesHeld\n1;Café, noir;2\n2;Emma;3\n'],
    ['tabs, with one too many', 'id\ttitle\tcopiesHeld\n1\tCafé, noir\t2\t\n2\tEmma\t3\t\n'],
    ['a sep= line', 'sep=^\nid^title^copiesHeld\n1^Café, noir^2\n2^Emma^3\n'],
    ['spaces round cells', 'id, title, copiesHeld \n 1, "Café, noir" , 2\n2, Emma, 3\n'],
    ['titles and empty rows', `Stock list,,\nPrinted,today\n\n${clean.replace('\n2', '\n,,\n \n2')},,\n`],
    ['other spellings of headings', clean.replace('id,title,copiesHeld', 'BOOK NO.,Title,copies_held')],
    ['another order', 'Copies Held,title,id\n2,"Café, noir",1\n3,Emma,2\n'],
    ['="…" cells', 'id,title,copiesHeld\n="1","=""Café, noir""",2\n2,="Emma",3\n'],
    ['a row of totals', `${clean}Total,,5\n`],
  ])('%s', async (_, data) => {
    for (const input of [bytesInput('in.csv', data), dripping(data, 1), dripping(data, 5)]) {
      const reading = await readInput(kind, input);
      expect(reading.faults).toEqual([]);
      expect(reading.records).toEqual(records);
    }
  });
});

describe('code pages', () => {
  test.each([
    ['windows-1252', 'L’été à 5 €'],
    ['windows-1250', 'Łódź i Żółć'],
    ['cp850', 'Müller und Söhne'],
    ['cp852', 'Příliš žluťoučký kůň'],
    ['macintosh', 'Les misérables à Noël'],
    ['windows-1251', 'Война и мир, Лев Толстой'],
    ['cp866', 'Война и мир, Лев Толстой'],
    ['shift_jis', '吾輩は猫である、なつめそうせき'],
  ])('%s is found and named', async (encoding, title) => {
    const lines = Array.from({ length: 12 }, (_, at) => `${at};${title}\n`).join('');
    const { records, notes } = await read(kind, iconv.encode(`id;title\n${lines}`, encoding));
    expect(records[11].title).toBe(title);
    expect(notes).toEqual([expect.stringContaining(`read as ${encoding}`)]);
  });

  test('one that shows itself only far into the file loses and repeats nothing', async () => {
    const lines = Array.from({ length: 20_000 }, (_, at) => `${at},Plain\n`).join('');
    const { records } = await read(kind, iconv.encode(`id,title\n${lines}20000,Café\n`, 'windows-1252'));
    expect(records.map(({ id }) => id)).toEqual([...Array(20_001).keys()]);
    expect(records.at(-1)?.title).toBe('Café');
  });

  test('an unclear one is asked for, and then obeyed', async () => {
    const data = iconv.encode('id,title\n1,Мир\n', 'windows-1251');
    await expect(read(kind, data)).rejects.toThrow(/code page is unclear: windows-1251 gives "Мир".*--encoding/);
    expect((await read(kind, data, { encoding: 'cp1251' })).records).toEqual([{ id: 1, title: 'Мир' }]);
    await expect(read(kind, data, { encoding: 'klingon' })).rejects.toThrow('there is no encoding "klingon"');
  });

  const mixed = (...parts: (string | number)[]): Buffer =>
    Buffer.concat(parts.map((part) => Buffer.from(typeof part === 'string' ? part : ([part] as any))));

  test.each([[''], ['\ufeff'], ['', 'utf-8']])(
    'a stray byte in UTF-8 is named, and harms no other letter (%#)',
    async (mark, encoding?) => {
      const data = mixed(`${mark}id\ttitle\r\n1\tLes bébés 源\r\n2\tCort`, 0xe9, 'es\r\n');
      for (const input of [bytesInput('in', data), dripping(data, 1), dripping(data, 4)]) {
        const { records, notes } = await readInput(kind, input, { encoding });
        expect(records.map(({ title }) => title)).toEqual(['Les bébés 源', 'Cortées']);
        expect(notes).toEqual([
          'in: line 3 has the byte E9, which is not UTF-8. It is read as in "Cortées": check that',
        ]);
      }
    },
  );

  test('nor are a few lines of UTF-8 harmed among many in a code page', async () => {
    const data = mixed('id,title\n1,Les bébés\n', ...Array(20).fill(['2,Caf', 0xe9, '\n']).flat());
    const { records, notes } = await read(kind, data);
    expect([records[0].title, records[20].title]).toEqual(['Les bébés', 'Café']);
    expect(notes.at(-1)).toBe('in: more lines have such bytes');
  });

  test('an encoding that is named wrongly is refused', async () => {
    const data = iconv.encode('id,title\n1,Café\n', 'windows-1252');
    await expect(read(kind, data, { encoding: 'utf-8' })).rejects.toThrow(/^in, line 2: .*not UTF-8.*leave that out/);
  });
});

describe('bad lines', () => {
  test('are placed by the line on which they start', async () => {
    const { faults, records } = await read(
      kind,
      'id,title,copiesHeld\n1,"Two\r\nlines",x\n\n2,Emma\n3,A,B,4\n4,Fine,\n',
    );
    expect(faults).toEqual([
      'line 2, copiesHeld: "x" is not a number',
      'line 5: there are 3 headings, and this line has only 2',
      'line 6: "4" lies beyond the last of the 3 headings. A value that holds "," needs double quotes round it',
    ]);
    expect(records).toEqual([{ id: 4, title: 'Fine' }]);
  });

  test('are given back under their headings', async () => {
    const { source } = await read(kind, 'List\r\nid;title;shelf\r\n1;"a;b";X\r\nx;Emma;Y\r\n');
    expect(String(await gathered(source.rejects(new Set([3, 4]))))).toBe('id;title;shelf\n1;"a;b";X\nx;Emma;Y\n');
  });

  test('a last row called Total that sums nothing is a record', async () => {
    const titles = await kindWith('key #1 title : text(20) #10 copies : number(2)');
    expect((await read(titles, 'Title,Copies\nEmma,1\nKim,1\nTotal,1\n')).records).toHaveLength(3);
  });
});

describe('quotes', () => {
  test.each([
    ['never closed', 'id,title\n1,Kim\n2,"Emma\n3,Ivanhoe\n', 2],
    ['closed by a later row', 'id,title\n1,Kim\n2,"Emma\n3,"Ivanhoe"\n4,Dune\n', 3],
    ['in a long file', `id,title\n1,Kim\n2,"Emma\n${'3,Ivanhoe\n'.repeat(110_000)}`, 110_001],
  ])('an open quote, %s, spoils only its own line', async (_, data, sound) => {
    const { faults, records } = await read(kind, data);
    expect(faults).toEqual(['line 3: the quote that opens "Emma" is not closed. Close it, or take it out']);
    expect([records.length, records[1].title]).toEqual([sound, 'Ivanhoe']);
  });

  test.each([
    ['"The "reed" people"', 'The "reed" people'],
    ['"The "reed", people"', 'The "reed", people'],
    ['""Jaws" revisited"', '"Jaws" revisited'],
    ['"He said "no""', 'He said "no"'],
    ['"The 12" single"', 'The 12" single'],
    ['"The \\"reed\\" people"', 'The "reed" people'],
  ])('that are not doubled, as in %s, are read with a note', async (cell, title) => {
    const data = `"id","title","copiesHeld"\n"1",${cell},"2"\n"2","Bees, wasps","3"\n`;
    for (const input of [bytesInput('in', data), dripping(data, 3)]) {
      const { records, notes } = await readInput(kind, input);
      expect(records.map((record) => record.title)).toEqual([title, 'Bees, wasps']);
      expect(notes).toEqual([expect.stringContaining('line 2 has quotes that are not doubled')]);
    }
  });

  test('that take in whole rows are pointed out, and an address is not', async () => {
    const swallowed = await read(kind, 'id,title,copiesHeld\n1,"Tides,1\n2,Reeds,1\n3,The single 12",1\n');
    expect(swallowed.notes).toEqual([
      expect.stringContaining('on line 2, the quote that opens "Tides,1" takes in 3 lines'),
    ]);
    expect((await read(kind, 'id,title,copiesHeld\n1,"Flat 2, Mill Lane\nLeeds, UK",1\n')).notes).toEqual([]);
  });

  test('are found to be text among tabs however late the signs come, unless --quotes says otherwise', async () => {
    const data = `id\ttitle\n1\t"Forty days"\n${'2\tKim\n'.repeat(20_000)}3\tThe 12" single\n`;
    const found = await read(kind, data);
    expect([found.records[0].title, found.notes]).toEqual(['"Forty days"', [expect.stringContaining('use --quotes')]]);
    expect((await read(kind, data, { quotes: true })).records[0].title).toBe('Forty days');
  });

  test('among tabs are still quoting as Excel writes them', async () => {
    const data = 'id\ttitle\n1\t"Kim, a novel"\n2\t"The 12"" single"\n3\t"Two\nlines"\n';
    const { records, notes } = await read(kind, data);
    expect([records.map(({ title }) => title), notes]).toEqual([['Kim, a novel', 'The 12" single', 'Two\nlines'], []]);
  });

  test('wherever they fall, lose no line without a word, however the input arrives', async () => {
    const cell = fc.string({ unit: fc.constantFrom('"', '"', 'a', ' ', ','), maxLength: 6 });
    const property = fc.asyncProperty(fc.array(cell, { minLength: 1, maxLength: 5 }), async (cells) => {
      const data = `id,title\n${cells.map((text, at) => `${at},${text}\n`).join('')}`;
      const [whole, dripped] = [await read(kind, data), await readInput(kind, dripping(data, 2))];
      expect([dripped.records, dripped.faults]).toEqual([whole.records, whole.faults]);
      const isKept = (at: number) =>
        whole.records.some(({ id, title }) => id === at || String(title).includes(`${at},`));
      if (whole.faults.length === 0) expect([...cells.keys()].filter((at) => !isKept(at))).toEqual([]);
    });
    await fc.assert(property, { seed: 4180, numRuns: 400 });
  });

  test('inside a cell, or round its first words, they are text', async () => {
    const { records } = await read(kind, 'id\ttitle\n1\t12" single\n2\t"Jaws" and "Rocky"\n3\t"a\tb"\n');
    expect(records.map(({ title }) => title)).toEqual(['12" single', '"Jaws" and "Rocky"', 'a\tb']);
  });

  test('can be turned off', async () => {
    const { records } = await read(kind, 'id\ttitle\n1\t"Emma\n2\t"Kim"\n', { quotes: false });
    expect(records.map(({ title }) => title)).toEqual(['"Emma', '"Kim"']);
  });
});

describe('headings', () => {
  test('unused columns are named once', async () => {
    const { notes } = await read(kind, 'id,shelf,title,colour,\n1,A,Emma,red,\n2,B,Kim,blue,\n');
    expect(notes).toEqual(['in: columns left unused: "shelf", "colour"']);
  });

  test('a usual heading stands for a field only where the file lacks one that is needed', async () => {
    const books = await kindWith('key #1 title : text(20) #10 authors : text(20) optional');
    const foreign = await read(books, 'Bestand\n\nTitel,Verfasser\nEmma,Austen\n');
    expect(foreign.records).toEqual([{ title: 'Emma', authors: 'Austen' }]);
    expect(foreign.notes).toContain('in: read "Titel" as title, "Verfasser" as authors');
    const own = await read(books, 'Title,Author\nEmma,Austen\n');
    expect([own.records, own.notes[1]]).toEqual([
      [{ title: 'Emma' }],
      expect.stringContaining('rename "Author" to authors'),
    ]);
  });

  test("a field's column outranks its name", async () => {
    expect((await read(kind, 'id,Book No.,title\n1,2,Emma\n')).records).toEqual([{ id: 2, title: 'Emma' }]);
  });

  test('a repeated field gathers the columns that share its heading', async () => {
    const tagged = await kindWith('key #1 id : number(2) #10 tag : text(9) repeated');
    expect((await read(tagged, 'tag,id,tag\na|b,1,c\n')).records).toEqual([{ id: 1, tag: ['a', 'b', 'c'] }]);
  });

  test.each([
    ['a caption and usual headings', '\nReaders\n\nCard,Name\nR1,Ada\n', 7],
    ['usual headings and no gap', 'Nom,Prénom,Carte\nAda,Lind,R1\n', 4],
    ['headings that only its shape tells', '\nLoaned to,Weeks\nAda,2\n', 5],
  ])('of a second table, with %s, end the first', async (_, second, line) => {
    for (const input of [bytesInput('in', clean + second), dripping(clean + second, 3)]) {
      const reading = await readInput(kind, input);
      expect([reading.records, reading.faults]).toEqual([records, []]);
      expect(reading.notes).toEqual([expect.stringMatching(`line ${line} starts another table.*--heading ${line}$`)]);
    }
  });

  test('are not seen in records that follow a gap', async () => {
    const titles = await kindWith(
      'key #1 title : text(20) #10 author : text(20) optional #11 year : number(4) optional',
    );
    const data = 'title,author,year\nEmma,Austen,1815\nKim,Kipling,1901\n\nName,Rose,\nIvanhoe,Scott,\n\nBeowulf,,\n';
    const { records, notes } = await read(titles, data);
    expect([records.map(({ title }) => title).join(), notes]).toEqual(['Emma,Kim,Name,Ivanhoe,Beowulf', []]);
  });

  test('can be pointed at, or absent', async () => {
    expect((await read(kind, `id,title,copiesHeld\n${clean}`, { heading: 2 })).records).toEqual(records);
    expect((await read(kind, clean.replace(/.*\n/, ''), { heading: 0 })).records).toEqual(records);
  });

  test.each<[string | Uint8Array, RegExp]>([
    ['', /^in: the file is empty/],
    ['a,b\n1,2\n', /^in, line 1: no heading names a field of Books. It has "a", "b".*"Book No.".*--heading 0/],
    ['id,name\n1,Emma\n', /^in, line 1: there is no column for title/],
    ['id,title,title\n1,a,b\n', /columns 2 and 3 are both headed for title/],
    ['"id,title\n1,a\n', /^in, line 1: the quote/],
    [`id,title\n1,${'x'.repeat(1_200_000)}\n`, /^in, line 2: the line is longer than the limit of 1 MB/],
    [Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'), /this is a picture/],
    [Uint8Array.of(3, 0, 0, 0, ...Array(200).keys()), /neither text nor any format/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), /old .xls workbook/],
  ])('what spoils the whole input says why (%#)', async (data, message) => {
    await expect(read(kind, data)).rejects.toMatchObject({ code: 'input', message: expect.stringMatching(message) });
  });
});

test('progress rises to the size of the input', async () => {
  const data = `id,title\n${'1,Emma\n'.repeat(30_000)}`;
  const seen: number[] = [];
  await read(kind, data, { progress: (bytes) => seen.push(bytes) });
  expect(seen).toEqual([65_536, 131_072, 196_608, data.length]);
});
