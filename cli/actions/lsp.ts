import { fileURLToPath } from 'node:url';
import { createConnection } from 'vscode-languageserver/node.js';
import { startLanguageServer } from '../../language/lsp/server.js';
import { readBeside } from '../compiler.js';

export function lspAction(): void {
  startLanguageServer(createConnection(process.stdin, process.stdout), {
    readFile: (uri, name) => (uri.startsWith('file:') ? readBeside(fileURLToPath(uri), name) : undefined),
  });
}
