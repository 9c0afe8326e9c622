/** What the extension ships besides the server. scripts/try-extension.ts tries it in VS Code itself. */
import * as lsp from 'vscode-languageserver/node.js';
import { expect, onTestFinished, test } from 'vitest';
import { formatDefinition } from '../../language/format/format.js';
import manifest from '../../vscode-extension/manifest.json' with { type: 'json' };
import snippets from '../../language/lsp/completion/whole-definitions.json' with { type: 'json' };
import { commandPath } from '../support/command.js';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { desk, tablesOf } from '../language/definitions.js';
import { Editor } from '../language/lsp/editor.js';

test.each(Object.entries(snippets))('the snippet %s is a sound and formatted definition', async (_, { body }) => {
  const text = body
    .join('\n')
    .replace(/\$\{\d:(\w+)\}|\$0/g, '$1')
    .replaceAll('\t', '  ');
  await tablesOf(text);
  expect(formatDefinition(text).text).toBe(text);
});

test('the lenses use just the commands that the manifest declares', async () => {
  const tab = new Editor().open(desk);
  const lenses = await tab.ask<lsp.CodeLens[]>('codeLens');
  expect(new Set(lenses.map(({ command }) => command!.command))).toEqual(
    new Set(manifest.contributes.commands.map(({ command }) => command)),
  );
  expect(lenses.at(-1)!.command).toMatchObject({ title: 'Preview', arguments: [tab.document.uri, 'Catalogue'] });
});

test('carrel lsp serves an editor on standard input and output, and ends when told to', async () => {
  const server = spawn(process.execPath, [commandPath, 'lsp', '--stdio']);
  onTestFinished(() => void server.kill());
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const published = new Promise((resolve) =>
    connection.onNotification(lsp.PublishDiagnosticsNotification.type, resolve),
  );
  connection.listen();
  const { capabilities } = await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  expect(capabilities.codeLensProvider).toBeUndefined();
  const textDocument = {
    uri: 'untitled:1',
    languageId: 'carrel',
    version: 1,
    text: desk.replace('#12 isbn', '#52 isbn'),
  };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  expect(await published).toMatchObject({ diagnostics: [{ code: 'wrong-field-number' }] });
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await once(server, 'exit')).toEqual([0, null]);
});
