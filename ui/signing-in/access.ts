/** Who is using this tab. Its cookie is shared with the browser's other tabs, and its token is its own. */
import {
  callerMark,
  type NewAccount,
  type PasswordChange,
  type Session,
  type SignIn,
} from '../../runtime/views/session.js';
import { Connection, Refusal } from '../served/connection.js';
import { signingInWords as words } from '../words/signing-in.js';

const tokenKey = 'carrel-token';
const pauseMilliseconds = 250;

export interface Presence {
  readonly session: Session;
  /** It lasts for as long as the person is the same. */
  readonly connection: Connection;
  /** The session has ended under an open page, whose requests wait until the person has signed in again. */
  readonly hasLapsed: boolean;
}

export function isSignedIn({ access }: Session): boolean {
  return access === 'account' || access === 'token';
}

function storedToken(): string | null {
  return sessionStorage.getItem(tokenKey);
}

export class Access {
  private presence: Presence | undefined;
  private readonly direct = new Connection({ token: storedToken });
  private lastTurn: Promise<unknown> = Promise.resolve();
  private renewal: Promise<void> | undefined;
  private endLapse: (() => void) | undefined;

  constructor(private readonly onChange: (presence: Presence) => void) {}

  /** Asks the server who this is. */
  refresh(): Promise<void> {
    return this.inTurn(async () => {
      const found = await this.currentSession();
      const shown = this.presence;
      // Someone else may have signed in from another tab, and this tab's work is not theirs.
      const hasLapsed = shown && isSignedIn(shown.session) && callerMark(found) !== callerMark(shown.session);
      if (hasLapsed) this.show({ ...shown, hasLapsed });
      else this.adopt(found);
    });
  }

  signIn(body: SignIn): Promise<void> {
    return this.inTurn(() => this.openSession(body));
  }

  signInWithToken(token: string): Promise<void> {
    return this.inTurn(async () => {
      const isSendable = /^[!-~]+$/.test(token);
      const session = isSendable ? await new Connection({ token: () => token }).ask<Session>('session') : undefined;
      if (!session || (session.access !== 'token' && session.access !== 'open'))
        throw new Refusal(words.wrongToken, 401);
      sessionStorage.setItem(tokenKey, token);
      this.adopt(session);
    });
  }

  signOut(): Promise<void> {
    return this.inTurn(async () => {
      const session = await this.direct.ask<Session>('session', { method: 'DELETE' });
      sessionStorage.removeItem(tokenKey);
      this.adopt(session);
    });
  }

  async changePassword(body: PasswordChange): Promise<void> {
    await this.inTurn(async () => this.adopt(await this.direct.ask('session/password', { body })));
  }

  /** From then on everyone must sign in, so its maker is signed in with it. */
  makeFirstAccount(account: NewAccount): Promise<void> {
    return this.inTurn(async () => {
      await this.direct.ask('accounts', { body: account });
      await this.openSession({ name: account.name, password: account.password });
    });
  }

  /** Each of these may set the cookie, so one that was overtaken could undo the next. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private async currentSession(): Promise<Session> {
    const session = await this.direct.ask<Session>('session');
    if (session.access === 'token' || storedToken() === null) return session;
    sessionStorage.removeItem(tokenKey);
    return this.direct.ask('session');
  }

  private async openSession(body: SignIn): Promise<void> {
    const session = await this.direct.ask<Session>('session', { body });
    sessionStorage.removeItem(tokenKey);
    this.adopt(session);
  }

  private adopt(session: Session): void {
    const shown = this.presence;
    const caller = callerMark(session);
    const kept = shown && callerMark(shown.session) === caller ? shown.connection : undefined;
    if (!kept) shown?.connection.close();
    const connection = kept ?? new Connection({ caller, token: storedToken, renew: () => this.renew() });
    this.show({ session, connection, hasLapsed: false });
    this.endLapse?.();
  }

  private show(presence: Presence): void {
    this.presence = presence;
    this.onChange(presence);
  }

  /** Requests that are turned away together wait together. */
  private renew(): Promise<void> {
    const wait = async (): Promise<void> => {
      await this.refresh();
      await new Promise<void>((resolve) => {
        // If the server finds nothing wrong, a pause keeps whatever did turn the request away from being hammered.
        if (this.presence?.hasLapsed) this.endLapse = resolve;
        else setTimeout(resolve, pauseMilliseconds);
      });
    };
    return (this.renewal ??= wait().finally(() => (this.renewal = undefined)));
  }
}
