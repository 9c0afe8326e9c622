/** The JSON of a server's `/session` and `/accounts`. A failure is `{ ok: false, error, message }`, perhaps with `field`. */
import type { Duty } from '../tables/roles.js';

export const passwordLength = { least: 8, most: 256 } as const;

/** A request with this header set to `1` is the page's own polling. It keeps no session alive, and is not logged. */
export const backgroundHeader = 'Carrel-Background';

/**
 * A browser's tabs share one cookie, so a page says in this header whom it shows as signed in. If that is not the
 * caller, it gets 401. So nothing is done in another's name, or silently with only the public's grants.
 */
export const callerHeader = 'Carrel-Caller';

export function callerMark({ access, name = '' }: Pick<Session, 'access' | 'name'>): string {
  return `${access}:${encodeURIComponent(name)}`;
}

/** The answer to `GET`, `POST` and `DELETE /session`, and to `POST /session/password`. */
export interface Session {
  readonly ok: true;
  /** `open`: the server has no access control. `none`: the caller may do nothing until they say who they are. */
  readonly access: 'open' | 'public' | 'none' | 'account' | 'token';
  /** Of the account or token. */
  readonly name?: string;
  readonly roles: readonly string[];
  readonly duties: readonly Duty[];
  readonly hasAccounts: boolean;
  readonly hasRoles: boolean;
  /** The definition has a public role. */
  readonly hasPublic: boolean;
  /** The name of the system, for the page that asks for a password. */
  readonly system: string;
}

/** `POST /session`. A wrong name or password gets 401, and too many of them 429, with `Retry-After`. */
export interface SignIn {
  readonly name: string;
  readonly password: string;
}

/** `POST /session/password`. It ends the account's other sessions. A wrong `current` gets 422. */
export interface PasswordChange {
  readonly current: string;
  readonly password: string;
}

export interface Account {
  readonly name: string;
  /** Where the definition declares no roles, an account has none, and may do everything. */
  readonly roles: readonly string[];
  /** What a transaction that is `given library` gets. */
  readonly library?: number;
  /** The day on which it was made. */
  readonly added: string;
}

export interface DeclaredRole {
  readonly name: string;
  readonly label: string;
  readonly doc?: string;
  /** Everyone has this role, so no account need be given it. */
  readonly isPublic: boolean;
  readonly duties: readonly Duty[];
}

/** The answer to `GET /accounts`. */
export interface AccountList {
  readonly ok: true;
  readonly accounts: readonly Account[];
  readonly roles: readonly DeclaredRole[];
  /** Some transaction is `given library`, so an account's `library` matters. */
  readonly usesLibraries: boolean;
}

/** `POST /accounts`. The first account must be able to manage accounts, and once it is made everyone must sign in. */
export interface NewAccount {
  readonly name: string;
  readonly password: string;
  readonly roles?: readonly string[];
  readonly library?: number;
}

/** `PATCH /accounts/NAME`. What is left out stays as it is. A new password ends all the account's sessions. */
export interface AccountChange {
  readonly password?: string;
  readonly roles?: readonly string[];
  readonly library?: number | null;
}

/** The answer to `POST /accounts`, and to `PATCH` and `DELETE /accounts/NAME`. */
export interface AccountAnswer {
  readonly ok: true;
  readonly account: Account;
}
