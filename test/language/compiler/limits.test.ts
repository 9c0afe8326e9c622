import { describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { toJsonForm } from '../../../runtime/tables/json-form.js';
import { checkedTables } from '../../../runtime/tables/read-tables.js';
import { declaring, tablesOf, withFields, withMembers, withReport, withSteps } from '../definitions.js';

async function codesOf(text: string): Promise<string[]> {
  return (await compileDefinition(text)).diagnostics.map(({ code }) => code);
}

const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join(' ');
const nested = (open: string, core: string, close: string, depth: number): string =>
  open.repeat(depth) + core + close.repeat(depth);

test('a definition is at most 10 MB, counted in bytes', async () => {
  const padded = (character: string, count: number): string => `system S //${character.repeat(count)}`;
  await tablesOf(padded('x', 10 * 1024 * 1024 - 11));
  expect(await codesOf(padded('x', 10 * 1024 * 1024 - 10))).toEqual(['too-large']);
  expect(await codesOf(padded('é', 6 * 1024 * 1024))).toEqual(['too-large']);
});

describe('nesting', () => {
  const forms: Record<string, (depth: number) => string> = {
    brackets: (depth) => withSteps(`let x = ${nested('(', '1', ')', depth)}`),
    sums: (depth) => withSteps(`let x = 1${' + id'.repeat(depth)}`),
    conditions: (depth) => withSteps(`let x = ${'true and '.repeat(depth)}true`),
    negations: (depth) => withSteps(`let x = ${'not '.repeat(depth)}true`),
    signs: (depth) => withSteps(`let x = ${'- '.repeat(depth)}id`),
    fallbacks: (depth) => withSteps(`let x = ${'id else '.repeat(depth)}1`),
    calls: (depth) => withSteps(`let x = ${nested('upper(', 'title', ')', depth)}`),
    strings: (depth) => withSteps(`let x = ${nested('"{', 'id', '}"', depth)}`),
    blocks: (depth) => withSteps(nested('if true { ', `let x = ${nested('(', '1', ')', 200)}`, '}', depth)),
    alternatives: (depth) => withSteps(`${'if true { } else '.repeat(depth)}{ }`),
    repetitions: (depth) => withReport(nested('for x in Loan { ', '', '}', depth)),
    codes: (depth) => declaring(`type T = code ${nested('{ A "" ', '', '}', depth)}`),
    steps: (depth) => declaring(times(depth, (n) => `steps S${n}() { ${n + 1 < depth ? `do S${n + 1}()` : ''} }`)),
  };

  test.each(Object.keys(forms))('%s go 200 deep and no further', async (form) => {
    await tablesOf(forms[form](200));
    expect(await codesOf(forms[form](201))).toEqual(['too-deep']);
    expect(await codesOf(forms[form](5000))).toEqual(['too-deep']);
  });

  test('a chain of dots, types or calendars is refused without exhausting the stack', async () => {
    expect(await codesOf(withSteps(`delete item${'.id'.repeat(20_000)}`))).toEqual(['too-deep']);
    expect(await codesOf(declaring(`${times(5000, (n) => `type T${n} = T${n + 1}`)} type T5000 = date`))).toContain(
      'too-deep',
    );
    const calendars = times(400, (n) => `calendar C${n} #${n + 2} like ${n ? `C${n - 1}` : 'Van'} { }`);
    expect(await codesOf(declaring(calendars))).toContain('too-deep');
  });
});

test('thousands of variables may each lean on the one before', async () => {
  const lets = times(5000, (n) => `let v${n + 1} = v${n}`);
  const { transactions } = await tablesOf(withSteps(`let v0 = item ${lets} output { v5000.title }`));
  expect(transactions[0].slots).toBe(5006);
});

test('a flood of mistakes gives a bounded number of messages', async () => {
  expect((await codesOf(withSteps(times(5000, (n) => `delete x${n}`)))).length).toBeLessThanOrEqual(400);
  expect((await codesOf(declaring(times(5000, (n) => `type T${n} = (`)))).length).toBeLessThanOrEqual(400);
  expect(await codesOf(withFields(times(5000, (n) => `#10 f${n} : date`)))).toEqual(['out-of-range']);
  expect(await codesOf('\0\ufffd'.repeat(100_000))).toEqual(['unexpected-character']);
});

test('a file has at most 254 indexes', async () => {
  const indexed = (count: number): string => withMembers(times(count, (n) => `index I${n} (n)`));
  await checkedTables(toJsonForm(await tablesOf(indexed(254))), 'What was compiled');
  expect(await codesOf(indexed(255))).toEqual(['out-of-range']);
});
