import { CarrelError } from '../../runtime/errors.js';
import { openInNode } from '../../runtime/node/open.js';
import { dataPlace } from '../data-place.js';
import { loadTables } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { say, warn } from '../output.js';
import { isLoopback, withPort } from '../serve/addresses.js';
import { Gate } from '../serve/gate.js';
import { serveHttp } from '../serve/http-server.js';
import { serveLines } from '../serve/line-server.js';
import { Log } from '../serve/log.js';
import type { Listener } from '../serve/service.js';
import { readTokens, tokensPath } from '../serve/tokens.js';

export interface ServeFlags extends StoreFlags {
  readonly host: string;
  readonly port: number;
  readonly terminalPort?: number;
  readonly origin?: readonly string[];
  readonly library?: number;
  readonly tokens?: string;
}

/** After the store is closed, how long the end of the log may wait for its reader. */
const lastWordsMs = 2000;

export async function serveAction(definition: string, flags: ServeFlags): Promise<void> {
  const { host, origin: origins = [], terminalPort } = flags;
  const tables = await loadTables(definition);
  const path = tokensPath(definition, tables, flags);
  const hasTokens = checkTokens(definition, path, flags);
  const library = await openInNode(tables, { data: dataPlace(definition, tables, flags), today: flags.today, warn });
  const listeners: Listener[] = [];
  try {
    const service = { library, gate: new Gate(library.executor, path, hasTokens), log: new Log() };
    const access = service.gate.needsTokens() ? `those with a token in ${path}` : 'anyone on this machine';
    const stopped = signalToStop();
    listeners.push(await serveHttp(service, { host, origins, library: flags.library }, flags.port));
    if (terminalPort !== undefined) listeners.push(await serveLines(service, host, terminalPort));
    const [http, lines] = listeners.map(({ port }) => withPort(host, port));
    if (!isLoopback(host)) warn('tokens and records will cross the network unencrypted. See docs/http.md on TLS');
    say(
      [
        `${tables.system} is at http://${http}/`,
        ...(lines ? [`Terminal lines are at ${lines}`] : []),
        `The data is in ${library.surroundings.place}, and is open to ${access}. Ctrl-C stops the server.`,
      ].join('\n'),
    );
    await stopped;
    say('Stopping, once what has begun is answered.');
  } finally {
    await Promise.all(listeners.map((listener) => listener.stop()));
    await library.close();
  }
  setTimeout(() => process.exit(), lastWordsMs).unref();
}

/** Whether there is a file of tokens. Refuses to go on without tokens where others could reach the server. */
function checkTokens(definition: string, path: string, { host, origin, tokens: named, library }: ServeFlags): boolean {
  const tokens = readTokens(path);
  const exposure = !isLoopback(host) ? `Listening on ${host}` : origin ? `Serving ${origin[0]}` : undefined;
  const advice = `\`carrel token add ${definition} NAME\` makes one`;
  if (exposure && !tokens?.length) {
    throw new CarrelError('input', `${exposure} needs access tokens, and there are none in ${path}. ${advice}`);
  }
  if (named !== undefined && !tokens) throw new CarrelError('input', `There is no file of tokens ${path}. ${advice}`);
  if (tokens && library !== undefined) warn('--library has no effect, as each token has its own');
  return tokens !== undefined;
}

/** A second signal finds no handler, and ends the process at once. */
function signalToStop(): Promise<void> {
  const signals = ['SIGINT', 'SIGTERM'] as const;
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of signals) process.off(signal, stop);
      resolve();
    };
    for (const signal of signals) process.on(signal, stop);
  });
}
