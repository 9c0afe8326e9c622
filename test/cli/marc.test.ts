/** Whole MARC catalogues through the commands. yaz-marcdump is the judge of what a file holds. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { program, realData } from '../support/environment.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { lines, workplace } from './workplace.js';

const items = readFileSync('test/runtime/exchange/marc/fixtures/items.mrc');

function definition(title: string, header: string, detail: string): string {
  return `system Stock file Books #1 {
    header { key #1 id : text(10) marc "001" #10 title : text marc "${title}" ${header} #49 source : text optional marc "record" }
    ${detail} }`;
}

const copyDetail = 'detail Copy { key #6 ref : number(6) auto #50 barcode : text optional marc "952p" }';

test.for(['blocks', 'PostgreSQL'])(
  'on %s, a migration that maps more takes nothing from an export',
  async (store, { skip }) => {
    skip(store === 'PostgreSQL' && !hasPostgres, 'PostgreSQL is not installed');
    const cluster = store === 'PostgreSQL' ? await startPostgres() : undefined;
    onTestFinished(() => cluster?.stop());
    const here = workplace({ 'in.mrc': items, 's.carrel': definition('245a', '', '') });
    const data = `--data ${cluster ? await cluster.database() : 'store'}`;
    const exported = () => here.succeed(`export s.carrel Books --format marc ${data}`);
    here.succeed(`import s.carrel Books in.mrc ${data}`);

    here.write('s.carrel', definition('245ab heading', '#11 shelves : text repeated marc "952o"', copyDetail));
    here.succeed(`migrate s.carrel ${data}`);
    expect(exported()).toBe(items.toString());

    expect(here.succeed(`import s.carrel Books in.mrc --replace ${data}`)).toBe(
      lines('Books: 2 records stored.', 'Books.Copy: 2 records stored.'),
    );
    expect(exported()).toBe(items.toString());
  },
);

test('--mirror deletes the copies that a catalogue no longer has', () => {
  const koha = (...barcodes: string[]) =>
    lines('=001  b1', '=245  00$aTides', ...barcodes.map((barcode) => `=952  \\\\$p${barcode}`)).replace(
      /^/,
      '=LDR  00000nam a2200000 a 4500\n',
    );
  const here = workplace({
    's.carrel': definition('245a', '', copyDetail),
    'one.mrk': koha('1', '2'),
    'two.mrk': koha('2'),
  });
  here.succeed('import s.carrel Books one.mrk');
  expect(here.succeed('import s.carrel Books two.mrk --mirror --max-deleted 1')).toContain(
    'Copy: 1 record stored, 1 deleted',
  );
  expect(here.records('export s.carrel Books.Copy')).toEqual([{ id: 'b1', ref: 2, barcode: '2' }]);
});

test('a spreadsheet goes out as MARC with its titles and copies, and what is left out is named', () => {
  const here = workplace({
    'b.csv': lines(
      'Inventarisnummer;Titel;Auteur;Onderwerp;Plaats;Prijs',
      'A1;Nachtwacht;Vos, Jan;Kunst;Kast 1;5',
      'A2;Nachtwacht;Vos, Jan;Kunst;Kast 2;8',
    ),
  });
  here.succeed('init Boeken --from b.csv --copies');
  here.succeed('import boeken.carrel Boeken b.csv');
  const { stdout, stderr } = here.run('export boeken.carrel Boeken --format mrk');
  expect(stdout.trim().split('\r\n').slice(2)).toEqual([
    '=100  1\\$aVos, Jan',
    '=245  10$aNachtwacht',
    '=650  \\4$aKunst',
    '=852  \\\\$hKast 1$pA1',
    '=852  \\\\$hKast 2$pA2',
    '=887  \\\\$aid=1$2carrel',
  ]);
  expect(stderr).toBe(lines('Warning: Copies: left out, for want of a `marc` option: prijs'));

  here.write('boeken.carrel', here.read('boeken.carrel').replace(/ marc "(245a|852p)"/g, ''));
  expect(here.run('export boeken.carrel Boeken --format mrk').stderr).toMatch(
    /no title \(245\).*\n.*copies are left out/,
  );
});

const data = realData();
const yaz = data && program('yaz-marcdump');

describe.skipIf(!yaz)('real files', () => {
  const fromMarc8 = ['-f', 'marc8', '-t', 'utf8'];

  /** Each record's lines, with only the leader's positions that describe the item. yaz leaves MARC-8's accents apart. */
  function dump(path: string, ...flags: string[]): string[] {
    const text = execFileSync(yaz!, [...flags, path], { maxBuffer: 1 << 26 }).toString();
    const records = text
      .replace(/^\(.*\n/gm, '')
      .normalize()
      .split('\n\n')
      .filter(Boolean);
    return records.map((record) => record.slice(5, 9) + record.slice(17, 20) + record.slice(24)).sort();
  }

  function imported(name: string) {
    const here = workplace();
    here.succeed(['init', 'Books', '--from', join(data!, name)]);
    here.succeed(['import', 'books.carrel', 'Books', join(data!, name)]);
    const exported = (format = 'marc', ...flags: string[]) => {
      here.succeed(`export books.carrel Books --format ${format} -o out`);
      return dump(here.path('out'), ...flags);
    };
    return { here, exported };
  }

  test.each([
    ['gpo-covid.xml', ['-i', 'marcxml'], 'marcxml', ['-i', 'marcxml']],
    ['gpo-covid-marc8.mrc', fromMarc8, 'marc8', fromMarc8],
    ['hebrew-marc8.mrc', fromMarc8, 'marc', []],
    ['unimarc.mrc', [], 'marc', []],
  ])('%s goes out as it came', (name, flags, format, ourFlags) => {
    expect(imported(name).exported(format, ...ourFlags)).toEqual(dump(join(data!, name), ...flags));
  });

  test('pride-and-prejudice.mrc keeps each barcode with its location, and a changed title is the only change', () => {
    const original = dump(join(data!, 'pride-and-prejudice.mrc'), ...fromMarc8);
    const { here, exported } = imported('pride-and-prejudice.mrc');
    const subfield = (field: string, code: string) => new RegExp(`\\$${code} (.*?) *( \\$|$)`).exec(field)?.[1];
    const holdings = original.flatMap((record) => record.match(/^852 .*\$p .*/gm) ?? []);
    const copies = here
      .records('export books.carrel Books.Copy')
      .map(({ barcode, location }) => `${barcode} ${location}`);
    expect(holdings.length).toBeGreaterThan(50);
    expect(copies).toEqual(
      expect.arrayContaining(holdings.map((field) => `${subfield(field, 'p')} ${subfield(field, 'b')}`)),
    );

    const [{ id, title }] = here.records('export books.carrel Books');
    here.write('edit.csv', lines('recordNumber,title', '1,First impressions /'));
    here.succeed('import books.carrel Books edit.csv --replace');
    const edited = original.map((record) =>
      record.includes(`\n001 ${id}\n`)
        ? record.replace(new RegExp(`^(245 .. \\$a )${title}`, 'm'), '$1First impressions /')
        : record,
    );
    expect(edited).not.toEqual(original);
    expect(exported()).toEqual(edited.sort());
  });
});
