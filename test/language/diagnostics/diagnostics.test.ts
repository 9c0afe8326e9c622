import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compileDefinition, formatDiagnostic } from '../../../language/compiler/compile.js';
import { catalogue, warnings } from '../../../language/diagnostics/catalogue.js';
import { desk, tablesOf, withSteps } from '../definitions.js';
import { mistakes } from './mistakes.js';

function placeOf(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split('\n');
  return [lines.length, lines.at(-1)!.length + 1];
}

describe('one mistake gives one message at its place', () => {
  test.each(mistakes.map(([code, marked, message], index) => ({ code, marked, message, index })))(
    '$code ($index)',
    async ({ code, marked, message = '' }) => {
      const text = marked.replace(/[⟦⟧]/g, '');
      const [line, column] = placeOf(text, marked.indexOf('⟦'));
      const [endLine, endColumn] = placeOf(text, marked.indexOf('⟧') - 1);
      const severity = warnings.has(code) ? 'warning' : 'error';
      const { tables, diagnostics } = await compileDefinition(text);
      expect(diagnostics).toEqual([
        { severity, code, message: expect.stringContaining(message), line, column, endLine, endColumn },
      ]);
      expect(tables !== undefined).toBe(severity === 'warning');
    },
  );

  test('a slip in a declaration is reported once, however much leans on it', async () => {
    for (const [right, wrong] of [
      ['file Members', 'file Membres'],
      ['#10 title  ', '#10 titel  '],
      ['let borrower', 'let borower'],
      ['type Condition', 'type Conditon'],
      ['#52 useDay', '#52 useDya'],
      ['Items #17', 'Items #18'],
      ['110 columns', '80 columns'],
    ]) {
      expect((await compileDefinition(desk.replace(right, wrong))).diagnostics, wrong).toHaveLength(1);
    }
  });

  test('leaving out any one mark of the desk gives one message at most', async () => {
    const many: string[] = [];
    for (const { index } of desk.matchAll(/[{}()[\]":#@=,]/g)) {
      const { diagnostics } = await compileDefinition(desk.slice(0, index) + desk.slice(index + 1));
      if (diagnostics.length > 1) many.push(`${placeOf(desk, index)}: ${diagnostics.map(({ message }) => message)}`);
    }
    expect(many).toEqual([]);
  });
});

test('separate mistakes each get their message, in order', async () => {
  const text = desk
    .replace('delete loan', 'delete loan,')
    .replace('limit 20', 'limit title')
    .replace('at 103', 'at 130');
  const { diagnostics } = await compileDefinition(text);
  expect(diagnostics.map(({ code }) => code)).toEqual(['unexpected', 'wrong-type', 'off-the-page']);
});

test.each([
  'if m is present { delete m }',
  'if m is absent { } else { delete m }',
  'if not (m is absent) and m.fines > 0 { delete m }',
  'if m is absent or m.fines > 0 { stop } delete m',
  'if m is absent { if id > 1 { stop } else { refuse "No" } } delete m',
  'if m is present { } else { stop } delete m',
  'require m is present else refuse "No" delete m',
  'output { owes = if m is present then m.fines else 0 }',
  'let n = m else refuse "No" delete n',
  'let n = m else add Members { member, name = title } delete n',
  'for x in Items where m is present and x.title = m.name { delete m }',
])('a record known to be present may be used: %s', async (steps) => {
  await tablesOf(withSteps(`let m = find Members[member] ${steps}`));
});

test('every code has a case and is documented', () => {
  // limits.test.ts has the one that needs ten megabytes.
  const covered = new Set([...mistakes.map(([code]) => code), 'too-large']);
  expect([...covered].sort()).toEqual(Object.keys(catalogue).sort());
  const page = readFileSync(new URL('../../../docs/diagnostics.md', import.meta.url), 'utf8');
  const documented = [...page.matchAll(/^\| `([a-z-]+)` /gm)].map(([, code]) => code);
  expect(documented.sort()).toEqual(Object.keys(catalogue).sort());
});

describe('formatDiagnostic', () => {
  const shown = async (text: string): Promise<string> =>
    formatDiagnostic((await compileDefinition(text)).diagnostics[0], text, 'a.carrel');

  test('shows the place, the message and the marked line', async () => {
    expect(await shown('\ufeffsystem S\r\n\ttype T = txet(3)\r\n')).toBe(
      [
        "a.carrel:2:11: error unknown-name: There is no type called 'txet'. Did you mean 'text'?",
        '   type T = txet(3)',
        '            ^^^^',
      ].join('\n'),
    );
  });

  test('shows only the near part of a long line', async () => {
    const [, source, marker] = (
      await shown(`system S ${'/* */'.repeat(999)} type T = txet ${' '.repeat(999)}//`)
    ).split('\n');
    expect(source.length).toBeLessThan(200);
    expect(source.indexOf('txet')).toBe(marker.indexOf('^^^^'));
  });
});
