/** The roles that accounts and tokens hold, by name, set against those that the definition declares. */
import { grantsOfPerson } from '../../runtime/tables/roles.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { quoted } from '../../runtime/values/value.js';
import type { Account } from '../../runtime/views/session.js';
import { invalidField } from '../replies.js';

type RoleHolder = Pick<Account, 'roles'>;

/**
 * An account that was made without roles, for a definition that has none, may do everything. One that has roles gains
 * nothing when they are taken out of the definition.
 */
export function isUnrestricted(tables: Tables, { roles }: RoleHolder): boolean {
  return tables.roles === undefined && roles.length === 0;
}

export function managesAccounts(tables: Tables, account: RoleHolder): boolean {
  const { duties } = grantsOfPerson(tables.roles ?? [], account.roles);
  return isUnrestricted(tables, account) || duties.includes('accounts');
}

export function managingRoles({ roles = [] }: Tables): string[] {
  return roles.filter(({ duties }) => duties.includes('accounts')).map(({ name }) => name);
}

export function undeclaredRoles({ roles = [] }: Tables, held: readonly string[]): string[] {
  return held.filter((name) => !roles.some((role) => role.name === name));
}

/** The declared names of the roles that someone is to be given. */
export function checkedRoles({ roles, system }: Tables, typed: readonly string[]): string[] {
  if (!roles) {
    if (typed.length === 0) return [];
    throw invalidField('roles', `There is no role ${quoted(typed[0])}, as ${system} declares none`);
  }
  const names = roles.map(({ name }) => name);
  const choices = `The roles are: ${names.join(', ')}`;
  if (typed.length === 0) throw invalidField('roles', `An account needs a role. ${choices}`);
  const declared = typed.map((given) => {
    const wanted = given.normalize('NFC');
    const alike = names.filter((name) => name.toLowerCase() === wanted.toLowerCase());
    if (alike.includes(wanted)) return wanted;
    if (alike.length === 1) return alike[0];
    throw invalidField('roles', `There is no role ${quoted(given)}. ${choices}`);
  });
  return [...new Set(declared)];
}

/** What a change to the definition has done to an account, if it has taken anything away. */
export function roleWarning(tables: Tables, account: Account): string | undefined {
  const lost = undeclaredRoles(tables, account.roles);
  if (lost.length > 0) return `the account ${account.name} has a role that the definition lacks: ${lost.join(', ')}`;
  return tables.roles && account.roles.length === 0 ? `the account ${account.name} has no role` : undefined;
}
