/** Builds the playground into playground/dist, and says how to open it. */
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildPlayground } from './playground-build.js';

const folder = resolve('playground/dist');
await buildPlayground(folder);
console.log(
  `The playground is built. Open this in a browser:\n\n  ${pathToFileURL(resolve(folder, 'index.html')).href}\n`,
);
console.log('It needs no server. To publish it, copy playground/dist to any web host.');
