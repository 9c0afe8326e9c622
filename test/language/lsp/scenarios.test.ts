import type { CompletionList, DocumentSymbol, WorkspaceEdit } from 'vscode-languageserver';
import { expect, test } from 'vitest';
import { listScenariosRequest, runScenarioRequest } from '../../../language/lsp/scenario-messages.js';
import { Editor } from './editor.js';

const editor = new Editor();
const withLines = (lines: string) => `system S
file Books #1 {
  header { key #1 id : number(6) auto #10 title : text }
  known by title
}
transaction Look @1-1 on Books {
  input id
  let book = find Books[id] else refuse "No"
  output { book.title, size = length(book.title) }
}
setup Shelf { run Books.add { title = "Emma" } }
scenario "One" {
  ${lines}
}
`;

test.each([
  ['‸', 'on as run expect do'],
  ['run ‸', 'Look Books'],
  ['run Books.‸', 'add change delete show list'],
  ['run Look { ‸ }', 'id'],
  ['run Books.change { id = 1, ‸ }', 'title'],
  ['run Look { id = 1 } ‸', 'refused gives prints'],
  ['run Look { id = 1 } gives { ‸ }', 'title size'],
  ['run Books.add { title = "A" } gives { ‸ }', 'id'],
  ['do ‸', 'Shelf'],
])('completes %s', async (lines, labels) => {
  const { items } = await editor.open(withLines(lines)).ask<CompletionList>('completion');
  expect(items.map(({ label }) => label).sort()).toEqual(labels.split(' ').sort());
});

const lines = 'do Shelf run Look { id = 1 } gives { title = "Emma", size = 4 } run Books.list gives { id = 1 }';

test.each(['title', 'size', 'id', 'Look', 'Books', 'Shelf'])('renames %s wherever it is', async (name) => {
  const text = withLines(lines);
  const word = new RegExp(`\\b${name}\\b`, 'g');
  const last = [...text.matchAll(word)].at(-1)!.index;
  const tab = editor.open(`${text.slice(0, last)}‸${text.slice(last)}`);
  expect(tab.after(await tab.ask<WorkspaceEdit>('rename', { newName: 'fresh' }))).toBe(text.replace(word, 'fresh'));
});

test('lists scenarios, and runs them as they are in the editor', async () => {
  const tab = editor.open(withLines(lines));
  const textDocument = { uri: tab.document.uri };
  const run = () => editor.connection.sendRequest(runScenarioRequest, { textDocument, title: 'One' });
  expect(await editor.connection.sendRequest(listScenariosRequest, { textDocument })).toMatchObject([
    { title: 'One', range: { start: { line: 11 } } },
  ]);
  expect((await tab.ask<DocumentSymbol[]>('documentSymbol')).map(({ name }) => name).slice(-2)).toEqual([
    'Shelf',
    'One',
  ]);
  expect(await run()).toEqual({ status: 'passed', messages: [] });
  await tab.replace('size = 4', 'size = 5');
  expect(await run()).toMatchObject({
    status: 'failed',
    messages: [{ message: 'Look gave size = 4, but it should be 5.', range: { start: { line: 12 } } }],
  });
  await tab.replace('size = 5', 'sise = 5');
  expect(await run()).toMatchObject({ status: 'broken', messages: [{ message: expect.stringContaining("'size'") }] });
});
