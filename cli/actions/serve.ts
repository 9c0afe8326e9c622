import { CarrelError } from '../../runtime/errors.js';
import { Evaluator } from '../../runtime/evaluation/expressions.js';
import { Schema } from '../../runtime/records/schema.js';
import { Executor } from '../../runtime/transactions/executor.js';
import { dataPlace } from '../data-place.js';
import { loadTables } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { say, warn } from '../output.js';
import { isLoopback, withPort } from '../../server/addresses.js';
import { Gate } from '../../server/gate.js';
import { Health } from '../../server/health.js';
import { serveHttp } from '../../server/http-server.js';
import { LibraryThread } from '../../server/library-thread.js';
import { serverLimits } from '../../server/limits.js';
import { serveLines } from '../../server/line-server.js';
import { Log } from '../../server/log.js';
import { Places } from '../../server/places.js';
import type { Listener, Service } from '../../server/service.js';
import { readTokens, tokensPath } from '../../server/tokens.js';

export interface ServeFlags extends StoreFlags {
  readonly host: string;
  readonly port: number;
  readonly terminalPort?: number;
  readonly origin?: readonly string[];
  readonly library?: number;
  readonly tokens?: string;
  /** In seconds. */
  readonly timeLimit: number;
}

/** After the store is closed, how long the end of the log may wait for its reader. */
const lastWordsMs = 2000;

export async function serveAction(definition: string, flags: ServeFlags): Promise<void> {
  const { host, origin: origins = [], terminalPort } = flags;
  const tables = await loadTables(definition);
  const path = tokensPath(definition, tables, flags);
  const hasTokens = checkTokens(definition, path, flags);
  const timeLimitMs = flags.timeLimit * 1000;
  const log = new Log();
  const thread = new LibraryThread(
    { tables, data: dataPlace(definition, tables, flags), today: flags.today, timeLimitMs },
    { warn, noteLineRuns: (end, runs) => log.noteLineRuns(end, runs) },
  );
  const listeners: Listener[] = [];
  try {
    const executor = new Executor(new Evaluator(new Schema(tables)));
    const { place } = await thread.work.open();
    const service: Service = {
      executor,
      thread,
      health: new Health(() => thread.work.checkHealth(), timeLimitMs + serverLimits.silentStoreMs),
      longInputs: new Places(serverLimits.longInputsAtOnce),
      gate: new Gate(executor, path, hasTokens),
      log,
    };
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
        `The data is in ${place}, and is open to ${access}. Ctrl-C stops the server.`,
      ].join('\n'),
    );
    const failure = await Promise.race([stopped, thread.ended]);
    if (failure) throw failure;
    say('Stopping, once what has begun is answered.');
  } finally {
    setTimeout(() => thread.endLongWork(), serverLimits.longWorkMs).unref();
    await Promise.all(listeners.map((listener) => listener.stop()));
    await thread.close();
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
