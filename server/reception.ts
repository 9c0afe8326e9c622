/** Tells who sent an HTTP request: by its token, by its session's cookie, or as a stranger. */
import type { Duty } from '../runtime/tables/roles.js';
import { callerHeader, callerMark, type Account } from '../runtime/views/session.js';
import { Cookies } from './accounts/cookies.js';
import { callerAddress } from './addresses.js';
import { isBackground, type RouteCall } from './calls.js';
import { accountHolder, anyone, may, thePublic, wordsFor, type Caller } from './grants.js';
import type { Site } from './origins.js';
import { RateLimit } from './rate-limit.js';
import { Rejection, throttled, unauthorized } from './replies.js';
import type { Service } from './service.js';

export interface ReceptionSettings extends Site {
  /** Of the public, and of accounts that have none. */
  readonly library?: number;
  /** How long a session lasts unused. */
  readonly idleMs: number;
  /** Requests a minute from one address, for the public role. */
  readonly publicRate: number;
}

const endedSession = 'Your session has ended. Sign in again';
const howToSendToken = 'in the header "Authorization: Bearer TOKEN"';

export class Reception {
  readonly cookies: Cookies;
  readonly idleMs: number;
  private readonly publicRate: RateLimit;

  constructor(
    private readonly service: Service,
    private readonly settings: ReceptionSettings,
  ) {
    const { executor } = service;
    this.cookies = new Cookies(executor.evaluator.schema.tables.system, settings.certificate !== undefined);
    this.idleMs = settings.idleMs;
    this.publicRate = new RateLimit(settings.publicRate);
  }

  /** Throws unless the request is from someone who may use the server at all. */
  async callerOf(call: RouteCall): Promise<Caller> {
    const found = await this.identify(call);
    if (found === 'ended session') throw unauthorized(endedSession);
    if (found === 'wrong token') throw unauthorized(`That is not a valid access token. Send one ${howToSendToken}`);
    if (!found) {
      if (this.service.gate.hasAccounts) throw unauthorized(`Sign in, or send an access token ${howToSendToken}`);
      throw unauthorized(`An access token is needed. Send one ${howToSendToken}`);
    }
    const expected = call.env.incoming.headers[callerHeader.toLowerCase()];
    if (expected !== undefined && expected !== callerMark(found)) throw unauthorized(endedSession);
    call.get('visit').caller = found;
    if (found.access === 'public') this.limitRate(call);
    return found;
  }

  /** The same, for a route that only those with a duty may use. `what` is for the log. */
  async callerWithDuty(call: RouteCall, duty: Duty, what: string): Promise<Caller> {
    // The page keeps lists such as /backups up to date.
    call.get('visit').mayBePolled = call.req.method === 'GET' && call.req.path.lastIndexOf('/') === 0;
    const caller = await this.callerOf(call);
    call.get('visit').what = what;
    this.checkDuty(caller, duty);
    return caller;
  }

  checkDuty(caller: Caller, duty: Duty): void {
    if (may(caller, 'duty', duty)) return;
    throw new Rejection('forbidden', `That needs the duty "${duty}", which ${wordsFor(caller)} does not have`);
  }

  /** Someone whose token or session is no good is not taken for the public: they would see less, and not know why. */
  async identify(call: RouteCall): Promise<Caller | 'wrong token' | 'ended session' | undefined> {
    const { gate, thread } = this.service;
    if (gate.isOpen()) return anyone(this.settings.library);
    const secret = /^Bearer\b *(.*)$/i.exec(call.env.incoming.headers.authorization ?? '')?.[1];
    if (secret !== undefined) return gate.bearerOf(secret) ?? 'wrong token';
    const session = this.cookies.sessionOf(call);
    if (!session) return this.stranger();
    const account = await thread.accounts.resumeSession(session, isBackground(call) ? undefined : this.idleMs);
    return account ? this.holderOf(account) : 'ended session';
  }

  /** Whoever has neither token nor session. */
  stranger(): Caller | undefined {
    const { gate, executor } = this.service;
    return gate.isOpen() ? anyone(this.settings.library) : thePublic(executor, this.settings.library);
  }

  /** The public, whoever has sent the request. */
  visitor(call: RouteCall): Caller {
    const visitor = thePublic(this.service.executor, this.settings.library);
    if (!visitor) throw new Rejection('unknown', 'There is no public catalogue, as the definition has no public role');
    call.get('visit').caller = visitor;
    this.limitRate(call);
    return visitor;
  }

  holderOf(account: Account): Caller {
    return accountHolder(this.service.executor, account, this.settings.library);
  }

  addressOf(call: RouteCall): string {
    return callerAddress(call.env.incoming, this.settings.origins.length > 0);
  }

  private limitRate(call: RouteCall): void {
    const waitMs = this.publicRate.take(this.addressOf(call), performance.now());
    if (waitMs === 0) return;
    const limit = `Without signing in, one address may make ${this.publicRate.perMinute} requests a minute`;
    throw throttled(`${limit}. Try again shortly`, waitMs);
  }
}
