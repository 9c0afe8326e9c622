/** Signing in and out, asking who one is, and changing one's own password. */
import { duties } from '../../runtime/tables/roles.js';
import type { Session } from '../../runtime/views/session.js';
import type { RouteApp, RouteCall } from '../calls.js';
import { may, type Caller } from '../grants.js';
import type { Reception } from '../reception.js';
import { invalidField, json, Rejection, unauthorized } from '../replies.js';
import type { Service } from '../service.js';
import { hashOf } from '../tokens.js';
import { bodyOf, passwordChange, signIn } from './bodies.js';
import { newSession } from './cookies.js';
import { foldedName } from './names.js';
import { decoyHash } from './passwords.js';
import type { StoredAccount } from './stored.js';

export function addSessionRoutes(app: RouteApp, service: Service, reception: Reception): void {
  const { gate, passwords } = service;
  const { accounts } = service.thread;
  const { cookies } = reception;

  function answer(call: RouteCall, caller: Caller | undefined): Response {
    const { system, roles } = service.executor.evaluator.schema.tables;
    const session: Session = {
      ok: true,
      access: caller?.access ?? 'none',
      name: caller?.name,
      roles: caller?.roles ?? [],
      duties: duties.filter((duty) => caller && may(caller, 'duty', duty)),
      hasAccounts: gate.hasAccounts,
      hasRoles: roles !== undefined,
      hasPublic: roles?.some(({ isPublic }) => isPublic) ?? false,
      system,
    };
    // This adds the cookies that have been set.
    const response = json(session);
    return call.newResponse(response.body, response);
  }

  /** A name that has no account is counted, and takes as long, as one that has. */
  async function accountWith(call: RouteCall, name: string, password: string): Promise<StoredAccount | undefined> {
    const account = await accounts.findAccount(name.slice(0, 200));
    const hash = account?.passwordHash ?? decoyHash;
    const guesser = {
      // A new password starts afresh, so that setting one lets its owner in at once.
      name: hashOf(foldedName(name.slice(0, 200)) + hash),
      address: reception.addressOf(call),
      browser: cookies.browserOf(call, hash),
    };
    return (await passwords.check(guesser, password, hash)) ? account : undefined;
  }

  /** Gives nothing if the password has been changed since it was checked. */
  async function begin(call: RouteCall, known: StoredAccount, newHash?: string): Promise<Caller | undefined> {
    const { id, cookie } = newSession(known.name);
    const earlier = cookies.sessionOf(call);
    const account = await accounts.openSession(id, reception.idleMs, known.passwordHash, newHash);
    if (!account) return undefined;
    if (earlier) await accounts.closeSession(earlier);
    gate.noteAccounts();
    cookies.setSignedIn(call, cookie, newHash ?? known.passwordHash);
    return (call.get('visit').caller = reception.holderOf(account));
  }

  app.get('/session', async (call) => {
    const found = await reception.identify(call);
    if (found !== 'ended session') return answer(call, found === 'wrong token' ? undefined : found);
    cookies.clearSession(call);
    return answer(call, reception.stranger());
  });

  app.post('/session', async (call) => {
    call.get('visit').what = 'sign in';
    const { name, password } = await bodyOf(call, signIn);
    const account = await accountWith(call, name, password);
    const caller = account && (await begin(call, account));
    if (!caller) throw unauthorized('The name or the password is wrong');
    return answer(call, caller);
  });

  app.delete('/session', async (call) => {
    const session = cookies.sessionOf(call);
    const account = session && (await accounts.resumeSession(session));
    if (account) {
      Object.assign(call.get('visit'), { what: 'sign out', caller: reception.holderOf(account) });
      await accounts.closeSession(session);
    }
    cookies.clearSession(call);
    return answer(call, reception.stranger());
  });

  app.post('/session/password', async (call) => {
    const { access, name } = await reception.callerOf(call);
    call.get('visit').what = 'change password';
    if (access !== 'account' || name === undefined) {
      throw new Rejection('forbidden', 'Only someone who has signed in has a password to change');
    }
    const { current, password } = await bodyOf(call, passwordChange);
    const account = await accountWith(call, name, current);
    const caller = account && (await begin(call, account, await passwords.hashNew(password, name)));
    if (!caller) throw invalidField('current', 'The current password is wrong');
    return answer(call, caller);
  });
}
