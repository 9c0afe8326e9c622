import { CarrelError } from '../../runtime/errors.js';
import { Evaluator } from '../../runtime/evaluation/expressions.js';
import { isGivenLibrary } from '../../runtime/library/given-library.js';
import { recordGuards } from '../../runtime/migration/identity.js';
import { openStore, storePlace } from '../../runtime/node/stores.js';
import { Schema } from '../../runtime/records/schema.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { grantsOfPerson } from '../../runtime/tables/roles.js';
import { Executor } from '../../runtime/transactions/executor.js';
import { isoDate, localToday } from '../../runtime/values/dates.js';
import { quoted } from '../../runtime/values/value.js';
import { usualDataFolder } from '../data-place.js';
import { loadTables } from '../definition.js';
import { print, say, warn } from '../output.js';
import { changeTokens, tokensPath } from '../token-file.js';
import { checkedRoles } from '../../server/accounts/roles.js';
import { Rejection } from '../../server/replies.js';
import { grantable, idleGrants } from '../../server/grants.js';
import {
  everyName,
  grantKinds,
  hashOf,
  newSecret,
  readTokens,
  type Grants,
  type AccessToken,
} from '../../server/tokens.js';

export interface TokenFlags extends Partial<Grants> {
  readonly tokens?: string;
  readonly library?: number;
  readonly role?: readonly string[];
}

function rolesFrom(tables: Tables, { role }: TokenFlags): string[] | undefined {
  try {
    return role?.length ? checkedRoles(tables, role) : undefined;
  } catch (error) {
    throw error instanceof Rejection ? new CarrelError('input', error.message) : error;
  }
}

function grantsFrom(executor: Executor, flags: TokenFlags): Grants & Pick<AccessToken, 'roles'> {
  const { tables } = executor.evaluator.schema;
  const roles = rolesFrom(tables, flags);
  const known = grantable(executor);
  const { transactions = [], files = [], reports = [] } = flags;
  const maintenance = (flags.maintenance ?? []).flatMap((name) =>
    known.files.includes(name) ? known.maintenance.filter((each) => each.replace(/\.\w+$/, '') === name) : [name],
  );
  const grants = { transactions, maintenance, files, reports };
  if (!roles && grantKinds.every((kind) => grants[kind].length === 0)) {
    const flagNames = [...grantKinds, ...(tables.roles ? ['role'] : [])].map((kind) => `--${kind}`).join(', ');
    throw new CarrelError('input', `Say what the token may use, with any of ${flagNames}`);
  }
  for (const { kind, name } of idleGrants(executor, grants)) {
    const proper = grantKinds.find((other) => known[other].includes(name));
    const advice = proper ? `Grant it with --${proper}` : `The choices are: ${[...known[kind], everyName].join(', ')}`;
    throw new CarrelError('input', `--${kind} cannot grant ${quoted(name)}. ${advice}`);
  }
  const ofRoles = roles ? grantsOfPerson(tables.roles ?? [], roles).transactions : [];
  const needy = [...(transactions.includes(everyName) ? known.transactions : transactions), ...ofRoles].find((name) =>
    isGivenLibrary(executor, name),
  );
  if (needy !== undefined && flags.library === undefined) {
    throw new CarrelError('input', `${needy} is given a library. Say with --library which one this token speaks for`);
  }
  return { roles, ...grants };
}

/** A server does this too, for any store. Doing it now means that even tokens that were never served are missed if lost. */
async function tellStoreOfTokens(definition: string, tables: Tables): Promise<void> {
  const data = usualDataFolder(definition, tables);
  try {
    const store = await openStore(data, tables, { warn });
    await recordGuards(store, storePlace(data), { needsTokens: true }).finally(() => store.close());
  } catch (error) {
    // Most likely a server holds the store.
    if (!(error instanceof CarrelError)) throw error;
  }
}

export async function addToken(definition: string, name: string, flags: TokenFlags): Promise<void> {
  const tables = await loadTables(definition);
  const grants = grantsFrom(new Executor(new Evaluator(new Schema(tables))), flags);
  const path = tokensPath(definition, tables.system, flags);
  const secret = newSecret();
  await changeTokens(path, (tokens) => {
    if (tokens.some((token) => token.name === name)) {
      throw new CarrelError('input', `${path} already has a token called ${name}. Revoke it first`);
    }
    return [
      ...tokens,
      { name, sha256: hashOf(secret), added: isoDate(localToday()), library: flags.library, ...grants },
    ];
  });
  if (flags.tokens === undefined) await tellStoreOfTokens(definition, tables);
  await print(`${secret}\n`);
  say(`Added ${name} to ${path}. Only the token's hash is kept there, so it cannot be shown again.`);
}

/** A token can be revoked even while the definition has a mistake in it, if its file is named. */
async function pathFor(definition: string, flags: TokenFlags): Promise<string> {
  return flags.tokens ?? tokensPath(definition, (await loadTables(definition)).system, flags);
}

function described(token: AccessToken): string {
  const library = token.library === undefined ? '' : `library ${token.library}, `;
  const grants = (['roles', ...grantKinds] as const).flatMap((kind) =>
    token[kind]?.length ? `  ${kind}: ${token[kind].join(', ')}\n` : [],
  );
  return `${token.name} (${library}added ${token.added})\n${grants.join('')}`;
}

export async function listTokens(definition: string, flags: TokenFlags): Promise<void> {
  const path = await pathFor(definition, flags);
  const tokens = readTokens(path) ?? [];
  if (tokens.length === 0) say(`There are no tokens in ${path}.`);
  await print(tokens.map(described).join(''));
}

export async function revokeToken(definition: string, name: string, flags: TokenFlags): Promise<void> {
  const path = await pathFor(definition, flags);
  await changeTokens(path, (tokens) => {
    const kept = tokens.filter((token) => token.name !== name);
    if (kept.length < tokens.length) return kept;
    const others = tokens.map((token) => token.name).join(', ') || 'none';
    throw new CarrelError('input', `${path} has no token called ${name}. It has: ${others}`);
  });
  say(`Revoked ${name}. Servers that use ${path} refuse it from now on.`);
}
