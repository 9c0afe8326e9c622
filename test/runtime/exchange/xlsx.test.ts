import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { kindWith, read, write } from './support.js';

const kind = await kindWith(`
  key #1 id : text(20)
  #10 title : text(80) optional
  #11 price : money optional
  #12 added : date optional
`);

const cell = (reference: string, attributes: string, value: string | number): string =>
  `<c r="${reference}" ${attributes}><v>${value}</v></c>`;
const headings = `<row r="3">${['B', 'C', 'D', 'E'].map((column, at) => cell(`${column}3`, 't="s"', at)).join('')}</row>`;

/** A workbook as Excel lays one out: shared strings, and a sheet of notes before the sheet that holds `rows`. */
function workbook(rows: string, properties = '', code = '000'): Buffer {
  const related = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="http://example.org/${type}" Target="${target}"/>`;
  const strings = ['ID', 'Title', 'Price', 'Added'].map((text) => `<si><t>${text}</t></si>`).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets><sheet name="Notes" r:id="a"/><sheet name="Stock" r:id="b"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related('a', 'worksheet', 'one.xml')}${related('b', 'worksheet', '/xl/two.xml')}
      ${related('c', 'sharedStrings', 'strings.xml')}${related('d', 'styles', 'styles.xml')}</Relationships>`,
    'xl/one.xml': `<worksheet><sheetData><row>${cell('A1', 't="str"', 'Read me')}</row></sheetData></worksheet>`,
    'xl/two.xml': `<worksheet><sheetData>${headings}${rows}</sheetData></worksheet>`,
    'xl/strings.xml': `<sst>${strings}<si><r><t>Jane</t></r><r><t> Eyre_x000D_II</t></r><rPh><t>guide</t></rPh></si></sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${code.replaceAll('"', '&quot;').replaceAll('<', '&lt;')}"/><numFmt numFmtId="165" formatCode="#,##0.00 &quot;days&quot;"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));
}

const stock = `
  <row r="4">${cell('B4', 's="2"', 7)}${cell('C4', 't="s"', 4)}${cell('D4', 's="3"', '4.3499999999999996')}${cell('E4', 's="1"', 45355)}</row>
  <row r="9">${cell('B9', 's="3"', 2.1)}<c r="D9"><f>1+1</f><v>2</v></c>${cell('E9', 't="e"', '#N/A')}</row>`;

test('the sheet with the headings is read as it is shown', async () => {
  const { records, notes } = await read(kind, workbook(stock));
  expect(records).toEqual([
    { id: '007', title: 'Jane Eyre\rII', price: '4.35', added: '2024-03-04' },
    { id: '2.10', price: '2.00' },
  ]);
  expect(notes[0]).toBe('in: sheet "Stock" is read, and not "Notes". --sheet chooses');
});

test.each([
  ['"B"0000', 42, 'B0042'],
  ['"LIB-"General', 42, 'LIB-42'],
  ['\\A0', 7, 'A7'],
  ['0000"/24"', 42, '0042/24'],
  ['0-000-00000-0', 140449132, '0-140-44913-2'],
  ['00000\\-0000', 2134, '00000-2134'],
  ['[<=9999999]###-####;(###) ###-####', 2025550101, '(202) 555-0101'],
  ['"B"0000', 42.5, '0042.5'],
  ['"$"0', 42, '42'],
  ['[$CHF]\\ 0', 42, '42'],
  ['0 "days"', 3, '3'],
  ['#,##0', 1234, '1234'],
  ['000.000', 823.8, '823.800'],
])('in the format %s, %d is the text %s', async (code, value, id) => {
  const { records } = await read(kind, workbook(`<row r="4">${cell('B4', 's="2"', value)}</row>`, '', code));
  expect(records).toEqual([{ id }]);
});

test('dates may count from 1904', async () => {
  expect((await read(kind, workbook(stock, 'date1904="1"'))).records[0].added).toBe('2028-03-05');
});

test('a sheet can be named', async () => {
  expect((await read(kind, workbook(stock), { sheet: '2' })).records).toHaveLength(2);
  await expect(read(kind, workbook(stock), { sheet: 'notes' })).rejects.toThrow('no heading names a field');
  await expect(read(kind, workbook(stock), { sheet: 'Loans' })).rejects.toThrow('The sheets are "Notes", "Stock"');
});

test('cells with no true value are faults', async () => {
  const row = `<row r="7">${cell('B7', '', '1.2345678901234567E+19')}<c r="C7"><f>A1</f></c>${cell('D7', 't="e"', '#REF!')}</row>`;
  expect((await read(kind, workbook(row))).faults).toEqual([
    expect.stringMatching(/^row 7, id: .* has rounded it/),
    expect.stringMatching(/^row 7, title: its formula has no saved value/),
    'row 7, price: the cell holds the spreadsheet error #REF!',
  ]);
});

test('a workbook that is cut short, damaged or too large is refused', async () => {
  const changed = (offset: number, value: number): Buffer => {
    const bytes = workbook(stock);
    // An entry of the directory starts 46 bytes before its name.
    bytes.writeUInt32LE(value, bytes.lastIndexOf('xl/two.xml') - 46 + offset);
    return bytes;
  };
  await expect(read(kind, workbook(stock).subarray(0, 900))).rejects.toThrow('cut short');
  await expect(read(kind, changed(16, 1))).rejects.toThrow('xl/two.xml fails its checksum');
  await expect(read(kind, changed(24, 10))).rejects.toThrow('xl/two.xml is larger than it claims');
  await expect(read(kind, changed(24, 2 ** 30))).rejects.toThrow('the limit for a workbook is 512 MB');
  await expect(read(kind, zipSync({ 'books.csv': strToU8('id') }))).rejects.toThrow('no .xlsx workbook');
});

test('an export stores text as text, and numbers and dates as themselves', async () => {
  const sheet = strFromU8(unzipSync(await write(kind, [['007', '=1+1', -250, 0]], 'xlsx'))['xl/worksheets/sheet1.xml']);
  const cells = [...sheet.matchAll(/<c r="\w2"[^>]*?(t="\w+")?>(.*?)<\/c>/g)].map(([, type, xml]) => [
    type,
    xml.replace(/<.*?>/g, ''),
  ]);
  expect(cells).toEqual([
    ['t="inlineStr"', '007'],
    ['t="inlineStr"', '=1+1'],
    [undefined, '-2.50'],
    [undefined, '25569'],
  ]);
});
