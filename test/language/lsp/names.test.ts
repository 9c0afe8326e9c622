/** Definition, references and rename. */
import type { Location, LocationLink, WorkspaceEdit } from 'vscode-languageserver';
import { describe, expect, test } from 'vitest';
import { Revision } from '../../../language/lsp/revision.js';
import { occurrencesIn } from '../../../language/lsp/occurrences.js';
import { declaring, desk, everything, tablesOf, withSteps } from '../definitions.js';
import { Editor } from './editor.js';

const editor = new Editor();

async function linesOf(method: string, text: string, more = {}) {
  const locations = await editor.open(text).ask<(Location | LocationLink)[] | null>(method, more);
  const ranges = (locations ?? []).map((one) => ('range' in one ? one.range : one.targetSelectionRange));
  return ranges.map(({ start }) => text.replace('‸', '').split('\n')[start.line].trim());
}

async function renamed(text: string, newName: string) {
  const tab = editor.open(text);
  return tab.after(await tab.ask<WorkspaceEdit>('rename', { newName }));
}

test('a name in a string leads to its declaration', async () => {
  expect(await linesOf('definition', desk.replace('fines}"', 'fi‸nes}"'))).toEqual(['#11 fines     : money default 0']);
  expect(await linesOf('definition', desk.replace(': Outcome', ': Out‸come'))).toEqual([]);
});

test('a shorthand leads to its value and to its field', async () => {
  expect(await linesOf('definition', withSteps('let copies = 2\nchange item { cop‸ies }'))).toEqual([
    'let copies = 2',
    '#12 copies : number(2) in 0..15 default 1',
  ]);
});

test('references tell two fields of one name apart', async () => {
  const context = { includeDeclaration: false };
  expect(await linesOf('references', desk.replace('key #1 member', 'key #1 ‸member'), { context })).toEqual([
    'input member / name / fines?',
    'add Members { member, name, fines }',
  ]);
});

test('references are found of what is built in, and from the backtick before a name', async () => {
  const context = { includeDeclaration: true };
  expect(await linesOf('references', withSteps('let a = ‸upper(title)\nlet b = upper(a)'), { context })).toHaveLength(
    2,
  );
  expect(await linesOf('definition', withSteps('let `in` = 1\nlet b = ‸`in`'))).toEqual(['let `in` = 1']);
});

test('highlights tell the declaration from the uses', async () => {
  const highlights = await editor.open(withSteps('let n = 1 output { a = ‸n }')).ask('documentHighlight');
  expect(highlights).toMatchObject([{ kind: 3 }, { kind: 2 }]);
});

describe('rename', () => {
  test('changes every use, in strings too', async () => {
    expect(await renamed(desk.replace('fines}"', 'fines‸}"'), 'owed')).toBe(desk.replaceAll('fines', 'owed'));
  });

  test.each([
    ['let ‸copies = 2 change item { copies }', 'let n = 2 change item { copies = n }'],
    [
      'let copies = 2 change item { copies } output { item.‸copies }',
      'let copies = 2 change item { n = copies } output { item.n }',
    ],
    ['let ‸size = 2 output { size }', 'let n = 2 output { size = n }'],
    [
      'let m = find Members[member] else refuse "No" add item.Loan { m.‸member, copy = 1, out = today, back = today }',
      '{ member = m.n, copy',
    ],
  ])('spells out a shorthand that would lose its meaning: %s', async (steps, expected) => {
    const text = await renamed(withSteps(steps), 'n');
    expect(text).toContain(expected);
    await tablesOf(text);
  });

  test('carries a column into `output for`', async () => {
    const book = (label: string, field: string) =>
      declaring(`transaction T @17-1 on Items { output for 2 ${label} / ${field}
        for x in Items { output { ${label.replace('‸', '')} = 1, x.${field.replace('‸', '')} } } output { ${label.replace('‸', '')} = 2 } }`);
    expect(await renamed(book('‸total', 'weight'), 'all')).toBe(book('all', 'weight'));
    expect(await renamed(book('total', '‸weight'), 'mass')).toBe(book('total', 'weight').replaceAll('weight', 'mass'));
  });

  test('keeps fields that find each other by name in step', async () => {
    const through = await renamed(everything.replace('#10 film', '#10 ‸film'), 'reel');
    expect(through).toContain('key #1 reel');
    const given = await renamed(everything.replace('#50 district', '#50 ‸district'), 'area');
    expect(given).toContain('key #1 area');
  });

  test('follows a given input to the column that supplies it', async () => {
    const pair = (name: string) =>
      declaring(`transaction A @14-1 on Members { output { ${name.replace('‸', '')} = 1 } }
        file G #2 { header { key #1 ${name} : number(2) } } transaction B @2-1 on G { given ${name.replace('‸', '')} }`);
    expect(await renamed(pair('‸shown'), 'seen')).toBe(pair('seen'));
  });

  test('puts a reserved word in backticks', async () => {
    expect(await renamed(withSteps('let ‸n = 1 output { a = n }'), 'today')).toContain('output { a = `today` }');
  });

  test.each([
    [desk.replace('#12 isbn', '#12 ‸isbn'), 'year', "There is already a field called 'year'"],
    [desk.replace('#12 isbn', '#12 ‸isbn'), 'two words', 'is not a name'],
    [desk.replace(': Outcome', ': ‸Outcome'), 'Result', 'is built in'],
    [withSteps('let ‸n = 1 output { a = n + id }'), 'id', 'already means something else'],
    [withSteps('let ‸n = 1\noutput ) a = n }'), 'm', 'Mend the mistake'],
    [withSteps('‸delete item'), 'm', 'no name here'],
  ])('refuses case %#', async (text, name, reason) => {
    await expect(renamed(text, name)).rejects.toThrow(reason);
  });

  test('of any name in a definition that uses everything leaves it sound', async () => {
    const declared = occurrencesIn(Revision.of(everything)).filter(({ declares }) => declares);
    const refused = [];
    for (const { leaf } of declared) {
      const marked = `${everything.slice(0, leaf.offset)}‸${everything.slice(leaf.offset)}`;
      const text = await renamed(marked, 'fresh').catch(() => undefined);
      if (text === undefined) refused.push(leaf.text);
      else expect(text.split('\n')[leaf.range.start.line]).toContain('fresh');
    }
    // A terminal gives the library under that name and no other.
    expect(refused).toEqual(['library', 'library']);
  }, 60_000);
});
