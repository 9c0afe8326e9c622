import type { CompletionList, TextEdit } from 'vscode-languageserver';
import { describe, expect, test } from 'vitest';
import { declaring, desk, tablesOf, withFields, withMembers, withReport, withSteps } from '../definitions.js';
import { Editor } from './editor.js';

const editor = new Editor(undefined, { textDocument: { completion: { completionItem: { snippetSupport: true } } } });

const itemsAt = async (text: string, more = {}) =>
  (await editor.open(text).ask<CompletionList>('completion', more)).items;
const labelsAt = async (text: string) => (await itemsAt(text)).map(({ label }) => label);
const header = 'id title authors copies condition weight secret';

describe('offers just these', () => {
  test.each([
    ['after a dot', withSteps('let x = item.‸'), header],
    ['after a dot in a string', withSteps('refuse "No {item.‸}"'), header],
    ['in a string whose brace is still open', withSteps('refuse "No {item.‸"'), header],
    [
      "a detail's fields and its header's",
      withSteps('for x in item.Loan where x.‸'),
      `${header} ref member copy out back`,
    ],
    ['the ends of a range', withSteps('for r in free item from today to today using Van { output { r.‸'), 'first last'],
    ['what can be found', withSteps('let x = find ‸'), 'Members Items item first last'],
    ['what a variable can be added to', withSteps('let x = add ‸'), 'Members Items item or replace'],
    ['the same after a dot', withSteps('let x = add or replace item.‸'), 'Loan'],
    ['what has free days', withSteps('for r in free ‸'), 'item'],
    ['a variable that is declared after its use', withSteps('let n = sum(x.‸ for x in Members)'), 'member name fines'],
    [
      'a list that its type makes one',
      declaring(
        'type Names = text repeated file F #1 { header { key #1 k : date #10 all : Names } } report R of F { for x in ‸',
      ),
      'Members Items F all free open from',
    ],
    ['a detail', withSteps('add item.‸'), 'Loan'],
    ['what can be changed', withSteps('change ‸'), 'item'],
    ['what a requirement does otherwise', withSteps('require id > 0 else ‸'), 'refuse'],
    ['calendars', withSteps('reserve item { member } on wanted using ‸'), 'Van calendar'],
    ['steps declared further down', withSteps('do ‸', 'steps Later() {}'), 'Later'],
    ['reports', withSteps('print ‸', 'report Slip of Items {}'), 'Slip'],
    ['codes in quotes', withSteps('change item { condition = "‸" }'), '"N" "G" "Worn"'],
    ['codes in a quote left open', withSteps('if item.condition != "W‸'), '"N" "G" "Worn"'],
    ['the codes of a default', withFields('#10 a : Condition default ‸'), '"N" "G" "Worn"'],
    ['the ends of a tree of codes', withFields('#10 a : code { S "s" { A "a", B "b" } } in "‸"'), '"SA" "SB"'],
    [
      "a parameter's codes",
      withSteps('do S("‸")', 'steps S(o: Outcome) {}'),
      '"exact" "alternate" "near" "nearAlternate"',
    ],
    [
      "a map's fields, less those it has",
      declaring('transaction T @14-1 on Members { input name / ‸ }'),
      'member fines',
    ],
    [
      'the columns of an answer',
      declaring(
        'transaction T @14-1 on Members { output for 2 ‸\n do S() output { a = 1 } } steps S() { output { b = 2 } }',
      ),
      'a b',
    ],
    [
      'fields that can play a role',
      withMembers('detail D { key #6 d : date #50 c : number(2) } schedule { from = ‸'),
      'd',
    ],
    ['types', withFields('#10 a : ‸'), 'Condition text number decimal money date flag Outcome time datetime code'],
    ['filing rules', withFields('#10 a : text filing ‸'), 'words title lc dewey ebcdic bytes'],
    ['the start of a definition', '‸', 'system new-catalogue new-bookings'],
    ['nothing in a comment', withSteps('// item.‸'), ''],
    ['nothing in a long comment', withSteps('/* item.‸ */'), ''],
    ['nothing in the words of a string', withSteps('refuse "{id} item.‸"'), ''],
    ['nothing for a new name', withSteps('let ‸'), ''],
  ])('%s', async (_, text, labels) => {
    expect((await labelsAt(text)).join(' ')).toBe(labels);
  });
});

describe('the next free number', () => {
  const inItems = (typed: string) => desk.replace('#12 isbn        : text(13) optional', typed);
  test.each([
    [inItems('#‸'), ['#17', 'key #2']],
    [inItems('key ‸'), ['#2']],
    [desk.replace('#16 times', '#1‸6 times'), ['#16', 'key #2']],
    [desk.replace('#55 outcome : Outcome', '$&\n #‸'), ['#56', 'key #7']],
    [desk.replace('#70 wanted', '#‸\n$&'), ['#72']],
    [withFields('#49 a : date #‸'), ['#110', 'key #2']],
    ['system S file F #1 { header { #‸', ['key #1', '#10']],
    [`${desk}file More ‸`, ['#18']],
    [`${desk}calendar Post #‸`, ['#2']],
    [`${desk}transaction Renew ‸ on Items { }`, ['@17-93']],
    [`${desk}transaction Renew @‸`, ['@14-32 on Members', '@17-93 on Items']],
  ])('case %#', async (text, labels) => expect(await labelsAt(text)).toEqual(labels));
});

test('options suit the type, the section and those already there', async () => {
  const ofDate = await labelsAt(withFields('#10 a : date optional ‸'));
  expect(ofDate).toEqual(expect.arrayContaining(['typed', 'after', 'default']));
  for (const wrong of ['optional', 'auto', 'filing', 'dropped', 'separator', 'key'])
    expect(ofDate).not.toContain(wrong);
  expect(await labelsAt(withMembers('io { #70 a : text ‸ }'))).toContain('dropped');
});

test('a new line starts a step, and the middle of one does not', async () => {
  const atStart = await labelsAt(withSteps('let n = 1\n‸'));
  expect(atStart.slice(0, 3)).toEqual(['let', 'add', 'reserve']);
  expect(atStart).not.toContain('mod');
  const inMiddle = await labelsAt(withSteps('let n = 1 ‸'));
  expect(inMiddle).toContain('starts with');
  expect(inMiddle).not.toContain('delete');
  expect(await labelsAt(withSteps('let m = find Members[member] else ‸'))).toEqual(
    expect.arrayContaining(['refuse', 'add']),
  );
});

test('only the variables that are in scope are offered', async () => {
  const labels = await labelsAt(withSteps('if true { let inner = 1 }\nlet early = 1\nlet x = ‸\nlet late = 2'));
  expect(labels.slice(0, 6)).toEqual(['item', 'early', 'id', 'title', 'member', 'wanted']);
  for (const hidden of ['inner', 'x', 'late']) expect(labels).not.toContain(hidden);
  expect(await labelsAt(withReport('heading "{‸}"'))).toContain('pageNumber');
  expect(await labelsAt(withReport('line "{‸}"'))).not.toContain('pageNumber');
});

test('braces offer the fields still to be given, with = where no value has that name', async () => {
  const items = await itemsAt(withSteps('change item { copies = 1, ‸ }'));
  const typed = items.slice(0, 5).map(({ textEdit }) => textEdit!.newText);
  expect(typed).toEqual(['title', 'authors = ', 'condition = ', 'weight = ', 'secret = ']);
  expect((await labelsAt(withSteps('add Items { ‸ }')))[0]).toBe('id, title');
});

test('a suggestion replaces the whole word, and a reserved name gets its backticks', async () => {
  const tab = editor.open(withFields('#10 `today` : date').replace(/ }$/, ' index I (to‸d) }'));
  const { items } = await tab.ask<CompletionList>('completion');
  expect(tab.after([items[1].textEdit as TextEdit])).toContain('index I (`today`)');
});

test('mistakes elsewhere are no obstacle', async () => {
  const text = withSteps('let = )\nlet x = item.‸').replace('#10 name : text(60)', '#10 name (');
  expect((await labelsAt(text)).join(' ')).toBe(header);
});

test.each([
  ['a missing code', 'transaction T @17-1 on', 'transaction T on'],
  ['half a code', '@17-1', '@17'],
  ['a code without its @', '@17-1', '17-1'],
  ['a missing name', 'transaction T @', 'transaction @'],
  ['a missing brace', 'on Items {', 'on Items'],
  ['commas in the input', 'id / member', 'id, member'],
  ['an input that is unfinished', '/ title\n', '/\n'],
  ['a file without its number', 'Items #17', 'Items'],
  ['a detail without its name', 'detail Loan', 'detail'],
  ['a broken condition', 'if id > 1 {', 'if id > {'],
  ['a broken column', 'a = 1,', 'a = ,'],
])('%s earlier in the same declaration or file is no obstacle', async (_, right, wrong) => {
  const text = withSteps('if id > 1 {\n output { a = 1, b = item.‸ }\n }');
  expect(text).toContain(right);
  expect((await labelsAt(text.replace(right, wrong))).join(' ')).toBe(header);
});

test('whole definitions are offered only in an empty file', async () => {
  const tab = editor.open('// Ours\nnew-ca‸');
  const { items } = await tab.ask<CompletionList>('completion');
  const { textEdit } = items.find(({ label }) => label === 'new-catalogue')!;
  expect(tab.after([textEdit as TextEdit])).toMatch(/^\/\/ Ours\nsystem /);
  for (const text of [withSteps('new‸'), `${desk}‸`, `‸${desk}`, '// new‸'])
    expect(await labelsAt(text)).not.toContain('new-catalogue');
});

test('a brace that opens a block brings up no list, and one in a string does', async () => {
  const context = { triggerKind: 2, triggerCharacter: '{' };
  expect(await itemsAt(withSteps('if true {‸}'), { context })).toEqual([]);
  expect((await itemsAt(withSteps('refuse "{‸}"'), { context }))[0].label).toBe('item');
});

test.each([
  ['file', ''],
  ['calendar', ''],
  ['transaction', 'member'],
  ['report', 'name'],
  ['steps', ''],
])('the snippet for a %s compiles once its last stop is filled', async (keyword, last) => {
  const { textEdit } = (await itemsAt(`${desk}‸`)).find(({ label }) => label === keyword)!;
  const filled = textEdit!.newText.replace(/\$\{\d[:|]([^,|}]*)[^}]*\}/g, '$1').replace('$0', last);
  await tablesOf(desk + filled.replace(/\$\d/g, ''));
});

test('an editor without snippets gets plain words', async () => {
  const { items } = await new Editor().open(`${desk}‸`).ask<CompletionList>('completion');
  expect(items.find(({ label }) => label === 'file')!.textEdit!.newText).toBe('file');
});
