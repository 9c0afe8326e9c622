import { describe, expect, test } from 'vitest';
import type { ReadOptions } from '../../../runtime/exchange/read.js';
import { kindWith, read } from './support.js';

/** The values that a column of these cells gives a field of this type, or its faults. */
async function column(type: string, cells: string[], options?: ReadOptions, separator = '\t'): Promise<unknown[]> {
  const kind = await kindWith(`key #1 id : number(3) #10 value : ${type} optional`);
  const lines = [['id', 'value'], ...cells.map((cell, at) => [at, cell])].map((line) => line.join(separator));
  const { records, faults } = await read(kind, lines.join('\n'), options);
  return faults.length > 0 ? faults : records.map(({ value }) => value);
}

describe('numbers', () => {
  test.each([
    [
      'number(9)',
      ['2008.0', '1e3', '1,234', '1 234', "1'234", '１２', '12,34,567'],
      [2008, 1000, 1234, 1234, 1234, 12, 1234567],
    ],
    ['money', ['$1,234.50'], ['1234.50']],
    ['money', ['12,5 €', '1.234,56 €', '€ 1.234', '-3 €'], ['12.50', '1234.56', '1234.00', '-3.00']],
    ['money', ['(4.20)', '4.20-', '−4.20', '-$4.20', '$-4.20'], Array(5).fill('-4.20')],
    ['decimal(7, 3)', ['1.234'], [1.234]],
    ['decimal(7, 3)', ['1.234', '1,234', '0,5'], [1234, 1.234, 0.5]],
    ['number(4)', [' ', '#N/A', 'n/a', 'NULL', '-'], Array(5).fill(undefined)],
    ['text(9)', ['007', '2.10', 'n/a', '-', '1e3'], ['007', '2.10', 'n/a', '-', '1e3']],
    ['code { G "good", W "worn" }', ['g', 'Worn', 'n/a'], ['G', 'W', undefined]],
  ])('%s reads %j', async (type, cells, values) => {
    expect(await column(type, cells)).toEqual(values);
  });

  test.each([
    ['number(4) in -3000..3000', '(1998)', 'is not a number'],
    ['number(4) in -3000..3000', '1998-', 'is not a number'],
    ['number(4)', '12,5', 'is not a whole number'],
    ['number(9)', '1,23,4', 'is not a number'],
    ['number(13)', '9.78044E+12', 'a spreadsheet has rounded'],
    ['money', '12.3456', 'more than 2 decimal places'],
    ['money', '#DIV/0!', 'is not a number'],
    ['text(3)', 'Emma', 'has 4 characters, and the field holds 3'],
  ])('%s refuses %s', async (type, cell, reason) => {
    expect(await column(type, [cell])).toEqual([expect.stringContaining(reason)]);
  });

  test('a second currency is a fault', async () => {
    expect(await column('money', ['$1', '£2'])).toEqual(['line 3, value: "£2" is in £, and earlier amounts are in $']);
  });

  test('a number with two meanings stops the input, unless a flag settles it', async () => {
    await expect(column('number(6)', ['7', '1.000'])).rejects.toThrow(/^in, line 3, value: "1.000" .* --decimal comma/);
    await expect(column('decimal(7, 3)', ['1,234'])).rejects.toThrow('--decimal point');
    await expect(column('decimal(7, 3)', ['1.234'], {}, ';')).rejects.toThrow('--decimal point');
    expect(await column('number(6)', ['1.000'], { decimal: 'comma' })).toEqual([1000]);
    expect(await column('number(6)', ['1.000'], { decimal: 'point' })).toEqual([1]);
    expect(await column('money', ['1.5'], { decimal: 'comma' })).toEqual([expect.stringContaining('decimal comma')]);
  });
});

describe('dates', () => {
  test.each([
    ...['2024/3/4', '2024.03.04', '20240304', '2024年3月4日', '2024-03-04 00:00:00', '2024-03-04T00:00:00Z'],
    ...['4 March 2024', '04-Mar-2024', 'March 4, 2024', 'Monday, 4th Mar. 2024', '4. März 2024', '4 de marzo de 2024'],
  ])('%s says its own order', async (cell) => {
    expect(await column('date', [cell])).toEqual(['2024-03-04']);
  });

  test('one telling date settles the rest, however far on it comes', async () => {
    const kind = await kindWith('key #1 id : number(6) #10 day : date');
    const lines = `id,day\n${'1,03/04/2024\n'.repeat(8000)}`;
    expect((await read(kind, `${lines}2,25/12/2024\n`)).records[0].day).toBe('2024-04-03');
    expect((await read(kind, `${lines}2,12/25/2024\n`)).records[0].day).toBe('2024-03-04');
  });

  test('an ambiguous date is never guessed', async () => {
    await expect(column('date', ['05/05/2024', '03.04.2024'])).rejects.toThrow(
      'in, line 3, value: "03.04.2024" is ambiguous: it is 2024-04-03 with --date-order dmy, and 2024-03-04 with --date-order mdy',
    );
    await expect(column('date', ['25/12/2024', '12/25/2024', '3/4/2024'])).rejects.toThrow('more than one order');
    expect(await column('date', ['3/4/2024', '2024/3/4'], { dateOrder: 'dmy' })).toEqual(['2024-04-03', '2024-03-04']);
  });

  test('nor is a century', async () => {
    await expect(column('date', ['25-Dec-68'])).rejects.toThrow('--years-from');
    const options = { yearsFrom: 1950, dateOrder: 'dmy' } as const;
    expect(await column('date', ['25-Dec-50', '1/2/49'], options)).toEqual(['1950-12-25', '2049-02-01']);
  });

  test("a field's picture gives the order", async () => {
    expect(await column('date typed "D/M/YYYY"', ['3/4/2024'])).toEqual(['2024-04-03']);
    expect(await column('date typed "MMDDYY"', ['042968'], { today: '1970-01-01' })).toEqual(['1968-04-29']);
    expect(await column('date typed "MMDDY"', ['01015', '12314'], { yearsFrom: 1965 })).toEqual([
      '1965-01-01',
      '1974-12-31',
    ]);
    expect(await column('date typed "MMDDYY"', ['010150', '123149'], { yearsFrom: 1950 })).toEqual([
      '1950-01-01',
      '2049-12-31',
    ]);
  });

  test.each([
    ['2023-02-29', 'is not a date'],
    ['45355', 'count of days'],
    ['2024-03-04 17:30', 'time of day'],
  ])('%s is a fault', async (cell, reason) => {
    expect(await column('date', [cell])).toEqual([expect.stringContaining(reason)]);
  });
});

describe('ISBNs and ISSNs', () => {
  const isbn = 'text(17) check isbn';

  test.each([
    ['306406152', '0306406152'],
    ['306406152.0', '0306406152'],
    ['="0306406152"', '0306406152'],
    ['0306406152 (pbk. : alk. paper)', '0306406152'],
    ['ISBN 978-0-306-40615-7', '978-0-306-40615-7'],
    ['9.780306406157e+12', '9780306406157'],
    ['n/a', undefined],
  ])('%s is %s', async (cell, value) => {
    expect(await column(isbn, [cell])).toEqual([value]);
  });

  test.each([
    ['306406153', 'is not an ISBN'],
    ['9.78030640616e+12', 'is an ISBN that a spreadsheet has rounded to a float'],
    ['9,78031E+12', 'is an ISBN that a spreadsheet has rounded to a float'],
    ['0306406152; 9780306406157', 'characters'],
  ])('%s is refused', async (cell, reason) => {
    expect(await column(isbn, [cell])).toEqual([expect.stringContaining(reason)]);
  });

  test('an ISSN may end in a small x, or have lost its zeros', async () => {
    expect(await column('text(9) check issn', ['2434-561x', '3178471'])).toEqual(['2434-561x', '03178471']);
  });

  test('plain text is left as it is', async () => {
    expect(await column('text(13)', ['306406152'])).toEqual(['306406152']);
  });
});

test('a century that is taken from today is pointed out, once', async () => {
  const kind = await kindWith('key #1 day : date typed "MMDDYY"');
  const { notes } = await read(kind, 'day\n013168\n020168\n', { today: '2026-12-21' });
  expect(notes).toEqual([expect.stringMatching(/"013168" is 2068-01-31.*--years-from/)]);
});

test('an ISBN loses its hyphens only where the field is too short for them', async () => {
  const cells = ['978-0-261-10221-7', '0-306-40615-2'];
  expect(await column('text(13) check isbn', cells)).toEqual(['9780261102217', '0-306-40615-2']);
  expect(await column('text check isbn', cells)).toEqual(cells);
});

test('a number that loses leading zeros gets a note, unless it is shown with them', async () => {
  const kind = await kindWith('key #1 id : number(3) shown "000" #10 phone : number(11)');
  const { notes } = await read(kind, 'id,phone\n001,0\n002,07700900123\n003,07700900124\n');
  expect(notes).toEqual([
    expect.stringContaining('in phone, leading zeros are dropped, so "07700900123" is 7700900123'),
  ]);
});
