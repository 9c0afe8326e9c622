/** Keeps other sites' pages out. A browser will carry their requests to any address, this machine's included. */
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { quoted } from '../runtime/values/value.js';
import { isLoopback } from './addresses.js';
import type { Certificate } from './certificate.js';
import { Rejection } from './replies.js';

export interface Site {
  /** The address that is listened on. */
  readonly host: string;
  /** The further names that the server goes by, such as `https://desk.example.org`. */
  readonly origins: readonly string[];
  /** With one, the server speaks TLS, and also goes by the names in it. */
  readonly certificate?: Certificate;
}

function nameIn(host: string): string {
  return host.replace(/:\d+$/, '').toLowerCase();
}

export function siteCheck({ host: address, origins, certificate }: Site): (request: IncomingMessage) => void {
  const names = new Set(origins.map((origin) => new URL(origin).hostname));
  const scheme = certificate ? 'https' : 'http';
  const isPrivate = isLoopback(address);

  /** Another site can point a name of its own at this server, and so pass for it. It cannot do so with a number. */
  function isDirect(host: string): boolean {
    const name = nameIn(host);
    if (certificate?.isFor(name)) return true;
    const number = name.replace(/^\[(.*)\]$/, '$1');
    return name === 'localhost' || number === address || (isPrivate ? isLoopback(number) : isIP(number) !== 0);
  }

  return ({ headers, url }) => {
    const { host = '', origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
    if (!isDirect(host) && !names.has(nameIn(host))) {
      throw new Rejection(
        'forbidden',
        `This server is not ${quoted(host)}. Whoever runs it can add a name with --origin`,
      );
    }
    const isForeign =
      origin !== undefined && !origins.includes(origin) && !(origin === `${scheme}://${host}` && isDirect(host));
    // Images, scripts and links come with no origin. Of those, only a link to the front page is welcome.
    const isEmbedded =
      site !== 'none' && site !== 'same-origin' && !(destination === 'document' && /^\/(\?|$)/.test(url ?? ''));
    if (isForeign || isEmbedded) throw new Rejection('forbidden', "Another site's page may not use this server");
  };
}
