import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser.js';
import { startCarrelServer } from '../../language/lsp/server.js';
import { neighbourIn, neighboursChanged, type Neighbours } from '../engine/neighbours.js';

const connection = createConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self));
let neighbours: Neighbours = {};

const server = startCarrelServer(connection, { readFile: (_, path) => neighbourIn(neighbours, path) });
connection.onNotification(neighboursChanged, (latest: Neighbours) => {
  neighbours = latest;
  server.recheck();
});
