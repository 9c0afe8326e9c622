/** A catalogue of 100,000 MARC records, kept whole and with their copies, through `init`, `import` and `export`. */
import { appendFileSync, readFileSync, rmSync, statSync } from 'node:fs';
import { packIso2709 } from '../runtime/exchange/marc/iso2709.js';
import type { MarcField, MarcRecord } from '../runtime/exchange/marc/record.js';
import { encodeUtf8 } from '../runtime/values/bytes.js';
import { atMost, check, type Figure } from './figures.js';
import { carrel, workFolder, type Timing } from './processes.js';
import { seeded } from './seeded.js';

const records = 100_000;
const targetMegabytes = 400;

const syllables = 'ba be da di fo ga ke li lo ma mé ne no pa ri ro sa se ta tu vi wa'.split(' ');

/** As full as a national library's record, with Koha's fields for one to three copies. */
function recordNumbered(number: number, below: (limit: number) => number): MarcRecord {
  const word = (): string => Array.from({ length: 2 + below(2) }, () => syllables[below(syllables.length)]).join('');
  const words = (count: number): string => Array.from({ length: count }, word).join(' ');
  const field = (tag: string, indicators: string, subfields: Record<string, string>): MarcField => ({
    tag,
    indicators,
    subfields: Object.entries(subfields),
  });
  const some = (most: number, make: (at: number) => MarcField): MarcField[] =>
    Array.from({ length: 1 + below(most) }, (_, at) => make(at));
  const year = 1900 + below(125);
  const fields = [
    { tag: '001', value: `b${String(number).padStart(7, '0')}`, subfields: [] },
    { tag: '005', value: '20240101120000.0', subfields: [] },
    { tag: '008', value: `240101s${year}    enka     b    001 0 eng d`, subfields: [] },
    field('035', '  ', { a: `(OCoLC)${below(1e9)}` }),
    field('040', '  ', { a: 'DLC', b: 'eng', e: 'rda', c: 'DLC' }),
    field('082', '04', { a: `${100 + below(900)}.${below(100)}` }),
    field('100', '1 ', { a: `${word()}, ${word()},`, d: `${year - 40}-`, e: 'author.' }),
    field('245', '14', { a: `The ${words(4)} :`, b: `${words(6)} /`, c: `${words(3)}.` }),
    field('264', ' 1', { a: `${word()} :`, b: `${words(2)},`, c: `${year}.` }),
    field('300', '  ', { a: `${below(900)} pages :`, b: 'illustrations ;', c: '24 cm' }),
    field('336', '  ', { a: 'text', b: 'txt' }),
    field('504', '  ', { a: 'Includes bibliographical references and index.' }),
    field('505', '0 ', { a: words(40) }),
    field('520', '  ', { a: words(50) }),
    ...some(5, () => field('650', ' 0', { a: words(2), z: word(), x: `${word()}.` })),
    ...some(3, () => field('700', '1 ', { a: `${word()}, ${word()},`, e: 'editor.' })),
    ...some(3, (at) =>
      field('952', '  ', { a: 'MAIN', c: 'GEN', d: '2020-01-01', o: words(2), p: `3${number}0${at}`, y: 'BK' }),
    ),
  ];
  return { leader: '00000nam a2200000 i 4500', fields };
}

function writeCatalogue(path: string): void {
  const below = seeded(2709);
  for (let start = 0; start < records; start += 1000) {
    const packed = Array.from({ length: 1000 }, (_, at) => packIso2709(recordNumbered(start + at, below), encodeUtf8));
    appendFileSync(path, packed.map((one) => (one as { bytes: string }).bytes).join(''), 'latin1');
  }
}

export function measure(): Figure[] {
  const path = workFolder('marc');
  const [definition, input, output] = ['books.carrel', 'in.mrc', 'out.mrc'].map((name) => path(name));
  try {
    writeCatalogue(input);
    const inferred = carrel(['init', 'Books', '--from', input, '-o', definition]);
    const imported = carrel(['import', definition, 'Books', input]);
    check(/Books: 100,000 records.*Books.Copy: /s.test(imported.output), `titles and copies, not: ${imported.output}`);
    const exported = carrel(['export', definition, 'Books', '-o', output]);
    check(readFileSync(output).equals(readFileSync(input)), 'the export to be the input, byte for byte');
    const size = `${(statSync(input).size / 1e6).toFixed(0)} MB`;
    const peak = (what: string, { megabytes, seconds }: Timing): Figure =>
      atMost(
        `Peak memory: ${what}, 100,000 MARC records (${size})`,
        megabytes,
        targetMegabytes,
        ' MB',
        `, in ${seconds.toFixed(1)} s`,
      );
    return [peak('init', inferred), peak('import', imported), peak('export', exported)];
  } finally {
    rmSync(path(), { recursive: true, force: true });
  }
}
