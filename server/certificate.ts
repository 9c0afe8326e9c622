/** The certificate and key that a server speaks TLS with, as their files now stand. */
import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { CarrelError } from '../runtime/errors.js';
import { cannot } from '../runtime/node/system-errors.js';

interface PemPair {
  readonly cert: string;
  readonly key: string;
}

/** An editor on Windows may have saved it in UTF-16, or with a byte-order mark. */
function readPem(path: string, what: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (cause) {
    throw cannot('input', `read the ${what} ${path}`, cause);
  }
}

function certificateIn(pem: string, path: string): X509Certificate {
  try {
    return new X509Certificate(pem);
  } catch {
    const form = 'It must be a PEM file, which has the line -----BEGIN CERTIFICATE-----';
    throw new CarrelError('input', `${path} holds no certificate. ${form}`);
  }
}

function keyIn(pem: string, path: string): KeyObject {
  if (pem.includes('ENCRYPTED')) {
    throw new CarrelError(
      'input',
      `The key in ${path} has a passphrase. Save it without one, where only you can read it`,
    );
  }
  try {
    return createPrivateKey(pem);
  } catch {
    throw new CarrelError(
      'input',
      `${path} holds no private key. It must be a PEM file, with a line that ends PRIVATE KEY-----`,
    );
  }
}

export class Certificate {
  private current: { readonly pair: PemPair; readonly parsed: X509Certificate };

  /** Throws unless the two files make a pair. */
  constructor(
    readonly path: string,
    private readonly keyPath: string,
  ) {
    this.current = this.read();
  }

  get pair(): PemPair {
    return this.current.pair;
  }

  get expiry(): Date {
    return new Date(this.current.parsed.validTo);
  }

  isFor(hostName: string): boolean {
    return /^[\w.-]+$/.test(hostName) && this.current.parsed.checkHost(hostName) !== undefined;
  }

  /** Reads the files again, and gives whether they have changed. If it throws, the old pair stays in use. */
  renew(): boolean {
    const { cert, key } = this.pair;
    this.current = this.read();
    return this.pair.cert !== cert || this.pair.key !== key;
  }

  private read(): { pair: PemPair; parsed: X509Certificate } {
    const { path, keyPath } = this;
    const pair = { cert: readPem(path, 'certificate'), key: readPem(keyPath, 'key') };
    const parsed = certificateIn(pair.cert, path);
    if (!parsed.checkPrivateKey(keyIn(pair.key, keyPath))) {
      throw new CarrelError('input', `The key in ${keyPath} is not that of the first certificate in ${path}`);
    }
    try {
      createSecureContext(pair);
    } catch (cause) {
      throw cannot('input', `use the certificate ${path}`, cause, (cause as Error).message);
    }
    return { pair, parsed };
  }
}
