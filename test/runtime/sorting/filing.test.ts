import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ebcdicOfLatin1 } from '../../../runtime/sorting/filing/ebcdic.js';
import { filingKey, filingVersions, printedText, searchKey } from '../../../runtime/sorting/filing/filing.js';
import { filingRules, type Filing } from '../../../runtime/tables/descriptors.js';
import { realData } from '../../support/environment.js';

const words: Filing = { rule: 'words' };
const title: Filing = { rule: 'title' };
const lc: Filing = { rule: 'lc' };
const dewey: Filing = { rule: 'dewey' };
const finds = (filing: Filing, search: string, text: string) =>
  filingKey(filing)(text).startsWith(searchKey(filing)(search));

describe('order', () => {
  test.each<[string, Filing, string]>([
    ['word by word', words, "1984|Déchets|Dent|New York|Newark|O'Hara|Oil"],
    ['leading punctuation first', words, '(Zed)|10|9|Abel'],
    ['scripts', words, 'Zola|Άλφα|βήτα|Ωμέγα|Азбука|שלום|كتاب|あさ|イヌ|うみ|中国|한국'],
    ['Slavonic letters', words, 'Гора|Ґанок|Дом|Ђак|Ёж|Ель|Єва|Жук|Иван|Іван|Йод|Југ|Кот|Яблуко'],
    ['titles', title, `À rebours|A-Z|An Apple|"The Bee"|…Cold|A Dog|The|The ... The End|Theft`],
    ['French titles', { ...title, articles: ['le', "l'"] }, "L’Avare|Le Cid|L'Été|Lear|The Zoo"],
    ['Dutch titles', { ...title, articles: ["'t", 'de'] }, "'t Boek|De Kaas|T Rex"],
    ['Swedish', { ...words, alphabet: 'åäö' }, 'Élan|Oslo|Zorn|Åbo|åsna|Älg|Öl|Ωμέγα'],
    ['numbers', { ...words, numbers: true }, `v 2|v 002 a|v 2b|v 10|v ${'9'.repeat(30)}|v 1${'0'.repeat(30)}|v a`],
    ['LC', lc, 'Q9|Q10 .B2|QA76 .A15|QA76 .A2|QA76.A2 1999|QA76 .A2 1999 v.2|QA76.A2 1999 V10|QA76.73|QA76.8|QA761'],
    ['LC, as catalogues spell it', lc, "PS'9455'H68'S8|PS'9455'H7'A2|QA76 .A2 vol.2|QA76 .A2 v.3|QA76 .A2 Volume 10"],
    ['Dewey, with volumes and Voltaire', dewey, '843 VER|843 VIG|843 VOL 2|843 VOL vol. 2|843 VOL v.3|843 VON'],
    ['Dewey', dewey, '4.6 K2|020|823 AUS|823 BRO|823.09|823.1|823.10|823/.912 W88|823.92|1000|FIC ABE|J 398.2'],
    ['EBCDIC', { rule: 'ebcdic' }, "'PARADISE LOST'|ant|ANIMAL WORSHIP|ANIMALS|ANIMALS IN|HOMER|PARADISE|1984|Ω"],
    ['bytes', { rule: 'bytes' }, 'A|A\x00|A\x00B|A\x01|A\x02|Z|a|é|\uffee|😀'],
    ['marks', { ...words, marks: true }, '<The> Abbey|Henry <V>@5@|Henry <IX>@9@|<St>@Saint@ Ives|Salt'],
    ['marked titles', { ...title, marks: true }, '@@A is for Ant|<The> A Team|The Bee'],
  ])('%s', (_, filing, list) => {
    const key = filingKey(filing);
    const texts = list.split('|');
    const faults = texts.filter((text, at) => at > 0 && key(texts[at - 1]) >= key(text));
    expect(faults).toEqual([]);
  });

  test.each<[Filing, string, string]>([
    [words, 'Straße Æsir Øre Łódź Œuvre Þór', 'strasse aesir ore lodz oeuvre thor'],
    [words, 'O’Neill -- “Plays”, (1920)!', 'oneill plays 1920'],
    [words, 'Nguyễn Đức', 'nguyen duc'],
    [words, 'Nguye\u0302\u0303n', 'nguyen'],
    [words, 'ὈΔΥΣΣΕΎΣ', 'οδυσσευς'],
    [words, 'ＡＢＣ\u3000１２', 'abc 12'],
    [words, 'كِتَاب', 'كتاب'],
    [lc, 'qa 76.9.d3 c67', 'QA76.9 .D3C67'],
    [lc, "QA'76.9'D3’C67'1999 pt 2, copy 3", 'QA76.9 .D3 C67 1999 part 2 c.3'],
    [dewey, "823 O'Brien", '823 OBRIEN'],
    [dewey, "823'.91'4", '823.914'],
  ])('%o files %s as %s', (filing, text, plain) => expect(filingKey(filing)(text)).toBe(filingKey(filing)(plain)));

  const data = realData();
  test.skipIf(!data).each([
    ['lc-marc4j.txt', lc],
    ['lc-shelf-ranges-rc4.txt', lc],
    ['dewey-marc4j.txt', dewey],
  ])('%s, shuffled, comes back in order', (file, filing) => {
    const shelf = readFileSync(join(data!, file), 'utf8').trim().split(/\r?\n/);
    const key = filingKey(filing);
    const [shuffled] = fc.sample(fc.shuffledSubarray(shelf, { minLength: shelf.length }), { seed: 3, numRuns: 1 });
    // Only spellings of the same number may tie.
    const spelling = (number: string) => number.replace(/[ .]/g, '');
    expect(shuffled.sort((a, b) => (key(a) < key(b) ? -1 : 1)).map(spelling)).toEqual(shelf.map(spelling));
  });
});

test.each<[Filing, string, string, boolean]>([
  [title, 'the hun', 'The Hunger Games', true],
  [title, 'hun', 'The Hunger Games', true],
  [title, 'the', 'Theft', true],
  [title, 'the', 'The Hunger Games', false],
  [words, 'dechets', 'Déchets', true],
  [lc, 'qa', 'QA76.73 .J38', true],
  [lc, 'QA 76', 'QA76.73 .J38', true],
  [lc, 'QA76.7', 'QA76.73 .J38', true],
  [lc, 'QA76.73 J3', 'QA76.73 .J38', true],
  [lc, 'QA76', 'QA761 .B2', false],
  [dewey, '8', '823.914 ROW', true],
  [dewey, '82', '823.914 ROW', true],
  [dewey, '823.9', '823.914 ROW', true],
  [dewey, '00', '004.6', true],
  [dewey, '8', '008', false],
])('%o: %s finds %s: %s', (filing, search, text, found) => expect(finds(filing, search, text)).toBe(found));

test('marks are left out in print, and only where they are asked for', () => {
  const text = 'Henry <VIII>@08@, 3 < 4';
  expect(printedText({ ...words, marks: true }, text)).toBe('Henry VIII, 3 < 4');
  expect(printedText(words, text)).toBe(text);
});

test('the EBCDIC table is code page 037', () => {
  expect([...' .A0a¬'].map((each) => ebcdicOfLatin1[each.charCodeAt(0)])).toEqual([0x40, 0x4b, 0xc1, 0xf0, 0x81, 0x5f]);
  expect(new Set(ebcdicOfLatin1).size).toBe(256);
});

describe('keys', () => {
  const anyText = fc.string({
    unit: fc.oneof(fc.string({ unit: 'binary-ascii', maxLength: 3 }), fc.string({ unit: 'binary', maxLength: 1 })),
  });

  test('are bytes, and never zero', () => {
    const filing = fc.record({ rule: fc.constantFrom(...filingRules), numbers: fc.boolean(), marks: fc.boolean() });
    fc.assert(
      fc.property(filing, anyText, (rule, text) =>
        [...filingKey(rule)(text)].every((byte) => byte >= '\x01' && byte <= '\xff'),
      ),
      { seed: 22, numRuns: 2000 },
    );
  });

  test('let any start of a text find it, and any part be found in it', () => {
    fc.assert(
      fc.property(anyText, anyText, anyText, (a, b, c) => {
        return finds(words, a, a + b) && filingKey(words)(a + b + c).includes(searchKey(words)(b));
      }),
      { seed: 23, numRuns: 2000 },
    );
  });

  // Stores depend on these bytes. If this fails, undo the change, or raise the rule's version and pin the new digest.
  test.each([
    ['words', 1, 'd18b8123a7b48d5c'],
    ['title', 1, '568f6043a58d6117'],
    ['lc', 1, '5021ba4f500f38cc'],
    ['lc', 2, '1f8c2df75fe679f0'],
    ['dewey', 1, 'a5070afbc24d0f88'],
    ['dewey', 2, 'ce2e26877262f95c'],
    ['ebcdic', 1, 'b0ea47fa84dc59c8'],
    ['bytes', 1, 'bb4ceca8161b6a0a'],
  ] as const)('of %s, version %i, never change', (rule, version, digest) => {
    const samples = ['The Öl-Baum, vol. 012', 'A <b>@c@ d', 'QA76.73 .J38 2001 V2', "5/.1 K.2 823'.9", '😀'];
    for (let code = 0; code < 0x10000; code++) samples.push(`a${String.fromCharCode(code)}b`);
    if (version > 1) samples.push("PS'9455'H7 vol.2 Part 3 nr 4 cop.5");
    const earlier = version < filingVersions[rule] ? { version } : {};
    const keys = [{}, { numbers: true, marks: true, alphabet: 'åäö' }].map((options) =>
      filingKey({ rule, ...earlier, ...options }),
    );
    const hash = createHash('sha256');
    for (const key of keys) hash.update(samples.map(key).join('\x00'), 'latin1');
    expect(hash.digest('hex').slice(0, 16)).toBe(digest);
  });
});
