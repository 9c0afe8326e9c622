/** The figures are counted from the sample's files. Today is 1 February 1968. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { example, report, squeezed } from '../support/examples.js';
import { answers, roll, rowsOf } from '../support/runtime.js';

const { folder, definitionPath, sample, open } = await example('oregon');
const typed = async (script: string) => answers(await open(), script);
/** An order's row stands for its number. */
const numbers = (rows: string[]) => rows.map((row) => (/^\d{5} /.test(row) ? Number(row.slice(0, 5)) : row));

it('runs its demo with no failure', async () => {
  const rows = await typed(readFileSync(`${folder}/demo.txt`, 'utf8'));
  expect(rows.filter((row) => /^(REFUSED|INVALID)/.test(row))).toEqual([]);
  expect(rows.at(-1)).toBe('2 claimed');
});

it('passes its scenarios, and has no warning', () => {
  const { status, stdout, stderr } = carrel(['test', definitionPath]);
  expect([status, stderr, stdout]).toEqual([0, '', expect.stringContaining('4 scenarios passed')]);
});

it('reads three cards to a book, and vendors’ cards up to the asterisk', () => {
  const store = ['--data', join(scratchFolder(), 'data')];
  succeed(['import', definitionPath, `${folder}/sample`, ...store]);
  succeed(['import', definitionPath, `${folder}/cards`, '--years-from', '1950', ...store]);
  const input = '{"run":"Purchases.show","with":{"request":7}}\n{"run":"VendorByCode","with":{"vendor":6}}\n';
  const [book, vendor] = succeed(['run', definitionPath, '--json', ...store], { input })
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).rows[0]);
  expect(book).toEqual({
    request: 7,
    orderNumber: 2001,
    classNumber: 'QA37 .B6',
    mainEntry: 'Bourbaki, Nicolas',
    price: '31.00',
    published: 1966,
    title: 'General topology',
    volumes: 2,
    department: 5,
    requested: '1968-01-31',
    edition: 1,
    series: 'Elements of mathematics',
    publisher: 'Hermann',
    vendor: 6,
  });
  expect(vendor.address).toEqual([
    'Librairie du Pont',
    'Service des commandes',
    '7 quai des Tanneurs',
    'Paris',
    'France',
  ]);
});

describe('searching', () => {
  it.each([
    ['@ByEntry:Jones:', ['The first of 3:', 1009]],
    ['@ByEntry:jones e:', [1008]],
    ['@ByEntry:Jones/theory:', [1010]],
    ['@ByEntry:Jonson:', ['REFUSED No order is on file under Jonson']],
    ['@ByClass:qa303.j6:', [1009]],
    ['@ByClass:QA30:', ['REFUSED No order has the LC number QA30']],
    ['@ByNumber:1012:1001:', [1012, 'REFUSED No order 01001 is outstanding']],
    ['@ByNumber:1007:@Forward::@Back::', [1007, 'REFUSED That is the end of the file', 1011]],
    ['@ByNumber:1005:@Back::@Forward::', [1005, 'REFUSED That is the start of the file', 1004]],
  ])('%s', async (script, expected) => {
    expect(numbers(await typed(script))).toEqual(expected);
  });

  it('steps through every order once in each direction, however alike their entries', async () => {
    const spellings = fc.constantFrom('Ames', 'AMES', 'Ámes', 'Ames J', 'Bell', 'bell.', 'Cole');
    const filedAs = (entry: string) =>
      entry
        .normalize('NFD')
        .replace(/[^\w ]/g, '')
        .toLowerCase();
    const check = async (entries: string[]) => {
      const rows = entries.map((entry, at) => `${at + 1},${entry},1,T,1,1968-01-01,1968-01-01,1\n`);
      const heading = 'orderNumber,mainEntry,price,title,department,requested,ordered,vendor\n';
      const library = await open(undefined, { 'Orders.csv': heading + rows.join('') });
      const inOrder = entries
        .map((entry, at) => ({ key: filedAs(entry), number: at + 1 }))
        .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
        .map(({ number }) => number);
      const steps = ':'.repeat(entries.length - 1);
      const seen = await answers(library, `@ByNumber:${inOrder[0]}:@Forward:${steps}@Back:${steps}`);
      expect(numbers(seen)).toEqual([...inOrder, ...inOrder.toReversed().slice(1)]);
    };
    await fc.assert(fc.asyncProperty(fc.array(spellings, { minLength: 1 }), check), { seed: 1968, numRuns: 15 });
  });

  it('goes through an author’s requests as far as EOF', async () => {
    expect(await typed('@RequestByEntry:Cars:@NextTitle:::')).toEqual([
      expect.stringContaining('The sea around us'),
      expect.stringContaining('The edge of the sea'),
      'REFUSED EOF: there are no more under Cars',
    ]);
  });

  it('steps on to a longer entry that starts with what was sought, even after a correction', async () => {
    const add = '@AddRequest:Jones, B./Mosses/4/1/1:Jones/Ferns/3/1/1/QK1:Jonson/Plays/5/1/1:';
    const rows = await typed(`${add}@RequestByEntry:Jones:@RemoveFromRequest:classNumber:@NextTitle:::`);
    expect(rows.slice(3)).toEqual([
      expect.stringContaining('Ferns'),
      expect.stringContaining('Ferns'),
      expect.stringContaining('Jones, B.  Mosses'),
      'REFUSED EOF: there are no more under Jones',
    ]);
  });
});

describe('maintenance', () => {
  it('refiles an order whose main entry is corrected, and keeps its other fields', async () => {
    const rows = await typed('@ByNumber:1007:@CorrectOrder:Cole, A.:@Forward::');
    expect(rows[1]).toBe('01007  Cole, A.  The oceans  GC11 .S9  $22.00  1968-01-02');
    expect(numbers(rows)[2]).toBe(1004);
  });

  it('removes a value from the order last shown', async () => {
    expect((await typed('@ByNumber:1007:@RemoveFromOrder:classNumber:'))[1]).toMatch(/The oceans +\$22.00/);
  });

  it('deletes only on YES, and can step on from the gap', async () => {
    expect(numbers(await typed('@ByNumber:1009:@DeleteOrder:NO:YES:@Forward::@Back::'))).toEqual([
      1009,
      'REFUSED Order 01009 is kept',
      'OK',
      1010,
      1012,
    ]);
  });

  it('deletes nothing after a search that failed', async () => {
    const rows = numbers(await typed('@ByNumber:1009:1900:@DeleteOrder:YES:@ByNumber:1009:'));
    expect(rows.slice(2)).toEqual([expect.stringMatching(/^INVALID .*record last shown/), 1009]);
  });

  it('adds, corrects, finds and deletes a request', async () => {
    const script =
      '@AddRequest:Ames/Soils/3/1/4:@CorrectRequest:""//4.50/////////77:@RequestByNumber:77:@DeleteRequest:YES:@RequestByNumber:77:';
    expect(await typed(script)).toEqual([
      'Request 6  Ames  Soils  $3.00  vendor 4',
      'Request 6  Ames  Soils  $4.50  vendor 4',
      'Request 6  Ames  Soils  $4.50  vendor 4',
      'OK',
      'REFUSED No request has the order number 00077',
    ]);
  });

  it('gives a vendor the next code, and deletes none that is in use', async () => {
    expect(
      await typed(
        '@AddVendor:Ash$Salem*:@CorrectVendor:Ash$Box 9$Salem*:@DeleteVendor:YES:@VendorByCode:5:4:@DeleteVendor:YES:',
      ),
    ).toEqual([
      'Vendor 5  Ash, Salem',
      'Vendor 5  Ash, Box 9, Salem',
      'OK',
      'REFUSED There is no vendor 5',
      expect.stringContaining('Cascade'),
      expect.stringMatching(/^REFUSED .*Purchases/),
    ]);
  });
});

describe('issuing', () => {
  it('prints a sheet for each request, with the address and the department, and moves the records', async () => {
    const library = await open();
    const status = async () => (await rowsOf(library, 'VendorStatus', { vendor: 2 }))[0];
    expect(await status()).toEqual({ name: 'Harbor Scientific Books', waiting: 2, value: '18.70', outstanding: 3 });
    const sheets = (await roll(library, '@IssueOrders:2:')).split('\f');
    expect(sheets).toHaveLength(2);
    expect(squeezed(sheets[1])).toEqual([
      'OREGON STATE UNIVERSITY LIBRARY PURCHASE ORDER 01014',
      'Harbor Scientific Books',
      'Order Department',
      '88 Water Street',
      'Boston, Massachusetts 02109',
      'Author Bainer, Roy',
      'Title Principles of farm machinery',
      'Publisher Wiley',
      'Year 1955',
      'Volumes 1',
      'Price $9.75',
      'Ordered 1968-02-01',
      'For Agricultural Engineering S675 .B3',
    ]);
    expect(await status()).toMatchObject({ waiting: 0, outstanding: 5 });
    expect(await answers(library, '@IssueOrders:2:')).toEqual(['REFUSED Nothing is waiting for vendor 2']);
  });

  it('moves and prints nothing if one request cannot be issued', async () => {
    const library = await open();
    await rowsOf(library, 'CorrectRequest', { request: 5, orderNumber: 1001 });
    expect(await roll(library, '@IssueOrders:2:')).toBe(
      '@IssueOrders:\n2: REFUSED Request 5 has the order number 01001, which has been used\n',
    );
    expect(await rowsOf(library, 'VendorStatus', { vendor: 2 })).toMatchObject([{ waiting: 2, outstanding: 3 }]);
  });

  it('never gives a number that a receipt, a request or a deleted order has', async () => {
    const library = await open(undefined, { 'Receipts.csv': sample['Receipts.csv'].replace('1006', '1013') });
    const rush = '@RushOrder:Ames/Soils/3/1/4:';
    expect(numbers(await answers(library, `${rush}@DeleteOrder:YES:${rush}`))).toEqual([1014, 'OK', 1015]);
    await rowsOf(library, 'CorrectRequest', { request: 1, orderNumber: 1016 });
    expect(numbers(await answers(library, `${rush}@IssueOrders:4:${rush}`))).toEqual([1017, 1016, 1018]);
  });
});

describe('the paper’s future list', () => {
  it('receives a book once, at the invoice’s price', async () => {
    expect(await typed('@Receive:1007/21:1007:1012:@ByNumber:1007:')).toEqual([
      'The oceans came after 30 days, at $21.00',
      'REFUSED Order 01007 was received on 1968-02-01',
      'An introduction to probability theory and its applications came after 10 days, at $24.00',
      'REFUSED No order 01007 is outstanding',
    ]);
  });

  it('claims on the thirtieth day, and again thirty days later', async () => {
    let today = '1968-01-02';
    const library = await open(() => today);
    const claimedOn = async (day: string) => {
      today = day;
      return squeezed(await roll(library, '@Claim::')).filter((line) => /^\d{5} |^To /.test(line));
    };
    expect(await claimedOn('1968-01-02')).toEqual([]);
    expect(await claimedOn('1968-01-03')).toEqual([
      'To Harbor Scientific Books',
      '01004 Esau, Katherine: Plant anatomy sent 1967-12-04 claim 1',
    ]);
    expect(await claimedOn('1968-01-03')).toEqual([]);
    expect((await claimedOn('1968-02-01')).join()).not.toContain('01004');
    expect((await claimedOn('1968-02-02'))[1]).toMatch(/^01004 .* claim 2$/);
  });

  it('counts each month’s requests, orders and receipts', async () => {
    expect(await typed('@Monthly:101567/020168:')).toEqual([
      '10/1967: 3 requested, 0 ordered, 0 received',
      '11/1967: 2 requested, 3 ordered, 2 received',
      '12/1967: 2 requested, 3 ordered, 0 received',
      '01/1968: 10 requested, 6 ordered, 2 received',
      '02/1968: 0 requested, 0 ordered, 0 received',
    ]);
  });

  it('reports a department’s orders and budget', async () => {
    expect(await report(await open(), 'DepartmentStatus', { only: 6 })).toEqual([
      'ORDERS AND BUDGET, 1968-02-01 PAGE 1',
      '006 Oceanography',
      'Received 1968-01-09 01006 Bascom, Willard: Waves and beaches 1.45',
      'On order 1968-01-02 01007 Sverdrup, H. U.: The oceans 22.00',
      'Requested 1968-01-23 Carson, Rachel: The sea around us 6.00',
      'Requested 1968-01-23 Carson, Rachel: The edge of the sea 5.95',
      'Allocation 900.00',
      'Spent 1.45',
      'On order 22.00',
      'Balance 876.55',
      'Requested, not yet ordered 11.95',
    ]);
  });

  it('gives each vendor’s orders and average days, over any period', async () => {
    const library = await open();
    expect((await report(library, 'VendorTimes')).slice(2)).toEqual([
      '4 Cascade Out-of-Print Service 0 0',
      '3 Fenwick and Daughters 3 1 60.0',
      '2 Harbor Scientific Books 4 1 28.0',
      '1 Willamette Book Supply 5 2 17.5',
      'In all 12 4',
    ]);
    expect((await report(library, 'VendorTimes', { first: '1967-12-01', last: '1967-12-31' })).at(-1)).toBe(
      'In all 3 1',
    );
  });
});
