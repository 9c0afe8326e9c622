import { existsSync } from 'node:fs';
import { CarrelError } from '../../runtime/errors.js';
import type { Identity } from '../../runtime/migration/stored-tables.js';
import { isDatabaseUrl } from '../../runtime/node/place-name.js';
import { suggestedCommand } from '../../runtime/node/shell-words.js';
import { isLoopback } from '../../server/addresses.js';
import { Certificate } from '../../server/certificate.js';
import { Server } from '../../server/server.js';
import { readTokens, type AccessToken } from '../../server/tokens.js';
import { besideData, dataPlace } from '../data-place.js';
import { loadDefinition } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { say, warn } from '../output.js';
import { tokensPath } from '../token-file.js';
import { checkBackupPlace, warnIfInside } from './backup.js';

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
  /** In minutes. */
  readonly idleLimit: number;
  readonly publicRate: number;
  readonly backups?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

/** After the store is closed, how long the end of the log may wait for its reader. */
const lastWordsMs = 2000;

export async function serveAction(definition: string, flags: ServeFlags): Promise<void> {
  const { tables, files } = await loadDefinition(definition);
  const path = tokensPath(definition, tables.system, flags);
  const tokens = checkedTokens(definition, path, flags);
  const hasTokens = tokens !== undefined;
  const certificate = certificateFrom(flags);
  const { host, port, terminalPort, today, now, library, origin: origins = [] } = flags;
  const data = dataPlace(definition, tables, flags);
  if (flags.backups !== undefined) checkBackups(flags.backups, data);
  // A folder that is not there has no accounts, and is not to be made by a server that will not start.
  if (!tokens?.length && !isDatabaseUrl(data) && !existsSync(data)) refuseExposure(definition, path, flags);
  const isNewFolder = flags.backups !== undefined && !existsSync(flags.backups);
  const limits = {
    timeLimitMs: flags.timeLimit * 1000,
    idleMs: Math.ceil(flags.idleLimit * 60_000),
    publicRate: flags.publicRate,
  };
  const server = new Server(
    {
      definition: { tables, files },
      source: { path: definition, load: () => loadDefinition(definition) },
      safetyBackups: besideData(definition, tables, data, 'backups'),
      backups: flags.backups,
      data,
      today,
      now,
      host,
      port,
      terminalPort,
      origins,
      certificate,
      library,
      ...limits,
      tokensPath: path,
      hasTokens,
    },
    { log: process.stdout, say, warn },
  );
  try {
    const { place, identity, hasAccounts } = await server.open();
    if (!hasAccounts && !tokens?.length) refuseExposure(definition, path, flags);
    if (!identity)
      warn(`Nothing is stored in ${place} yet, so this is a new, empty store. If you expected records, check --data`);
    else if (flags.withoutTokens) await server.forgetGuards();
    else if (!hasTokens) noticeLostGuards(definition, path, { place, identity, hasAccounts });

    if (isNewFolder && identity)
      warn(
        `${flags.backups} has no backups yet. If you expected some, check its name, and that its disk is plugged in`,
      );

    const stopped = signalToStop();
    const { http, lines, needsTokens } = await server.listen();
    if (!isLoopback(host) && (!certificate || lines)) {
      const exposed = certificate ? 'on terminal lines, tokens' : 'passwords, tokens';
      warn(`${exposed} and records will cross the network unencrypted. See docs/http.md on TLS`);
    }
    const admitted = [
      ...(hasAccounts ? ['those who sign in'] : []),
      ...(needsTokens ? [`those with a token in ${path}`] : []),
    ];
    if (admitted.length > 0 && tables.roles?.some(({ isPublic }) => isPublic)) admitted.push('the public in part');
    const access = admitted.join(', and to ') || 'anyone on this machine';
    say(
      [
        `${tables.system} is at ${certificate ? 'https' : 'http'}://${http}/`,
        ...(lines ? [`Terminal lines are at ${lines}`] : []),
        ...(flags.backups === undefined ? [] : [`Backups go to ${flags.backups}`]),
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

function checkBackups(folder: string, data: string): void {
  checkBackupPlace(folder);
  if (isDatabaseUrl(data)) {
    const advice =
      "Use PostgreSQL's own continuous archiving, as docs/backups.md says, or run `carrel backup` each night";
    throw new CarrelError('input', `--backups is for data in a folder, and this is in a database. ${advice}`);
  }
  warnIfInside(data, folder);
}

/** Undefined where there is no file of tokens. */
function checkedTokens(definition: string, path: string, flags: ServeFlags): AccessToken[] | undefined {
  const tokens = readTokens(path);
  if (flags.tokens !== undefined && !tokens) {
    throw new CarrelError(
      'input',
      `There is no file of tokens ${path}. To make one: ${addCommand('token', definition)}`,
    );
  }
  if (tokens && flags.withoutTokens) throw new CarrelError('input', `To serve without tokens, remove ${path} first`);
  if (tokens && flags.library !== undefined) warn('--library has no effect on tokens, as each has its own');
  return tokens;
}

function addCommand(kind: 'token' | 'user', definition: string): string {
  return suggestedCommand(['carrel', kind, 'add', definition, 'NAME']);
}

/** For a server that has neither accounts nor tokens: refuses to go on where others could reach it. */
function refuseExposure(definition: string, path: string, { host, origin }: ServeFlags): void {
  const exposure = !isLoopback(host) ? `Listening on ${host}` : origin ? `Serving ${origin[0]}` : undefined;
  if (!exposure) return;
  throw new CarrelError(
    'input',
    `${exposure} needs access tokens or accounts. There are no accounts, and no tokens in ${path}.\n` +
      `To make an account for a person: ${addCommand('user', definition)}\n` +
      `To make a token for a program: ${addCommand('token', definition)}`,
  );
}

function certificateFrom({ tlsCert, tlsKey }: ServeFlags): Certificate | undefined {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) {
    throw new CarrelError('input', '--tls-cert and --tls-key go together. If one file holds both, name it twice');
  }
  const certificate = new Certificate(tlsCert, tlsKey);
  const { expiry } = certificate;
  if (expiry.getTime() < Date.now()) {
    warn(`the certificate in ${tlsCert} expired on ${expiry.toISOString().slice(0, 10)}, so browsers will refuse it`);
  }
  return certificate;
}

/**
 * With no file of tokens at `path`, refuses a store that has had tokens or accounts and now has neither: anyone could
 * otherwise use it, and nobody know.
 */
function noticeLostGuards(
  definition: string,
  path: string,
  { place, identity, hasAccounts }: { place: string; identity: Identity; hasAccounts: boolean },
): void {
  const toOpen = 'To open the data to anyone on this machine, start with --without-tokens';
  if (identity.needsAccounts && !hasAccounts) {
    throw new CarrelError(
      'input',
      `${place} has had accounts, and has none now. ${toOpen}. To add one: ${addCommand('user', definition)}`,
    );
  }
  const earlierNames = [identity.system, ...(identity.formerNames ?? [])];
  const earlierFile = earlierNames.map((system) => tokensPath(definition, system)).find((file) => existsSync(file));
  if (!identity.needsTokens && earlierFile === undefined) return;
  const remedy = earlierFile === undefined ? 'Put that file back' : `Rename ${earlierFile} to that`;
  const problem = `${place} has had access tokens, and there is no ${path}. ${remedy}, name another file with --tokens, or add new tokens`;
  if (!hasAccounts) throw new CarrelError('input', `${problem}. ${toOpen}`);
  warn(`${problem}. If only those who sign in need it now, start once with --without-tokens`);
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
