import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { URI } from 'langium';
import { NodeFileSystemProvider } from 'langium/node';
import { SymbolKind, type WorkspaceSymbol } from 'vscode-languageserver';
import { expect, onTestFinished, test } from 'vitest';
import { desk } from '../definitions.js';
import { Editor } from './editor.js';

function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'carrel-workspace-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'hall'));
  writeFileSync(join(folder, 'desk.carrel'), desk);
  writeFileSync(join(folder, 'hall', 'hall.carrel'), 'system Hall file Rooms #1 { header { key #1 room : ');
  const uriOf = (...names: string[]) => URI.file(join(folder, ...names)).toString();
  const editor = new Editor({ fileSystem: new NodeFileSystemProvider() }, {}, [{ name: 'ours', uri: uriOf() }]);
  const search = (query: string) => editor.connection.sendRequest<WorkspaceSymbol[]>('workspace/symbol', { query });
  return { editor, uriOf, search };
}

test('symbols are found in definitions that are not open, half-typed ones too', async () => {
  const { uriOf, search } = workspace();
  expect(await search('timesB')).toMatchObject([
    { name: 'timesBooked', kind: SymbolKind.Field, containerName: 'Items', location: { uri: uriOf('desk.carrel') } },
  ]);
  expect(await search('rooms')).toMatchObject([
    { name: 'Rooms', kind: SymbolKind.Class, location: { uri: uriOf('hall', 'hall.carrel') } },
  ]);
});

test('symbols follow unsaved edits, and go back to the disk when the editor closes', async () => {
  const { editor, uriOf, search } = workspace();
  const tab = editor.open(desk.replace('SetCopies', 'Recount'), 'carrel', uriOf('desk.carrel'));
  const counts = async () => [(await search('SetCopies')).length, (await search('Recount')).length];
  expect(await counts()).toEqual([0, 1]);
  await tab.close();
  expect(await counts()).toEqual([1, 0]);
});

test('two definitions share no names', async () => {
  const { editor, search } = workspace();
  await search('');
  expect(await editor.open('system S report R of Rooms { }').diagnostics).toMatchObject([{ code: 'unknown-name' }]);
});
