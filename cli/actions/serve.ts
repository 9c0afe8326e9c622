import { existsSync } from 'node:fs';
import { CarrelError } from '../../runtime/errors.js';
import type { Identity } from '../../runtime/migration/stored-tables.js';
import { suggestedCommand } from '../../runtime/node/shell-words.js';
import { isLoopback } from '../../server/addresses.js';
import { Server } from '../../server/server.js';
import { readTokens } from '../../server/tokens.js';
import { dataPlace } from '../data-place.js';
import { loadTables } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { say, warn } from '../output.js';
import { tokensPath } from '../token-file.js';

export interface ServeFlags extends StoreFlags {
  readonly host: string;
  readonly port: number;
  readonly terminalPort?: number;
  readonly origin?: readonly string[];
  readonly library?: number;
  readonly tokens?: string;
  readonly withoutTokens?: boolean;
  /** In seconds. */
  readonly timeLimit: number;
}

/** After the store is closed, how long the end of the log may wait for its reader. */
const lastWordsMs = 2000;

export async function serveAction(definition: string, flags: ServeFlags): Promise<void> {
  const tables = await loadTables(definition);
  const path = tokensPath(definition, tables.system, flags);
  const hasTokens = checkTokens(definition, path, flags);
  const { host, port, terminalPort, today, now, library, origin: origins = [] } = flags;
  const data = dataPlace(definition, tables, flags);
  const timeLimitMs = flags.timeLimit * 1000;
  const server = new Server(
    { tables, data, today, now, host, port, terminalPort, origins, library, timeLimitMs, tokensPath: path, hasTokens },
    { log: process.stdout, say, warn },
  );
  try {
    const { place, identity } = await server.open();
    if (!identity)
      warn(`Nothing is stored in ${place} yet, so this is a new, empty store. If you expected records, check --data`);
    else if (flags.withoutTokens) await server.forgetTokens();
    else if (!hasTokens) refuseLostTokens(definition, path, place, identity);

    const stopped = signalToStop();
    const { http, lines, needsTokens } = await server.listen();
    if (!isLoopback(host)) warn('tokens and records will cross the network unencrypted. See docs/http.md on TLS');
    const access = needsTokens ? `those with a token in ${path}` : 'anyone on this machine';
    say(
      [
        `${tables.system} is at http://${http}/`,
        ...(lines ? [`Terminal lines are at ${lines}`] : []),
        `The data is in ${place}, and is open to ${access}. Ctrl-C stops the server.`,
      ].join('\n'),
    );
    const failure = await Promise.race([stopped, server.failure]);
    if (failure) throw failure;
    say('Stopping, once what has begun is answered.');
  } finally {
    await server.stop();
  }
  setTimeout(() => process.exit(), lastWordsMs).unref();
}

/** Whether there is a file of tokens. Refuses to go on without tokens where others could reach the server. */
function checkTokens(definition: string, path: string, flags: ServeFlags): boolean {
  const { host, origin, tokens: named, withoutTokens, library } = flags;
  const tokens = readTokens(path);
  const exposure = !isLoopback(host) ? `Listening on ${host}` : origin ? `Serving ${origin[0]}` : undefined;
  const advice = `To make one: ${suggestedCommand(['carrel', 'token', 'add', definition, 'NAME'])}`;
  if (exposure && !tokens?.length) {
    throw new CarrelError('input', `${exposure} needs access tokens, and there are none in ${path}. ${advice}`);
  }
  if (named !== undefined && !tokens) throw new CarrelError('input', `There is no file of tokens ${path}. ${advice}`);
  if (tokens && withoutTokens) throw new CarrelError('input', `To serve without tokens, remove ${path} first`);
  if (tokens && library !== undefined) warn('--library has no effect, as each token has its own');
  return tokens !== undefined;
}

/** With no file of tokens at `path`, refuses a store that has had one: anyone could otherwise use it, and nobody know. */
function refuseLostTokens(definition: string, path: string, place: string, identity: Identity): void {
  const earlierNames = [identity.system, ...(identity.formerNames ?? [])];
  const earlierFile = earlierNames.map((system) => tokensPath(definition, system)).find((file) => existsSync(file));
  if (!identity.needsTokens && earlierFile === undefined) return;
  const remedy = earlierFile === undefined ? 'Put that file back' : `Rename ${earlierFile} to that`;
  throw new CarrelError(
    'input',
    `${place} has had access tokens, and there is no ${path}. ${remedy}, name another file with --tokens, or add new tokens. ` +
      'To open the data to anyone on this machine, start with --without-tokens',
  );
}

/**
 * SIGHUP comes when the terminal is closed, on Windows too, and SIGBREAK with Ctrl-Break there. A second signal finds no
 * handler, and ends the process at once; but not a second SIGHUP, since one closing may send two.
 */
function signalToStop(): Promise<void> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGBREAK'] as const;
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of signals) process.off(signal, stop);
      resolve();
    };
    for (const signal of signals) process.on(signal, stop);
    process.on('SIGHUP', stop);
  });
}
