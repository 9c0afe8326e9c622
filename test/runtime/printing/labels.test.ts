/** Barcodes are read back by ZBar, and positions by Poppler. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lines, workplace } from '../../cli/workplace.js';
import { program } from '../../support/environment.js';

const [zbarimg, pdftoppm, pdftotext] = ['zbarimg', 'pdftoppm', 'pdftotext'].map((name) => program(name));
type Place = ReturnType<typeof workplace>;

function scanned(place: Place, pdf: string, dotsPerInch: number): string[] {
  execFileSync(pdftoppm!, ['-r', String(dotsPerInch), '-gray', place.path(pdf), place.path(`${pdf}-${dotsPerInch}`)]);
  const images = readdirSync(place.path('')).filter((name) => name.startsWith(`${pdf}-${dotsPerInch}`));
  const { stdout } = spawnSync(zbarimg!, ['--nodbus', '-q', ...images.map(place.path)], { encoding: 'utf8' });
  return stdout.split('\n').filter(Boolean).sort();
}

/** The page's size, and where each word starts, in millimetres. */
function measured(place: Place, pdf: string) {
  const html = execFileSync(pdftotext!, ['-bbox', place.path(pdf), '-'], { encoding: 'utf8' });
  const millimetres = (points: string) => (Number(points) * 25.4) / 72;
  const size = /<page width="(.*?)" height="(.*?)"/
    .exec(html)!
    .slice(1)
    .map((points) => Math.round(millimetres(points)));
  const words = html.split('<page ').flatMap((text, page) =>
    [...text.matchAll(/xMin="(.*?)" yMin="(.*?)".*>(.*)</g)].map(([, x, y, word]) => ({
      word,
      page,
      x: millimetres(x),
      y: millimetres(y),
    })),
  );
  return { size, words };
}

function tags(report: string, codes: string[], settings = '') {
  const definition = `system Tags { ${settings} }\nfile Tags #1 { header { key #1 code : text(60) } }\nreport R of Tags { ${report} }`;
  const place = workplace({ 't.carrel': definition, 't.csv': lines('code', ...codes) });
  place.succeed('import t.carrel Tags t.csv');
  return place;
}

describe.skipIf(!zbarimg || !pdftoppm || !pdftotext)('in a PDF', () => {
  test("every barcode of circulation's labels and cards is read", () => {
    const place = workplace({ 'c.carrel': readFileSync('examples/circulation/circulation.carrel') });
    place.succeed(['import', 'c.carrel', `${process.cwd()}/examples/circulation/sample`]);
    const longOnes = Array.from({ length: 9 }, (_, at) => `3123400${at}567890`);
    place.write('more.csv', lines('barcode,book', ...[...longOnes, 'LIB-2027/0001', '7'].map((code) => `${code},1`)));
    place.succeed('import c.carrel Copies more.csv');
    place.succeed('report c.carrel Labels -o labels.pdf');
    place.succeed('report c.carrel Cards -o cards.pdf');
    const codes = (file: string, field: string) =>
      place
        .records(`export c.carrel ${file} --format jsonl`)
        .filter(({ left }) => !left)
        .map((row) => `CODE-128:${row[field]}`)
        .sort();
    expect(codes('Copies', 'barcode')).toHaveLength(31);
    for (const dots of [200, 300]) expect(scanned(place, 'labels.pdf', dots)).toEqual(codes('Copies', 'barcode'));
    expect(scanned(place, 'cards.pdf', 150)).toEqual(codes('Readers', 'card'));
  });

  test.each([
    ['code128', ['aZ <&> 09', '0012'], ['CODE-128:0012', 'CODE-128:aZ <&> 09']],
    ['code39', ['AB-12', '0012'], ['CODE-39:0012', 'CODE-39:AB-12']],
    ['codabar', ['31234000567890', 'C1234D'], ['Codabar:A31234000567890B', 'Codabar:C1234D']],
  ])('%s is read on a sheet and on a roll', (symbology, codes, read) => {
    for (const paper of ['', 'paper 80 mm']) {
      const place = tags(`${paper} line { at 1 code as ${symbology} 4 lines stop 40 } line ""`, codes);
      place.succeed('report t.carrel R -o r.pdf');
      expect(scanned(place, 'r.pdf', 203)).toEqual(read);
    }
  });

  test('a value that cannot be a barcode is named, and is not printed as a wrong one', () => {
    const place = tags('line { at 1 code as code128 3 lines stop 20 }', ['Zoë', 'W'.repeat(50), 'OK1']);
    const { status, stderr } = place.run('report t.carrel R -o r.pdf');
    expect([status, scanned(place, 'r.pdf', 200)]).toEqual([0, ['CODE-128:OK1']]);
    expect(stderr).toMatch(/W.* has no barcode: in Code 128 it needs \d+ columns[^]*"Zoë" has no barcode/);
  });

  test('labels lie where their measures say, from the first label that is asked for', () => {
    const sheet = 'labels 3 across 10 down 2.625 by 1 inches gap 0.125 across 0 down line { at 1 code }';
    const place = tags(sheet, ['a', 'b', 'c'], 'paper Letter');
    place.succeed('report t.carrel R --with firstLabel=29 -o r.pdf');
    const { size, words } = measured(place, 'r.pdf');
    // The sheet's margins are 4.76 and 12.7 mm, its pitch is 69.85 by 25.4 mm, and text is 2 mm inside a label.
    const labelOf = ({ word, page, x, y }: (typeof words)[number]) => [
      word,
      page,
      Math.round((x - 6.76) / 6.985) / 10,
      Math.round((y - 14.7) / 2.54) / 10,
    ];
    expect([size, words.map(labelOf).map((each) => each.map(String).join(' '))]).toEqual([
      [216, 279],
      ['a 1 1 9', 'b 1 2 9', 'c 2 0 0'],
    ]);
    expect(place.run('report t.carrel R --with firstLabel=31').stderr).toMatch('firstLabel must be from 1 to 30');
  });

  test('Indic letters that the fonts cannot join get a warning that names --font', () => {
    const place = tags('line { at 1 code }', ['पुस्तकालय विज्ञान']);
    expect(place.run('report t.carrel R -o r.pdf').stderr).toMatch('--font');
  });
});
