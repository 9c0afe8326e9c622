import type * as lsp from 'vscode-languageserver';
import { expect, test } from 'vitest';
import { declaring, desk, tablesOf, withFields, withMembers, withReport, withSteps } from '../definitions.js';
import { Editor } from './editor.js';

const editor = new Editor();

/** The text after each fix that is offered at the cursor, by its title. */
async function fixesAt(text: string): Promise<Record<string, string>> {
  const tab = editor.open(text);
  const range = { start: tab.position, end: tab.position };
  const actions = await tab.ask<lsp.CodeAction[]>('codeAction', { range, context: { diagnostics: [] } });
  return Object.fromEntries(actions.map(({ title, edit }) => [title, tab.after(edit!)]));
}

test.each([
  [withFields('‸#50 a : date'), 'Change to #10', '#10 a : date'],
  [withFields('a : ‸date'), 'Number it #10', '#10 a : date'],
  [withFields('‸a : date\nb : date'), 'Number all 2 fields', '#11 b : date'],
  [withSteps('refuse "{item.ti‸tel}"'), 'Change to title', '{item.title}'],
  [withSteps('require id > 0‸\ndelete item'), 'Add else refuse', 'id > 0 else refuse'],
  [withSteps('let m = find Members[member]\ndelete ‸m'), 'Add else refuse', '[member] else refuse'],

  [desk.replace('AddItem @17-31', '‸AddItem'), 'Give it @17-93', 'AddItem @17-93 on Items'],
  [declaring('transaction ‸T @14 on Members { }'), 'Give it @14-1', 'T @14-1 on'],
  [declaring('file ‸F { header { key #1 k : date } }'), 'Give it #18', 'file F #18 {'],
  [declaring('calendar ‸C like Van { }'), 'Give it #2', 'calendar C #2 like'],

  [
    withSteps('').replace('/ title', '/ ‸note'),
    'Declare note as #72 in the io of Items',
    'dropped #72 note : text(60) }',
  ],
  [
    withSteps('').replace('/ title', '/ ‸note'),
    'Declare note as #54 in the detail of Items',
    '#54 note : text(60) optional }',
  ],
  [
    declaring('transaction T @14-1 on Members { input ‸wanted }'),
    'Declare wanted as #70 in the io of Members',
    'io { #70 wanted : date }',
  ],
  [withSteps('if ‸days > 3 { stop }'), 'Declare days as #72 in the io of Items', 'wanted / title / days\n'],
  [
    declaring('transaction T @14-1 on Members {\n  output { ‸x }\n}'),
    'Declare x as #70 in the io of Members',
    '{\n  input x\n  output',
  ],
  [
    withSteps('output { item.‸shelf }'),
    'Declare shelf as #16 in the header of Items',
    'hidden\n    #16 shelf : text(60) optional\n',
  ],
  [
    withSteps('change item { ‸seen = today }'),
    'Declare seen as #16 in the header of Items',
    '#16 seen : date optional',
  ],
  [
    withSteps('let shelf = "A" change item { ‸shelf }'),
    'Declare shelf as #16 in the header of Items',
    '#16 shelf : text',
  ],
  [
    withSteps('for l in item.Loan where l.‸late = true { }'),
    'Declare late as #54 in the detail of Items',
    '#54 late : flag',
  ],
  [withReport('line "{‸shelf}"'), 'Declare shelf as #16 in the header of Items', '#16 shelf'],
  [withMembers('index I (‸x)'), 'Declare x as #13 in the header of F', '#13 x : text(60) optional }'],
  [withSteps('output { ‸copies }'), 'Add copies to the input', '/ title / copies'],
])('quick fix %# mends the definition', async (text, title, expected) => {
  const fixes = await fixesAt(text);
  expect(Object.keys(fixes)).toContain(title);
  expect(fixes[title]).toContain(expected);
  await tablesOf(fixes[title]);
});

test('a new field goes after a comment, and keeps the line ends of Windows', async () => {
  const text = withSteps('output { item.‸shelf }').replace('hidden', 'hidden // kept').replaceAll('\n', '\r\n');
  expect(Object.values(await fixesAt(text))[0]).toContain('// kept\r\n    #16 shelf : text(60) optional\r\n  }');
});

test.each([
  ['a record', withSteps('output { ‸other.title }')],
  ['a file', withSteps('for x in ‸Others { }')],
  [
    'a field whose file has a syntax mistake',
    withSteps('output { item.‸shelf }').replace('#14 weight :', '#14 weight'),
  ],
])('nothing is declared for %s', async (_, text) => expect(await fixesAt(text)).toEqual({}));
