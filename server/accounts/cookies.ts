/**
 * The two cookies. No script can read either, and a browser sends neither with another site's request.
 *
 *   carrel-session-…   the account's name in base 64, a dot, and the session's secret. It goes when the browser closes
 *   carrel-known-…     a mark for each of the last few accounts to sign in here, joined by `~`. A mark is a random
 *                      id, a dot, and that id's HMAC under the password's hash. It signs nobody in: it only exempts
 *                      this browser from the waits that other people's guesses have earned
 */
import { createHmac, randomBytes } from 'node:crypto';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import type { RouteCall } from '../calls.js';
import { hashOf } from '../tokens.js';
import type { SessionId } from './stored.js';

const mostMarks = 12;
const markSeconds = 365 * 24 * 60 * 60;

function markOf(id: string, passwordHash: string): string {
  return `${id}.${createHmac('sha256', passwordHash).update(id).digest('base64url').slice(0, 22)}`;
}

/** A session that is not yet stored, and the cookie that will stand for it. */
export function newSession(name: string): { id: SessionId; cookie: string } {
  const secret = randomBytes(24).toString('base64url');
  return { id: { name, secretHash: hashOf(secret) }, cookie: `${Buffer.from(name).toString('base64url')}.${secret}` };
}

export class Cookies {
  private readonly sessionName: string;
  private readonly marksName: string;

  /** A browser shares cookies between the ports of one machine, so each system has names of its own. */
  constructor(
    system: string,
    private readonly hasTls: boolean,
  ) {
    const suffix = hashOf(system).slice(0, 8);
    this.sessionName = `carrel-session-${suffix}`;
    this.marksName = `carrel-known-${suffix}`;
  }

  /** The session that the request claims, which may have ended or never been. */
  sessionOf(call: RouteCall): SessionId | undefined {
    const cookie = getCookie(call, this.sessionName);
    if (!cookie) return undefined;
    const [name, secret = ''] = cookie.split('.');
    return { name: Buffer.from(name.slice(0, 400), 'base64url').toString(), secretHash: hashOf(secret) };
  }

  /** The id of this browser's mark for the account that has this password hash. */
  browserOf(call: RouteCall, passwordHash: string): string | undefined {
    // Hashes are compared, so that the time taken says nothing of the right mark.
    const isGenuine = (mark: string): boolean => hashOf(mark) === hashOf(markOf(mark.split('.')[0], passwordHash));
    return this.marksIn(call).find(isGenuine)?.split('.')[0];
  }

  setSignedIn(call: RouteCall, sessionCookie: string, passwordHash: string): void {
    const id = this.browserOf(call, passwordHash) ?? randomBytes(9).toString('base64url');
    const marks = [...new Set([markOf(id, passwordHash), ...this.marksIn(call)])].slice(0, mostMarks);
    setCookie(call, this.sessionName, sessionCookie, this.attributes(call));
    setCookie(call, this.marksName, marks.join('~'), { ...this.attributes(call), maxAge: markSeconds });
  }

  clearSession(call: RouteCall): void {
    deleteCookie(call, this.sessionName, this.attributes(call));
  }

  private marksIn(call: RouteCall): string[] {
    const marks = getCookie(call, this.marksName)?.split('~', mostMarks) ?? [];
    return marks.filter((mark) => /^[\w-]{12}\.[\w-]{22}$/.test(mark));
  }

  /** Behind a proxy, only the page's origin tells that the browser is using TLS. */
  private attributes(call: RouteCall): { httpOnly: true; sameSite: 'Strict'; secure: boolean } {
    const secure = this.hasTls || call.env.incoming.headers.origin?.startsWith('https:') === true;
    return { httpOnly: true, sameSite: 'Strict', secure };
  }
}
