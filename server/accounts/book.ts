/**
 * The accounts and sessions of a library, and the rules for changing them. Each change is one commit, so servers that
 * share a database keep the rules between them. Passwords arrive here already hashed.
 */
import { CarrelError } from '../../runtime/errors.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { Overlay } from '../../runtime/storage/overlay.js';
import { fetching, type View } from '../../runtime/storage/store.js';
import { isoDate } from '../../runtime/values/dates.js';
import { quoted } from '../../runtime/values/value.js';
import type { Account } from '../../runtime/views/session.js';
import { serverLimits } from '../limits.js';
import { invalidField, Rejection } from '../replies.js';
import { newAccountName } from './names.js';
import { checkedRoles, managesAccounts, managingRoles } from './roles.js';
import {
  dropSessions,
  readAccount,
  readAccounts,
  readSessionEnd,
  writeAccount,
  writeSessionEnd,
  type SessionId,
  type StoredAccount,
} from './stored.js';

export interface AccountEdit {
  readonly passwordHash?: string;
  readonly roles?: readonly string[];
  /** Null removes it. */
  readonly library?: number | null;
}

function withoutPassword({ name, roles, library, added }: StoredAccount): Account {
  return { name, roles, library, added };
}

function existing(view: View, name: string): StoredAccount {
  const account = readAccount(view, name);
  if (account) return account;
  const others = readAccounts(view).map((each) => each.name);
  throw new Rejection(
    'unknown',
    `There is no account ${quoted(name)}. The accounts are: ${others.join(', ') || 'none'}`,
  );
}

export class AccountBook {
  constructor(private readonly currentLibrary: () => OpenLibrary) {}

  async listAccounts(): Promise<Account[]> {
    return (await this.consult(readAccounts)).map(withoutPassword);
  }

  findAccount(name: string): Promise<StoredAccount | undefined> {
    return this.consult((view) => readAccount(view, name));
  }

  /** Throws unless there is one. */
  async getAccount(name: string): Promise<Account> {
    return withoutPassword(await this.consult((view) => existing(view, name)));
  }

  async addAccount(typedName: string, edit: AccountEdit & { passwordHash: string }): Promise<Account> {
    const { tables, settings } = this.currentLibrary();
    const name = newAccountName(typedName);
    const roles = checkedRoles(tables, edit.roles ?? []);
    const account = { ...edit, name, roles, library: edit.library ?? undefined, added: isoDate(settings.today()) };
    return this.amend((overlay) => {
      const earlier = readAccount(overlay, name);
      if (earlier) throw invalidField('name', `There is already an account called ${earlier.name}`);
      const managing = managingRoles(tables);
      if (managing.length > 0 && !managesAccounts(tables, account) && readAccounts(overlay).length === 0) {
        const choice = managing.join(' or ');
        throw invalidField('roles', `The first account must be able to manage the others. Give it the role ${choice}`);
      }
      writeAccount(overlay, name, account);
      return withoutPassword(account);
    });
  }

  /** With `force`, even the last account that can manage accounts may lose that duty. */
  async changeAccount(name: string, edit: AccountEdit, force = false): Promise<Account> {
    const roles = edit.roles && checkedRoles(this.currentLibrary().tables, edit.roles);
    return this.amend((overlay) => {
      const before = existing(overlay, name);
      const after = {
        ...before,
        passwordHash: edit.passwordHash ?? before.passwordHash,
        roles: roles ?? before.roles,
        library: edit.library === null ? undefined : (edit.library ?? before.library),
      };
      writeAccount(overlay, name, after);
      if (edit.passwordHash) dropSessions(overlay, name);
      if (!force) this.checkStillManaged(overlay, before);
      return withoutPassword(after);
    });
  }

  /** With `force`, even the last account that can manage accounts may go. */
  removeAccount(name: string, force = false): Promise<Account> {
    return this.amend((overlay) => {
      const account = existing(overlay, name);
      writeAccount(overlay, name, undefined);
      dropSessions(overlay, name);
      if (!force) this.checkStillManaged(overlay, account);
      return withoutPassword(account);
    });
  }

  /**
   * For someone who has given the password that has `passwordHash`. Gives nothing if that is no longer the account's.
   * A `newPasswordHash` takes its place, and ends the account's other sessions.
   */
  openSession(
    session: SessionId,
    idleMs: number,
    passwordHash: string,
    newPasswordHash?: string,
  ): Promise<Account | undefined> {
    return this.amend((overlay) => {
      const now = Date.now();
      const account = readAccount(overlay, session.name);
      if (account?.passwordHash !== passwordHash) return undefined;
      if (newPasswordHash) writeAccount(overlay, account.name, { ...account, passwordHash: newPasswordHash });
      dropSessions(overlay, account.name, { most: newPasswordHash ? 0 : serverLimits.sessionsOfAccount - 1, now });
      writeSessionEnd(overlay, session, now + idleMs);
      return withoutPassword(account);
    });
  }

  /** The account as it now stands, unless the session has ended. With `idleMs`, the session lasts that long from now. */
  async resumeSession(session: SessionId, idleMs?: number): Promise<Account | undefined> {
    const now = Date.now();
    const { account, endsAt } = await this.consult((view) => ({
      account: readAccount(view, session.name),
      endsAt: readSessionEnd(view, session),
    }));
    if (!account || endsAt <= now) return undefined;
    // So that a busy desk does not pay a commit for each request.
    const isStale =
      idleMs !== undefined && now + idleMs - endsAt > Math.min(serverLimits.sessionRenewalMs, idleMs / 10);
    if (isStale) await this.prolongSession(session, now + idleMs);
    return withoutPassword(account);
  }

  closeSession(session: SessionId): Promise<void> {
    return this.amend((overlay) => {
      if (readSessionEnd(overlay, session) > 0) writeSessionEnd(overlay, session, undefined);
    });
  }

  private async prolongSession(session: SessionId, endsAt: number): Promise<void> {
    try {
      await this.amend((overlay) => {
        const stored = readSessionEnd(overlay, session);
        if (stored > 0 && stored < endsAt) writeSessionEnd(overlay, session, endsAt);
      });
    } catch (error) {
      // A full disk must not stop the staff from reading. Their next write will tell them of it.
      if (!(error instanceof CarrelError)) throw error;
    }
  }

  /** `before` is an account that has just been changed or removed, as it was. */
  private checkStillManaged(view: View, before: Account): void {
    const { tables } = this.currentLibrary();
    const left = readAccounts(view);
    if (managesAccounts(tables, before) && !left.some((account) => managesAccounts(tables, account))) {
      const problem = `${before.name} is the only account that can manage accounts`;
      throw new Rejection('refused', `${problem}. Add another that can, first`);
    }
    if (left.length === 0) throw new Rejection('refused', `${before.name} is the only account. Add another first`);
  }

  private consult<T>(read: (view: View) => T): Promise<T> {
    return this.currentLibrary().reading((snapshot) => fetching(() => read(snapshot)));
  }

  /** `edit` may be run more than once. */
  private amend<T>(edit: (overlay: Overlay) => T): Promise<T> {
    return this.currentLibrary().amend(edit);
  }
}
