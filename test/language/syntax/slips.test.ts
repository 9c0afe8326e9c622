/** What a newcomer is told after a slip, and what is still checked. */
import { describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { Revision } from '../../../language/lsp/revision.js';
import { declaring, desk, tablesOf, withFields, withMembers, withReport, withSteps } from '../definitions.js';

const codesOf = async (text: string) => (await compileDefinition(text)).diagnostics.map(({ code }) => code);

describe('one message says what to write instead', () => {
  const requiring = (condition: string) => withSteps(`require ${condition} else refuse "No"`);
  test.each([
    [requiring('item.condition in "N", "G"'), 'x = "A" or x = "B"'],
    [requiring('item.condition\n in "N", "G"'), 'x = "A" or x = "B"'],
    [requiring('item.condition not in ("N")'), 'x = "A" or x = "B"'],
    [requiring('wanted < today + 1 month'), 'Give the number of days'],
    [requiring('id between 1 and 9'), 'x >= low and x <= high'],
    [requiring('title LIKE "A%"'), "'starts with'"],
    [requiring('id > 1 copies'), "Expected an operator or 'else' here, not 'copies'"],
    [requiring('id > 1 limit'), "Expected an operator or 'else' here, not 'limit'"],
    [requiring('!(id > 1)'), "Write 'not'"],
    [requiring('id % 2 = 0'), "'mod'"],
    [requiring('item.weight != null'), "'is present'"],
    [withSteps('output { a = True }'), 'Write true'],
    [withSteps('let n = 1\n n += 1'), 'sum(x.field for x in File)'],
    [withSteps('let n = 1\n n++'), 'never changes'],
    [withSteps('item.copies = 2'), 'change item { copies = … }'],
    [withSteps('for w in split(title, " ") { output { w } }'), "declare a field as 'repeated'"],
    [withSteps('for (let i = 0; i < 3; i++) { }'), 'for x in File'],
    [withSteps('while id > 0 { }'), 'for x in File'],
    [withSteps('if id > 0:\n stop'), 'in braces'],
    [withSteps('if id > 0 then stop'), 'in braces'],
    [withSteps('return item'), 'output { … }'],
    [withSteps('throw "No"'), 'refuse "…"'],
    [withSteps('SELECT title FROM Items'), 'find File[key]'],
    [withSteps('update item set copies = 2'), 'change record'],
    [withSteps('insert into Items'), 'add File'],
    [withSteps('delete from Items'), 'delete record'],
    [withSteps('print(title)'), 'output { name = value }'],
    [withSteps('let t = title.upper()'), 'upper(item.title)'],
    [withSteps('let t = id > 1 ? 1 : 2'), 'if condition then a else b'],
    [withSteps('let m = Members[member]'), 'find File[key]'],
    [withSteps('let l = [1, 2]'), 'repeated fields'],
    [withSteps('let n: number = 1'), 'let name = value'],
    [withSteps('refuse f"No {id}"'), 'leave out the f'],
    [withReport('total "{count(*)}"'), 'just count'],
    [withFields('#10 a : date NOT NULL'), "unless it is 'optional'"],
    [withFields('#10 a : date primary key'), "Put 'key' before"],
    [withFields('#10 a : date unique'), 'unique index'],
    [declaring('CREATE TABLE Books (id int)'), 'file Name #1'],
    [declaring('def lend(item):'), 'steps Name('],
    [declaring('enum Size { S, L }'), 'type Name = code'],
    [withSteps('let l = find Items.Loan[1] else refuse "No"'), 'find first x in Items.Loan where'],
    [withSteps('add Items.Loan { member }'), 'add item.Loan'],
    [
      withMembers('detail D { key #6 d : date } detail E { key #6 e : date }'),
      "a file of its own, with a key that 'references F'",
    ],
  ])('case %#', async (text, advice) => {
    const { diagnostics } = await compileDefinition(text);
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(advice)]);
  });

  test.each([
    [requiring('wanted < today + 2 weeks'), 'today + 14 else'],
    [requiring('wanted < today + 14 days'), 'today + 14 else'],
    [withSteps('let due = today - 1 week\n output { due }'), 'today - 7\n'],
    [requiring('id <> 1'), 'id != 1'],
    [requiring('item.weight is None'), 'is absent'],
    [requiring('item.weight is not null'), 'is present else'],
    [withSteps('const n = 1'), 'let n = 1'],
    [withSteps('if id > 1 { stop } elif id > 0 { stop }'), 'else if id > 0'],
    [withSteps('for x of Items { }'), 'x in Items'],
    [withSteps('output { n: 1 }'), 'n = 1'],
    [withSteps("# Don't lend it"), "// Don't"],
    [withSteps('-- lend it now'), '// lend'],
    [withSteps('let n = 1 -- just one'), '1 // just'],
    [withFields('\n# when it came\n#10 a : date'), '// when'],
    [withFields('#10 a : date null'), 'date optional'],
    [withReport('order by title DESC'), 'title descending'],
  ])('and fix %# writes it', async (text, mended) => {
    const revision = Revision.of(text);
    const { problems } = await revision.analysis();
    expect(problems).toMatchObject([{ code: 'written-otherwise' }]);
    const { range, text: replacement } = problems[0].fix!;
    const after =
      text.slice(0, revision.offsetAt(range.start)) + replacement + text.slice(revision.offsetAt(range.end));
    expect(after).toContain(mended);
    await tablesOf(after);
  });
});

describe('a syntax mistake', () => {
  const withOthers = desk.replace('limit 20', 'limit title').replace('{item.title}', '{item.titel}');

  test.each([
    ['the system', 'system Desk', 'system Desk {'],
    ['a type', 'N "new"', 'N'],
    ['a calendar', 'lead 1 day', 'lead day'],
    ['another file', 'fines     : money', 'fines money'],
    ['the file that they use', '#13 year        :', '#13 year'],
    ['the heading of that file', 'Items #17', 'Items'],
    ['a report', 'order by title', 'order title'],
  ])('in %s leaves the transactions to be checked', async (_, right, wrong) => {
    expect(withOthers).toContain(right);
    const codes = await codesOf(withOthers.replace(right, wrong));
    expect(codes).toHaveLength(3);
    expect(codes).toEqual(expect.arrayContaining(['unknown-field', 'wrong-type']));
  });

  test('in a file leaves the types of its other fields known', async () => {
    const text = withSteps('if item.title > 3 { stop }').replace('#14 weight :', '#14 weight');
    expect(await codesOf(text)).toEqual(['unexpected', 'wrong-operands']);
  });

  test.each([
    ['print Slip', 'report Slip of Items { parameter }'],
    ['do Outer()', 'steps Outer() { do Inner(1) } steps Inner(n number) { }'],
  ])('holds back only the steps that need it: %s', async (step, beside) => {
    const other = 'transaction U @17-2 on Items { output { nothing } }';
    expect(await codesOf(withSteps(step, `${beside}\n${other}`))).toEqual(['unexpected', 'unknown-name']);
  });
});
