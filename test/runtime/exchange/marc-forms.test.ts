import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { infer } from '../../../runtime/inference/infer.js';
import { program, scratchFolder } from '../../support/environment.js';
import { kindWith, read, write } from './support.js';

const kind = await kindWith('key #1 id : text(12) marc "001" #10 title : text(200) marc "245a"');
const bytes = (...records: string[]): Buffer => Buffer.from(records.join(''), 'latin1');
const titlesIn = async (data: string | Buffer): Promise<unknown[]> =>
  (await read(kind, data)).records.map(({ title }) => title);

/** A record in ISO 2709, with `|` for the subfield mark. `sizeOf` is how its writer measures a field. */
function record(coding: string, fields: Record<string, string>, sizeOf = (data: string) => data.length): string {
  const pad = (value: number, width: number): string => String(value).padStart(width, '0');
  const entries = Object.entries(fields).sort();
  let start = 0;
  const directory = entries.map(([tag, data]) => {
    const entry = tag + pad(sizeOf(data) + 1, 4) + pad(start, 5);
    start += sizeOf(data) + 1;
    return entry;
  });
  const base = 25 + 12 * entries.length;
  const body = entries.map(([, data]) => `${data.replaceAll('|', '\x1f')}\x1e`).join('');
  return `${pad(base + start + 1, 5)}nam ${coding}22${pad(base, 5)}   4500${directory.join('')}\x1e${body}\x1d`;
}
const titled = (coding: string, title: string, id = 'a1'): string => record(coding, { '001': id, 245: `00|a${title}` });

describe('MARC as JSON', () => {
  const object = (title: string) => ({
    leader: '00000nam a2200000 a 4500',
    fields: [{ '001': title }, { 245: { ind1: '0', ind2: '0', subfields: [{ a: title }] } }],
  });
  const [tides, reeds] = [object('Tides'), object('Reeds')];

  test.each([
    ['an array', JSON.stringify([tides, reeds])],
    ['an indented array', JSON.stringify([tides, reeds], null, 2)],
    ['one to a line', `${JSON.stringify(tides)}\r\n${JSON.stringify(reeds)}`],
    ['indented objects', JSON.stringify(tides, null, 2) + JSON.stringify(reeds, null, 2)],
    ['a field to a line', [tides, reeds].map((one) => JSON.stringify(one).replaceAll('[', '[\n  ')).join('\n')],
    ['the leader last', JSON.stringify([tides, reeds].map(({ leader, fields }) => ({ fields, leader })))],
  ])('%s is known by its content', async (_, text) => {
    expect((await read(kind, text, {}, 'records.json')).records.map(({ title }) => title)).toEqual(['Tides', 'Reeds']);
  });

  test('a bad record spoils no other', async () => {
    const lines = [JSON.stringify(tides), '{"leader":', '{"fields":[{"245":{"a":"x"}}]}', JSON.stringify(reeds)];
    const { records, faults } = await read(kind, lines.join('\n'));
    expect(records).toHaveLength(2);
    expect(faults).toEqual([
      'record 2: it is not valid JSON',
      expect.stringMatching(/^record 3: field 245 is neither/),
    ]);
  });

  test('other JSON with a key called leader is not taken for it', async () => {
    const groups = await kindWith('key #1 leader : text(9) #10 fields : text(9) repeated');
    expect((await read(groups, '{"leader":"Ann","fields":["art"]}')).rows).toEqual([['Ann', ['art']]]);
  });
});

describe('MARC as text', () => {
  const text = (title: string, coding = '\\'): string =>
    `=LDR  00000nam\\${coding}2200000\\a\\4500\r\n=001  a1\r\n=245  1\\$a${title}$cAnon.\r\n\r\n`;

  test.each([
    ['{Lstrok}{acute}od{acute}z, S{hooka}{ohorn}, Bront{euml}', 'Łódź, Sở, Brontë'],
    ['{dollar}5 {lcub}acute{rcub} a\\b {bsol} Stra{C7}e', '$5 {acute} a\\b \\ Straße'],
    ['{esc}(NmIR{esc}(B and Ж', 'Мир and Ж'],
    ['A long\r\n title', 'A long title'],
  ])('%j is %s', async (spelt, title) => {
    expect(await titlesIn(text(spelt))).toEqual([title]);
  });

  test('a record in Unicode may have mnemonics too, and an unknown one is kept with a note', async () => {
    const { records, notes } = await read(kind, text('Été {grave}a &#x0041; {nonesuch}', 'a'));
    expect(records[0].title).toBe('Été à &#x0041; {nonesuch}');
    expect(notes).toContainEqual(expect.stringContaining('record 1: field 245 has {nonesuch}'));
  });

  test('records need no blank line between them, and a bad one spoils no other', async () => {
    const { records, faults } = await read(kind, text('A').trim() + '\n' + text('B').replace('1\\$a', '') + text('C'));
    expect(records.map(({ title }) => title)).toEqual(['A', 'C']);
    expect(faults).toEqual([expect.stringMatching(/^record 2: field 245 does not start with two indicators/)]);
  });

  test('is written with its signs spelt out', async () => {
    const lines = String(await write(kind, [['a 1', 'Été: $5 {x}']], 'mrk')).split('\r\n');
    expect(lines).toContain('=001  a\\1');
    expect(lines).toContain('=245  00$aÉté: {dollar}5 {lcub}x{rcub}');
  });
});

describe('a record with a flaw', () => {
  test('a byte that its MARC-8 set lacks is left out, with a note', async () => {
    const { records, notes } = await read(kind, bytes(titled(' ', '\x1b(2ye\x7fz\x1b(B')));
    expect(records[0].title).toBe('שות');
    expect(notes).toEqual(['in: record 1: field 245 has the byte 7F, which means nothing in MARC-8 and is left out']);
  });

  test('a stray byte among UTF-8 is read as Windows-1252, with a note', async () => {
    const { records, notes } = await read(kind, bytes(titled('a', 'B\xc3\xa9b\xc3\xa9 d\x92or')));
    expect(records[0].title).toBe('Bébé d’or');
    expect(notes).toEqual([expect.stringMatching(/record 1: field 245 has the byte 92.*"d’or"/)]);
  });

  test('a wrong length is forgiven where the fields account for every byte', async () => {
    const counted = record('a', { '001': 'b', 245: '00|a\xc3\x89t\xc3\xa9' }, (data) => bytes(data).toString().length);
    const { records, notes } = await read(kind, bytes(titled('a', 'Tides').replace('00063', '00064'), counted));
    expect(records.map(({ title }) => title)).toEqual(['Tides', 'Été']);
    expect(notes).toEqual([
      'in: record 1: its leader says 64 bytes, and it has 63. Its fields are whole, and are read',
      expect.stringContaining('record 2: its directory counts characters'),
    ]);
  });

  test('a lost terminator does not hide the next record', async () => {
    const { faults } = await read(kind, bytes(titled('a', 'Tides').slice(0, -1), titled('a', 'Reeds')));
    expect(faults).toEqual(['record 1: it is damaged: its leader says 63 bytes, and it has 125']);
  });

  test('the --encoding that one record needs does not garble those in UTF-8', async () => {
    const mixed = bytes(titled('a', 'Caf\xc3\xa9'), titled('a', 'Th\xe9'));
    const { records } = await read(kind, mixed, { encoding: 'windows-1252' });
    expect(records.map(({ title }) => title)).toEqual(['Café', 'Thé']);
  });

  test('does not stop a definition from being inferred', async () => {
    const notes: string[] = [];
    const input = bytesInput('in', bytes(titled('a', 'Tides'), titled('a', 'Reeds', 'a2'), '00099nam'));
    const { text, hasBadRecords } = await infer(input, { note: (note) => notes.push(note) });
    expect(text).toMatch(/key #1 \w+ +: text\(10\) marc "001"/);
    expect(hasBadRecords).toBe(true);
    expect(notes).toContain('in: record 3 is set aside: it is cut short within its leader');
  });
});

test('UNIMARC is in the character set that its field 100 names', async () => {
  const titles = await kindWith('key #1 title : text(60) marc "200a"');
  const unimarc = (sets: string, title: string): string =>
    record(' ', { 100: `  |a19961119d1996    m  y0frey${sets}    ba`, 200: `1 |a${title}` });
  const { rows, notes } = await read(
    titles,
    bytes(unimarc('0103', '\xc2Et\xc2e, \xfauf, \xd0ca'), unimarc('50  ', '\xc3\xa9')),
  );
  expect(rows).toEqual([['Été, œuf, ça'], ['é']]);
  expect(notes.join()).not.toContain('say they are');
});

describe('writing MARC-8', () => {
  const titles = ['Người ở Đà Lạt', 'Война и мир, Ђорђе', 'Οδύσσεια', 'שלום עולם', 'كتاب پدر', '中國 の 歴史', 'H₂O²'];

  test.each(titles)('%s needs no numbered character', async (title) => {
    const written = await write(kind, [['a1', title]], 'marc8');
    expect(written.toString('latin1')).not.toContain('&#x');
    expect(await titlesIn(written)).toEqual([title]);
  });

  const yaz = program('yaz-marcdump');
  test.skipIf(!yaz)('yaz-marcdump reads every script', () =>
    write(
      kind,
      titles.map((title, at) => [String(at), title]),
      'marc8',
    ).then((written) => {
      const path = join(scratchFolder(), 'scripts.mrc');
      writeFileSync(path, written);
      const dump = execFileSync(yaz!, ['-f', 'marc8', '-t', 'utf8', path], { encoding: 'utf8' }).normalize('NFC');
      expect(dump.match(/(?<=^245 .. \$a ).*/gm)).toEqual(titles);
    }),
  );

  test('any mixture of scripts and accents reads back the same', async () => {
    const letters = fc.constantFrom(...'aơờЖђάא\u05b8ب\u064e中한₂²&#x;. €😀\u0301\u0323\u0350');
    const text = fc.array(letters, { maxLength: 8 }).map((parts) => `x${parts.join('')}`.normalize('NFC').trim());
    const property = fc.asyncProperty(text, async (title) => {
      expect(await titlesIn(await write(kind, [['a1', title]], 'marc8'))).toEqual([title]);
    });
    await fc.assert(property, { seed: 8, numRuns: 400 });
  });
});
