import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textWriter } from '../../../runtime/printing/formats/text.js';
import { columnsOf } from '../../../runtime/printing/layout/columns.js';
import { PageLayout, type LayoutOptions } from '../../../runtime/printing/layout/layout.js';
import type { TextLine } from '../../../runtime/printing/layout/lines.js';
import type { Placement } from '../../../runtime/tables/reports.js';

const put = (text: string, placement: Placement = { at: 1 }) => ({ text, placement });
const plain = (...texts: string[]): TextLine[] => texts.map((text) => [put(text)]);
const shape = (lines: number, columns = 20, across = 1) => ({ lines, columns, across });

function pagesOf(options: LayoutOptions, feed: (layout: PageLayout) => void, totals: TextLine[] = []): string[][] {
  const layout = new PageLayout(options);
  feed(layout);
  layout.end(totals);
  const pages: string[][] = [];
  for (let page; (page = layout.takePage());) pages.push(textWriter().page(page).split('\n').slice(0, -1));
  return pages;
}

const lineOf = (columns: number, ...cells: TextLine) =>
  pagesOf({ page: shape(10_000, columns) }, (layout) => layout.entry([cells]))[0];

/** A line with each text starting in the column before it. */
function columned(...parts: [number, string][]): string {
  return parts.reduce((line, [column, text]) => line.padEnd(column - 1) + text, '');
}

describe('the layouts of the Durham thesis', () => {
  const [author, history] = ['ADAMSON L. & DUNHAM H.W.', 'HISTOIRE DE LA LITTERATURE FRANCAISE AU 17E SIECLE. 5V.'];

  test('figure 6.1: four tabulated columns', () => {
    expect(
      lineOf(
        120,
        put(author, { at: 5, continue: 7, stop: 24 }),
        put('CLINICAL TREATMENT OF MALE DELINQUENTS', { at: 28, continue: 30, stop: 63 }),
        put('1956', { at: 67, stop: 75 }),
        put('365.937', { at: 80, stop: 95 }),
      ),
    ).toEqual([
      columned([5, 'ADAMSON L. & DUNHAM'], [28, 'CLINICAL TREATMENT OF MALE'], [67, '1956'], [80, '365.937']),
      columned([7, 'H.W.'], [30, 'DELINQUENTS']),
    ]);
  });

  test('figure 6.2: one text, whose own gaps are kept', () => {
    const text = `ADAM A.    ${history}   1948-56     840.61`;
    expect(lineOf(120, put(text, { at: 5, continue: 15, stop: 90 }))).toEqual([
      columned([5, 'ADAM A.'], [16, history], [74, '1948-56']),
      columned([15, '840.61']),
    ]);
  });

  test('figure 6.3: a tab stop that gives way, and takes the overflow line with it', () => {
    const item = (who: string, what: string) =>
      lineOf(
        120,
        put(who, { at: 5, continue: 7, stop: 75 }),
        put(what, { gap: 4, at: 22, continue: 23, stop: 75 }),
        put('840.61', { at: 80, stop: 95 }),
      );
    expect(item('ADAM A.', `${history}   1948-56`)).toEqual([
      columned([5, 'ADAM A.'], [22, history.slice(0, -4)], [80, '840.61']),
      columned([23, '5V.   1948-56']),
    ]);
    expect(item(author, 'CLINICAL TREATMENT OF MALE DELINQUENTS   1956')).toEqual([
      columned([5, author], [33, 'CLINICAL TREATMENT OF MALE DELINQUENTS'], [80, '840.61']),
      columned([33, '1956']),
    ]);
  });
});

describe('a line', () => {
  test.each<[string, TextLine, string[]]>([
    [
      'goes down, never back',
      [put('one two', { at: 5, stop: 8 }), put('x', { at: 7 })],
      ['    one', '    two', '      x'],
    ],
    [
      'measures a gap from the widest line',
      [put('a bbbb', { at: 1, stop: 4 }), put('x', { gap: 1 })],
      ['a    x', 'bbbb'],
    ],
    [
      'moves a squeezed value down',
      [put('a'.repeat(16)), put('whole', { gap: 1, continue: 3 })],
      ['a'.repeat(16), '  whole'],
    ],
    ['adds no gap for an empty value', [put('a'), put('', { gap: 2 }), put('b', { gap: 2 })], ['a  b']],
    ['keeps an empty column', [put('a'), put('', { at: 10 }), put('b', { gap: 1 })], ['a         b']],
    [
      'wraps round earlier values',
      [put('a b', { at: 1, stop: 1 }), put('cc dd ee', { at: 5, continue: 1, stop: 7 })],
      ['a   cc', 'b   dd', 'ee'],
    ],
    ['aligns right', [put('12.50 3', { at: 1, stop: 6, right: true })], [' 12.50', '     3']],
    ['breaks after a hyphen', [put('a well-known', { at: 1, stop: 9 })], ['a well-', 'known']],
    ['keeps a date whole', [put('on 2027-01-04', { at: 1, stop: 11 })], ['on', '2027-01-04']],
    ['breaks at punctuation, then anywhere', [put('123.45678901', { at: 1, stop: 6 })], ['123.', '456789', '01']],
    ['cuts', [put('one two three four', { at: 1, stop: 7, shorten: { how: 'cut', lines: 2 } })], ['one two', 'three…']],
    [
      'contracts',
      [put('abcdefghijklmnop', { at: 1, stop: 10, shorten: { how: 'contract', lines: 1 } })],
      ['abcdef…nop'],
    ],
    ['leaves alone what fits', [put('abc', { at: 1, stop: 3, shorten: { how: 'cut', lines: 1 } })], ['abc']],
    ['gives wide characters two columns', [put('日本語', { at: 1, stop: 5 }), put('x', { at: 7 })], ['日本  x', '語']],
    ['gives accents none', [put('q\u0323\u0307'), put('x', { at: 3 })], ['q\u0323\u0307 x']],
    ['keeps a family together', [put('👩‍👩‍👧'), put('x', { at: 4 })], ['👩‍👩‍👧 x']],
    ['obeys line breaks within the value', [put('a\r\nb', { at: 3 }), put('x', { at: 6 })], ['  a  x', '  b']],
    ['disarms control characters', [put('a\f\tb\x1b[2J\u202ec')], ['a  b [2Jc']],
  ])('%s', (_, cells, expected) => expect(lineOf(20, ...cells)).toEqual(expected));

  test('loses no character and stays on the page, wherever its values are put', () => {
    const column = fc.option(fc.integer({ min: 1, max: 34 }), { nil: undefined });
    const text = fc.string({ unit: fc.constantFrom(...'abc  -.\n日é', 'x\u0323'), maxLength: 40, size: 'max' });
    const placement = fc.record({ at: column, gap: column, continue: column, stop: column, right: fc.boolean() });
    const ink = (texts: string[]) => [...texts.join('').replace(/\s/g, '')].sort().join('');
    fc.assert(
      fc.property(fc.array(fc.record({ text, placement }), { maxLength: 5 }), (cells) => {
        const lines = lineOf(30, ...cells);
        expect(ink(lines)).toBe(ink(cells.map((cell) => cell.text)));
        expect(lines.filter((line) => line.replaceAll('日', '..').replaceAll('\u0323', '').length > 30)).toEqual([]);
      }),
      { seed: 62, numRuns: 3000 },
    );
  });

  test('is never shortened to more lines than it should be', () => {
    const text = fc.string({ unit: fc.constantFrom(...'abc -\n日'), maxLength: 60, size: 'max' });
    const shorten = fc.record({ how: fc.constantFrom('cut', 'contract'), lines: fc.integer({ min: 1, max: 3 }) });
    fc.assert(
      fc.property(text, shorten, fc.integer({ min: 2, max: 12 }), (value, rule, stop) => {
        const lines = lineOf(20, put(value, { at: 1, stop, shorten: rule }));
        return lines.length <= rule.lines && lines.every((line) => columnsOf(line).length <= stop);
      }),
      { seed: 63, numRuns: 1000 },
    );
  });
});

describe('pages', () => {
  const heading = (page: number) => plain(`p${page}`);

  test('keep an entry whole, and drop spacing at the top', () => {
    const pages = pagesOf({ page: shape(6), heading, spacing: 1 }, (layout) => {
      layout.entry(plain('a1', 'a2'));
      layout.entry(plain('b1', 'b2'));
      layout.entry(plain('c'));
    });
    expect(pages).toEqual([
      ['p1', '', 'a1', 'a2'],
      ['p2', '', 'b1', 'b2', '', 'c'],
    ]);
  });

  test('split only an entry that is taller than a page', () => {
    const pages = pagesOf({ page: shape(4) }, (layout) =>
      [plain('a'), plain(...'12345678')].forEach((each) => layout.entry(each)),
    );
    expect(pages).toEqual([[...'a123'], [...'4567'], ['8']]);
  });

  test('repeat group headings, and never end with one', () => {
    const feed = (layout: PageLayout) => {
      layout.openGroup(plain('G'));
      for (const text of 'abcdef') layout.entry(plain(text));
      layout.closeGroup();
      layout.openGroup(plain('H'));
      layout.entry(plain('g', 'h'));
      layout.closeGroup(plain('sum'));
      layout.openGroup(plain('I'), true);
      layout.entry(plain('i'));
    };
    expect(pagesOf({ page: shape(7) }, feed, plain('all'))).toEqual([
      ['G', '', ...'abcde'],
      ['G', '', 'f'],
      ['H', '', 'g', 'h', 'sum'],
      ['I', '', 'i', '', 'all'],
    ]);
  });

  test('fill one column and then the next, under one heading', () => {
    const options = { page: shape(4, 12, 2), heading: () => plain('a wide title') };
    expect(
      pagesOf(options, (layout) => ['aaa bbb', 'c', 'ddd eee'].forEach((text) => layout.entry(plain(text)))),
    ).toEqual([
      ['a wide title', '', 'aaa    c', 'bbb'],
      ['a wide title', '', 'ddd', 'eee'],
    ]);
  });

  test('number one, when there is nothing to print', () => {
    expect(pagesOf({ page: shape(5), heading }, () => {})).toEqual([['p1']]);
  });

  test('are refused if the heading leaves no room', () => {
    expect(() => pagesOf({ page: shape(2), heading: () => plain('a', 'b') }, () => {})).toThrow('fills a page of 2');
  });

  test('come out as soon as they are full, and survive a heading that throws', () => {
    let ready = false;
    const layout = new PageLayout({ page: shape(3), heading: (page) => (ready ? heading(page) : JSON.parse('')) });
    layout.entry(plain('a'));
    expect(() => layout.takePage()).toThrow(SyntaxError);
    ready = true;
    expect(layout.takePage()).toBeUndefined();
    layout.entry(plain('b'));
    expect(textWriter().page(layout.takePage()!)).toBe('p1\n\na\n');
  });

  test('hold every line once and in order, whatever the groups', () => {
    const group = fc.record({
      newPage: fc.boolean(),
      entries: fc.array(fc.integer({ min: 1, max: 14 }), { minLength: 1 }),
    });
    fc.assert(
      fc.property(fc.array(group), fc.integer({ min: 1, max: 12 }), fc.nat(3), (groups, depth, spacing) => {
        const entries: string[][] = [];
        const pages = pagesOf({ page: shape(depth), spacing }, (layout) => {
          for (const { newPage, entries: sizes } of groups) {
            layout.openGroup(plain('G'), newPage);
            for (const size of sizes) {
              entries.push(Array.from({ length: size }, (_, line) => `${entries.length}.${line}`));
              layout.entry(plain(...entries.at(-1)!));
            }
            layout.closeGroup();
          }
        });
        expect(pages.flat().filter((line) => line.includes('.'))).toEqual(entries.flat());
        expect(pages.filter((page) => page.length > depth)).toEqual([]);
        for (const lines of entries.filter((each) => each.length <= depth)) {
          expect(pages.find((page) => page.includes(lines[0]))).toContain(lines.at(-1));
        }
        const roomy = depth > 3 && entries.every((each) => each.length > depth || each.length + 2 <= depth);
        if (roomy) expect(pages.filter((page) => page.at(-1) === 'G')).toEqual([]);
      }),
      { seed: 64, numRuns: 500 },
    );
  });
});
