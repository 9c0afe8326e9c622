import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { program, scratchFolder } from '../../support/environment.js';
import { kindWith, read, write } from './support.js';

const kind = await kindWith(`
  key #1 id : text(12) marc "001"
  #10 title : text(80) filing title marc "245a"
  #11 author : text(40) optional marc "100a"
  #12 subjects : text(40) repeated marc "650a"
  #13 year : number(4) optional marc "008/07-10"
  #14 class : text(40) optional marc "050ab"
  #15 isbn : text(13) optional check isbn marc "020a"
  #16 copies : number(2) optional
`);

/** A record from its fields' bytes, with `$` for the subfield mark. `coding` is position 9 of the leader. */
function record(coding: string, ...fields: [tag: string, data: string][]): Buffer {
  const pad = (value: number, width: number): string => String(value).padStart(width, '0');
  let [directory, body] = ['', ''];
  for (const [tag, data] of fields) {
    directory += tag + pad(data.length + 1, 4) + pad(body.length, 5);
    body += `${data.replace(/(?<!\x1b)\$/g, '\x1f')}\x1e`; // eslint-disable-line no-control-regex
  }
  const base = 25 + directory.length;
  return Buffer.from(
    `${pad(base + body.length + 1, 5)}nam ${coding}22${pad(base, 5)}   4500${directory}\x1e${body}\x1d`,
    'latin1',
  );
}
const titled = (coding: string, title: string): Buffer => record(coding, ['001', 'a1'], ['245', `10$a${title}`]);

test('control fields, positions, joined subfields and repeats reach their fields', async () => {
  const { records, notes } = await read(
    kind,
    record(
      'a',
      ['001', '007'],
      ['008', '240101s1847    enk'],
      ['020', '  $a0306406152 (pbk.)'],
      ['020', '  $a9780306406157'],
      ['050', ' 4$aPR4167$b.J3'],
      ['245', '10$aJane Eyre /$cCurrer Bell.'],
      ['650', ' 0$aGovernesses$vFiction.'],
      ['650', ' 0$aOrphans'],
    ),
  );
  expect(records).toEqual([
    {
      id: '007',
      title: 'Jane Eyre /',
      subjects: ['Governesses', 'Orphans'],
      year: 1847,
      class: 'PR4167 .J3',
      isbn: '0306406152',
    },
  ]);
  expect(notes).toContainEqual(expect.stringContaining('several 020a. isbn takes the first'));
});

test.each([
  ['accents before their letters', 'Bront\xe8e, \xa1\xe2od\xe2z, Stra\xc7e', 'Brontë, Łódź, Straße'],
  ['Cyrillic', '\x1b(NmIR\x1b(B!', 'Мир!'],
  ['East Asian', '\x1b$1!04\x1b(B.', '中.'],
  ['subscripts', 'H\x1bb2\x1bsO', 'H₂O'],
  ['numbered characters', '&#x1F600; &#x2014;', '😀 —'],
  ['UTF-8 under a wrong label', 'Bront\xc3\xab', 'Brontë'],
])('MARC-8: %s', async (_, bytes, title) => {
  expect((await read(kind, titled(' ', bytes))).records).toEqual([{ id: 'a1', title }]);
});

test('Latin-1 under either label is a fault until its encoding is named', async () => {
  for (const coding of [' ', 'a']) {
    expect((await read(kind, titled(coding, 'Caf\xe9'))).faults).toEqual([
      expect.stringMatching(/^record 1: field 245 .*--encoding/),
    ]);
    expect((await read(kind, titled(coding, 'Caf\xe9'), { encoding: 'latin1' })).records[0].title).toBe('Café');
  }
});

test('a damaged or truncated record is named, and spoils no other', async () => {
  const good = titled('a', 'Emma');
  const shortened = Buffer.concat([good.subarray(0, 55), good.subarray(57)]);
  const { records, faults } = await read(
    kind,
    Buffer.concat([good, Buffer.from('\r\n'), shortened, good, good.subarray(0, 40)]),
  );
  expect(records).toHaveLength(2);
  expect(faults).toEqual([
    'record 2: it is damaged: its leader says 62 bytes, and it has 60',
    'record 4: it is cut short: the file ends after 40 of its 62 bytes',
  ]);
});

test('a required field with no place in MARC spoils the input', async () => {
  const unplaced = await kindWith('key #1 id : number(6) #10 title : text(80) marc "245a"');
  await expect(read(unplaced, titled('a', 'Emma'))).rejects.toThrow('Books needs id, which has no place in MARC');
});

describe('MARCXML', () => {
  const fields = `<m:controlfield tag="001">a1</m:controlfield>
    <m:datafield tag="245" ind1="0" ind2="0"><m:subfield code="a">Caf&#233; &amp; <![CDATA[<b>]]></m:subfield></m:datafield>`;
  const harvest = `<?xml version="1.0"?>\n<OAI-PMH xmlns:m="http://www.loc.gov/MARC21/slim"><record><header/>
    <metadata><m:record>${fields}</m:record></metadata></record></OAI-PMH>`;

  test('records are found inside an envelope, under any prefix', async () => {
    expect((await read(kind, harvest)).records).toEqual([{ id: 'a1', title: 'Café & <b>' }]);
  });

  test('a declared encoding is obeyed', async () => {
    const xml = harvest.replace('"1.0"', '"1.0" encoding="ISO-8859-2"').replace('&#233;', '\xb3');
    expect((await read(kind, Buffer.from(xml, 'latin1'))).records[0].title).toBe('Cafł & <b>');
  });

  test.each([
    [harvest.slice(0, harvest.indexOf('Caf')), /^in, record 1, line 4: the file is cut short/],
    [harvest.replace('&amp;', '&own;'), /line 4: this is not well-formed XML \(undefined entity\)/],
    ['<?xml version="1.0"?><html/>', /holds no MARC records/],
  ])('bad XML says where (%#)', async (xml, message) => {
    await expect(read(kind, xml)).rejects.toThrow(message);
  });
});

const yaz = program('yaz-marcdump');

test.skipIf(!yaz).each([
  ['marc', []],
  ['marc8', ['-f', 'marc8', '-t', 'utf8']],
  ['marcxml', ['-i', 'marcxml']],
] as const)('yaz-marcdump reads our %s', async (format, flags) => {
  const path = join(scratchFolder(), 'out');
  const row = ['007', 'The Łódź café', 'Brontë, A.', ['Maps', 'Tea'], 1847, undefined, undefined, 2];
  writeFileSync(path, await write(kind, [row], format));
  const lines = execFileSync(yaz!, [...flags, path], { encoding: 'utf8' })
    .normalize('NFC')
    .trim()
    .split('\n');
  expect(lines.slice(1).map((line) => line.trimEnd())).toEqual([
    '001 007',
    '008        1847',
    '100 1  $a Brontë, A.',
    '245 14 $a The Łódź café',
    '650  4 $a Maps',
    '650  4 $a Tea',
    '887    $a copies=2 $2 carrel',
  ]);
});
