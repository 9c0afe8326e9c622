import { CarrelError } from '../../runtime/errors.js';
import { recordGuards } from '../../runtime/migration/identity.js';
import { storePlace } from '../../runtime/node/stores.js';
import type { Tables } from '../../runtime/tables/tables.js';
import type { Account } from '../../runtime/views/session.js';
import { AccountBook } from '../../server/accounts/book.js';
import { newAccountName } from '../../server/accounts/names.js';
import { checkNewPassword, hashPassword } from '../../server/accounts/passwords.js';
import { checkedRoles, roleWarning } from '../../server/accounts/roles.js';
import { Rejection } from '../../server/replies.js';
import { dataPlace } from '../data-place.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { print, say, warn } from '../output.js';
import { readNewPassword } from '../password-input.js';

/** False stands for `--no-role` and `--no-library`. */
export interface UserFlags extends StoreFlags {
  readonly role?: readonly string[] | false;
  readonly library?: number | false;
  readonly force?: boolean;
}

/** The accounts' own messages suit the page too, so the advice about flags is added here. */
function forCommandLine(error: unknown): unknown {
  if (error instanceof Rejection) {
    const advice = error.error === 'refused' ? ', or use --force' : error.field === 'roles' ? '. Use --role' : '';
    return new CarrelError('input', error.message + advice);
  }
  if (!(error instanceof CarrelError && error.code === 'locked')) return error;
  const advice =
    'If that is a server, make this change on its page, under Accounts. Or stop it with Ctrl-C, run this command ' +
    'again, and start it again: nobody is signed out by that.';
  return new CarrelError('locked', `${error.message}\n${advice}`);
}

async function withAccounts(
  definition: string,
  flags: UserFlags,
  mode: 'read' | 'write',
  use: (book: AccountBook, tables: Tables, recordNeed: (needsAccounts: boolean) => Promise<void>) => Promise<void>,
): Promise<void> {
  try {
    await withLibrary(definition, flags, mode, (library) => {
      const place = storePlace(dataPlace(definition, library.tables, flags));
      const recordNeed = (needsAccounts: boolean): Promise<void> =>
        library.alone((store) => recordGuards(store, place, { needsAccounts }));
      return use(new AccountBook(() => library), library.tables, recordNeed);
    });
  } catch (error) {
    throw forCommandLine(error);
  }
}

async function newPasswordHash(name: string): Promise<string> {
  return hashPassword(await readNewPassword(name, (password) => checkNewPassword(password, name)));
}

function described({ name, roles, library, added }: Account): string {
  const facts = [...roles, ...(library === undefined ? [] : [`library ${library}`]), `added ${added}`];
  return `${name} (${facts.join(', ')})`;
}

export function addUser(definition: string, typedName: string, flags: UserFlags): Promise<void> {
  return withAccounts(definition, flags, 'write', async (book, tables, recordNeed) => {
    // Nobody should type a password twice only to hear of a slip in the command.
    const name = newAccountName(typedName);
    const roles = checkedRoles(tables, flags.role || []);
    const isFirst = (await book.listAccounts()).length === 0;
    const library = flags.library === false ? undefined : flags.library;
    const account = await book.addAccount(name, { passwordHash: await newPasswordHash(name), roles, library });
    if (isFirst) await recordNeed(true);
    say(`Added ${described(account)}.`);
    if (!tables.roles) say(`${tables.system} declares no roles, so the account may do everything.`);
    if (isFirst) say('From now on, a server of this data asks people to sign in.');
  });
}

export function listUsers(definition: string, flags: UserFlags): Promise<void> {
  return withAccounts(definition, flags, 'read', async (book, tables) => {
    const accounts = await book.listAccounts();
    if (accounts.length === 0) say('There are no accounts.');
    await print(accounts.map((account) => `${described(account)}\n`).join(''));
    for (const warning of accounts.flatMap((account) => roleWarning(tables, account) ?? [])) warn(warning);
  });
}

export function setPassword(definition: string, typedName: string, flags: UserFlags): Promise<void> {
  return withAccounts(definition, flags, 'write', async (book) => {
    const { name } = await book.getAccount(typedName);
    await book.changeAccount(name, { passwordHash: await newPasswordHash(name) });
    say(`${name} has a new password, and is signed out everywhere.`);
  });
}

export async function changeUser(definition: string, name: string, flags: UserFlags): Promise<void> {
  const { role, library, force } = flags;
  if (role === undefined && library === undefined) {
    throw new CarrelError(
      'input',
      'Say what to change, with --role or --library. `carrel user password` sets a password',
    );
  }
  const edit = { roles: role === false ? [] : role, library: library === false ? null : library };
  await withAccounts(definition, flags, 'write', async (book) => {
    say(`Changed ${described(await book.changeAccount(name, edit, force))}.`);
  });
}

export function removeUser(definition: string, name: string, flags: UserFlags): Promise<void> {
  return withAccounts(definition, flags, 'write', async (book, _, recordNeed) => {
    say(`Removed ${(await book.removeAccount(name, flags.force)).name}, who is signed out everywhere.`);
    if ((await book.listAccounts()).length > 0) return;
    await recordNeed(false);
    warn('no account is left. Unless there are tokens, the next server is open to anyone on its machine');
  });
}
