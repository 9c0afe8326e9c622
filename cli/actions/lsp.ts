import { Console } from 'node:console';
import { fileURLToPath } from 'node:url';
import type { URI } from 'langium';
import { NodeFileSystemProvider } from 'langium/node';
import { createConnection } from 'vscode-languageserver/node.js';
import { startCarrelServer } from '../../language/lsp/server.js';
import { readBeside } from '../compiler.js';
import { decodeSource } from '../sources.js';

/** Reads a definition in any encoding that `carrel check` takes. One that cannot be read must not stop the others. */
class DefinitionFiles extends NodeFileSystemProvider {
  override async readFile(uri: URI): Promise<string> {
    try {
      return decodeSource(await this.readBinary(uri));
    } catch (error) {
      console.error(`Cannot read ${uri.fsPath}: ${error}`);
      return '';
    }
  }
}

export function lspAction(): void {
  // Standard output carries the protocol, so what Langium logs must go elsewhere.
  globalThis.console = new Console(process.stderr);
  startCarrelServer(createConnection(process.stdin, process.stdout), {
    readFile: (uri, name) => (uri.startsWith('file:') ? readBeside(fileURLToPath(uri), name) : undefined),
    fileSystem: new DefinitionFiles(),
  });
}
