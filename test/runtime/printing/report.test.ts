import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFrame, Records, Refused } from '../../../runtime/evaluation/frame.js';
import { nodeFonts } from '../../../runtime/node/fonts.js';
import { printReport, reportText, type PrintOptions } from '../../../runtime/printing/report.js';
import { NotFetched, type Snapshot } from '../../../runtime/storage/store.js';
import { program, scratchFolder } from '../../support/environment.js';
import { printed, shelfOf, today } from './shelf.js';

const definition = `
system Shop
file Vendors #1 { header { key #1 vendor : number(3)  #10 name : text(40) } }
file Books #2 {
  header {
    key #1 id : number(4)
    #10 title : text(200) filing title
    #11 authors : text(60) repeated filing words marks
    #12 vendor : number(3)
    #13 price : money
  }
  detail Copy { key #6 copy : number(2)  #50 shelf : text(10) }
}
report Orders of Books {
  parameter least : money default 0
  let seller = find Vendors[vendor]
  where price >= least
  order by vendor, title
  page 10 lines 40 columns
  heading "{today} page {pageNumber} of {count(v in Vendors)} vendors"
  group by vendor {
    heading "From {seller.name}"
    total "{count} from {seller.name}: {sum(price)}"
  }
  line { at 1 title continue 3 stop 20  at 22 price right stop 28 }
  for c in Copy { line { at 5 "on"  gap 1 c.shelf } }
  total "{count} in all, dearest {max(price)}"
}
report Authors of Books {
  order by authors
  line { at 1 filedUnder  at 20 id }
}
report Summary of Books {
  order by vendor, price
  group by vendor { total "vendor {vendor}: {count}" }
  group by price > 5 { total "  {count} averaging {average(price)}" }
}
report One of Books {
  parameter wanted : number(4)
  where id = wanted
  page 20 lines 132 columns
  line { at 1 title stop 60  at 70 "end" }
}
report Plain of Books {
  line { at 1 title stop 50  at 55 "end" }
}`;

const shop = await shelfOf(definition, {
  Vendors: [
    { vendor: 1, name: 'Quire' },
    { vendor: 2, name: 'Folio' },
  ],
  Books: [
    { id: 1, title: 'The Wind in the Willows', authors: ['Grahame'], vendor: 1, price: '7.50' },
    { id: 2, title: 'Émile', authors: ['Rousseau', '<St>@Saint@ Pierre'], vendor: 1, price: '4' },
    { id: 3, title: '=1+1 <b>&', vendor: 2, price: '-2' },
    { id: 4, title: 'Walden', authors: ['Smith'], vendor: 2, price: '10' },
    { id: 5, title: 'A Yarn', vendor: 1, price: '6.50' },
  ],
  'Books.Copy': [
    { id: 2, copy: 1, shelf: 'A1' },
    { id: 2, copy: 2, shelf: 'B2' },
  ],
});

const text = async (name: string, options?: Partial<PrintOptions>) => String(await printed(shop, name, options));

const orders = `2027-01-04 page 1 of 2 vendors

From Quire

Émile                   4.00
    on A1
    on B2
The Wind in the         7.50
  Willows
A Yarn                  6.50
\f2027-01-04 page 2 of 2 vendors

From Quire

3 from Quire: 18.00

From Folio

Walden                 10.00
1 from Folio: 10.00
\f2027-01-04 page 3 of 2 vendors

4 in all, dearest 10.00
`;

describe('text', () => {
  test('has groups, look-ups, details and totals', async () => expect(await text('Orders')).toBe(orders));

  test('has an entry under each value of a repeated field, without its marks', async () => {
    const rows = (await text('Authors')).split('\n').map((line) => line.replace(/ +(?=\d)/, '|'));
    expect(rows).toEqual(['|3', '|5', 'Grahame|1', 'Rousseau|2', 'St Pierre|2', 'Smith|4', '']);
  });

  test('may be totals alone, with inner groups closed by outer ones', async () => {
    expect((await text('Summary')).split('\n')).toEqual([
      ...['  1 averaging 4.00', '  2 averaging 7.00', 'vendor 1: 3'],
      ...['  1 averaging -2.00', '  1 averaging 10.00', 'vendor 2: 2', ''],
    ]);
  });

  test.each([4, 5, 6, 7])('is the same from a store that misses one read in %i', async (period) => {
    let reads = 0;
    function reading<T>(read: () => T): T {
      if (++reads % period === 0) throw new NotFetched(async () => {});
      return read();
    }
    const { snapshot } = shop;
    const remote: Snapshot = {
      get: (key) => reading(() => snapshot.get(key)),
      scan: (range, backwards) => reading(() => snapshot.scan(range, backwards)),
      stream: (range) => snapshot.stream(range),
      prefetch: async () => {},
      release: async () => {},
    };
    expect(String(await printed({ ...shop, snapshot: remote }, 'Orders'))).toBe(orders);
    expect(reads).toBeGreaterThan(2 * period);
  });

  test('is the same inside a transaction, which a missing parameter refuses', () => {
    const frame = newFrame(new Records(shop.snapshot), today, 0);
    expect(reportText(shop.evaluator, frame, 'Orders', new Map())).toBe(orders);
    expect(reportText(shop.evaluator, frame, 'One', new Map([['wanted', 4]]))).toBe(`${'Walden'.padEnd(69)}end\n`);
    expect(() => reportText(shop.evaluator, frame, 'One', new Map())).toThrow(Refused);
  });
});

test.each<[string, Partial<PrintOptions>, string]>([
  ['Order', {}, 'There is no report "Order". The reports are Orders, Authors'],
  ['Orders', { with: { most: 1 } }, 'Orders has no parameter "most". It takes least.'],
  ['Orders', { with: { least: 'lots' } }, 'Orders, parameter least: "lots" is not a number.'],
  ['One', {}, 'One needs a value for its parameter wanted'],
  ['Plain', { format: 'doc' as 'text' }, 'There is no format "doc"'],
  ['Plain', { format: 'pdf' }, 'A PDF needs fonts'],
])('%s with %o fails before any output', async (name, options, message) => {
  const parts = printReport(shop.evaluator, shop.snapshot, name, { format: 'csv', today, ...options });
  await expect(parts.next()).rejects.toMatchObject({ code: 'input', message: expect.stringContaining(message) });
});

test('CSV has a row an entry, with numbers as numbers and no formula', async () => {
  expect((await text('Orders', { format: 'csv', with: { least: '-5' } })).split('\n')).toEqual([
    'vendor,title,price,shelf',
    '1,Émile,4.00,"A1; B2"',
    '1,The Wind in the Willows,7.50,',
    '1,A Yarn,6.50,',
    "2,'=1+1 <b>&,-2.00,",
    '2,Walden,10.00,',
    '',
  ]);
});

test('HTML has a sheet a page, and keeps text as text', async () => {
  const html = await text('Orders', { format: 'html', with: { least: -5 } });
  expect(html.match(/<pre>/g)).toHaveLength(3);
  expect(html).toContain('<b>From Folio</b>');
  expect(html).toContain('=1+1 &lt;b&gt;&amp;');
});

const pdftotext = program('pdftotext');

describe.skipIf(!pdftotext)('PDF', () => {
  const read = (pdf: Buffer, option: string) => execFileSync(pdftotext!, [option, '-', '-'], { input: pdf }).toString();
  const books = (...titles: string[]) =>
    shelfOf(definition, { Books: titles.map((title, id) => ({ id, title, vendor: 1, price: 1 })) });

  test('says what the text says, in the same bytes each time', async () => {
    const pdf = await printed(shop, 'Orders', { format: 'pdf' });
    const wordsByPage = (all: string) =>
      all
        .trim()
        .split('\f')
        .map((page) => page.trim().split(/\s+/));
    expect(wordsByPage(read(pdf, '-layout'))).toEqual(wordsByPage(orders));
    expect(pdf.equals(await printed(shop, 'Orders', { format: 'pdf' }))).toBe(true);
  });

  test('keeps its columns in every script', async () => {
    const titles = ['Plain', 'Nguyễn', 'Война', '源氏物語', '한국어', 'שלום', 'q\u0323\u0307', '😀'];
    const warnings: string[] = [];
    const pdf = await printed(await books(...titles), 'Plain', { format: 'pdf', warn: (each) => warnings.push(each) });
    const boxes = read(pdf, '-bbox');
    const starts = [...boxes.matchAll(/xMin="([\d.]+)".*>end</g)].map(([, start]) => start);
    expect(starts).toEqual(titles.map(() => starts[0]));
    for (const title of titles.slice(0, 5)) expect(boxes).toContain(`>${title}<`);
    expect(warnings).toEqual([]);
  });

  test('turns the sheet for a wide page', async () => {
    expect(read(await printed(shop, 'Plain', { format: 'pdf' }), '-bbox')).toContain('width="595.28');
    expect(read(await printed(shop, 'One', { format: 'pdf', with: { wanted: 1 } }), '-bbox')).toContain(
      'width="841.89',
    );
  });

  test('warns of a character that no font has', async () => {
    const warnings: string[] = [];
    const fonts = { ...nodeFonts(), fallbacks: [] };
    await printed(await books('a源b'), 'Plain', { format: 'pdf', fonts, warn: (each) => warnings.push(each) });
    expect(warnings).toEqual([expect.stringContaining('No font has 源 (U+6E90)')]);
  });

  test('warns of scripts that no font can join, and names the flag for a font that can', async () => {
    const warnings: string[] = [];
    await printed(await books('पुस्तकालय പുസ്തകങ്ങൾ'), 'Plain', { format: 'pdf', warn: (each) => warnings.push(each) });
    expect(warnings).toEqual([expect.stringMatching(/No font joins the letters of Devanagari or Malayalam.*--font/)]);
  });

  test('names a font that is missing, or is no font', async () => {
    const path = join(scratchFolder(), 'mine.ttf');
    expect(() => nodeFonts([path])).toThrow(`Cannot read the font ${path}: there is no such file or folder`);
    writeFileSync(path, 'not a font at all');
    await expect(printed(await books('源'), 'Plain', { format: 'pdf', fonts: nodeFonts([path]) })).rejects.toThrow(
      `${path} is not a TrueType`,
    );
  });
});
