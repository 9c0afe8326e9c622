/** What `sslmode` and its relatives mean to psql, put as options for Node's TLS. */
import { existsSync, readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { checkServerIdentity, type ConnectionOptions, type PeerCertificate, type SecureVersion } from 'node:tls';
import { systemCause } from '../system-errors.js';
import type { AddressOptions, DatabaseHost } from './address.js';

export type Transport = 'plain' | 'tls';

/** What each mode tries, in order. `no-verify` is the client library's own. */
const transports = {
  disable: ['plain'],
  allow: ['plain', 'tls'],
  prefer: ['tls', 'plain'],
  require: ['tls'],
  'verify-ca': ['tls'],
  'verify-full': ['tls'],
  'no-verify': ['tls'],
} as const;

type Mode = keyof typeof transports;

export class TlsSettings {
  private readonly mode: Mode;

  constructor(
    private readonly options: AddressOptions,
    private readonly warn: (message: string) => void,
  ) {
    const mode = options.sslmode ?? defaultMode(options);
    const isKnown = Object.hasOwn(transports, mode);
    if (!isKnown) {
      const modes = 'disable, allow, prefer, require, verify-ca and verify-full';
      warn(`"${mode}" is not an sslmode, so verify-full is used. The modes are ${modes}`);
    }
    this.mode = isKnown ? (mode as Mode) : 'verify-full';
  }

  transportsTo(host: DatabaseHost): readonly Transport[] {
    const isUnixSocket = host.name.startsWith('/');
    return isUnixSocket ? ['plain'] : transports[this.mode];
  }

  /** Reads the files each time, so that a running server takes up a renewed certificate. */
  connectionOptions(): ConnectionOptions {
    return {
      ...this.serverChecks(),
      ...this.clientCertificate(),
      minVersion: this.options.ssl_min_protocol_version as SecureVersion | undefined,
      maxVersion: this.options.ssl_max_protocol_version as SecureVersion | undefined,
    };
  }

  private serverChecks(): ConnectionOptions {
    const { sslrootcert, sslcrl } = this.options;
    const publicAuthorities = { rejectUnauthorized: true, checkServerIdentity: checkHostName };
    if (this.mode === 'no-verify') return { rejectUnauthorized: false };
    if (sslrootcert === 'system') return publicAuthorities;

    const rootPath = sslrootcert ?? defaultPath('root.crt');
    if (existsSync(rootPath)) {
      const revokedPath = sslcrl ?? defaultPath('root.crl');
      return {
        rejectUnauthorized: true,
        ca: read(rootPath),
        crl: existsSync(revokedPath) ? revocationLists(read(revokedPath)) : undefined,
        checkServerIdentity: this.mode === 'verify-full' ? checkHostName : () => undefined,
      };
    }
    const missing = `the root certificate file ${rootPath} does not exist`;
    if (this.mode === 'verify-ca' || this.mode === 'verify-full') {
      if (sslrootcert) throw new Error(missing);
      // psql would give up. Anyone can get a certificate from a public authority, so the name is always checked.
      return publicAuthorities;
    }
    if (sslrootcert) this.warn(`The database's certificate is not checked, because ${missing}`);
    return { rejectUnauthorized: false };
  }

  private clientCertificate(): ConnectionOptions {
    const { sslcert, sslkey, sslpassword } = this.options;
    const path = sslcert ?? defaultPath('postgresql.crt');
    if (existsSync(path))
      return { cert: read(path), key: read(sslkey ?? defaultPath('postgresql.key')), passphrase: sslpassword };
    if (sslcert) this.warn(`No certificate is shown to the database, because ${sslcert} does not exist`);
    return {};
  }
}

function defaultMode({ sslrootcert, sslnegotiation }: AddressOptions): Mode {
  return sslrootcert === 'system' || sslnegotiation === 'direct' ? 'verify-full' : 'prefer';
}

function defaultPath(name: string): string {
  const { APPDATA } = process.env;
  const folder = process.platform === 'win32' && APPDATA ? join(APPDATA, 'postgresql') : join(homedir(), '.postgresql');
  return join(folder, name);
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    throw new Error(`${path} cannot be read: ${systemCause(cause)}`, { cause });
  }
}

/** Node would read only the first list of a file that has several. */
function revocationLists(text: string): string[] {
  return text.match(/-----BEGIN X509 CRL-----[^]*?-----END X509 CRL-----/g) ?? [];
}

/** Unlike Node, psql also finds an IP address among the DNS names, or as the common name where no address is listed. */
function checkHostName(host: string, certificate: PeerCertificate): Error | undefined {
  if (isIP(host)) {
    const names = certificate.subjectaltname?.split(', ') ?? [];
    const listsAddresses = names.some((name) => name.startsWith('IP Address:'));
    if (names.includes(`DNS:${host}`) || (!listsAddresses && certificate.subject?.CN === host)) return undefined;
  }
  return checkServerIdentity(host, certificate);
}
