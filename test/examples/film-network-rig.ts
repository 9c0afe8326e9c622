import { example } from '../support/examples.js';

/** `network` opens the sample, by default on Monday 29 April 1968. */
export const { folder, definitionPath, definition, tables, sample, open: network } = await example('film-network');
