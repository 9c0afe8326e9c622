/** The file of access tokens. It is apart from the store, so that tokens can be changed while a server holds that. */
import { hash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { CarrelError } from '../runtime/errors.js';
import { cannot } from '../runtime/node/system-errors.js';

/** In a list of grants, stands for all of that kind, even those that are declared later. */
export const everyName = '*';

export const grantKinds = ['transactions', 'maintenance', 'files', 'reports'] as const;
export type Grants = Readonly<Record<(typeof grantKinds)[number], readonly string[]>>;

export interface AccessToken extends Grants {
  readonly name: string;
  readonly sha256: string;
  readonly added: string;
  readonly library?: number;
  /** It has what these grant, besides its own grants. */
  readonly roles?: readonly string[];
}

const names = v.array(v.string());
const tokenFile = v.strictObject({
  carrelTokens: v.literal(1),
  tokens: v.array(
    v.strictObject({
      name: v.string(),
      sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
      added: v.string(),
      library: v.optional(v.pipe(v.number(), v.safeInteger())),
      roles: v.optional(names),
      transactions: names,
      maintenance: names,
      files: names,
      reports: names,
    }),
  ),
});

export function newSecret(): string {
  return `carrel_${randomBytes(24).toString('hex')}`;
}

/** A secret is 192 random bits, so unlike a password it needs no salt and no slow hash. */
export function hashOf(secret: string): string {
  return hash('sha256', secret);
}

/** Undefined where there is no such file. */
export function readTokens(path: string): AccessToken[] | undefined {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, 'utf8').trim());
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    const reason = cause instanceof SyntaxError ? 'it is not JSON' : undefined;
    throw cannot('storage', `read the access tokens in ${path}`, cause, reason);
  }
  const { issues, output, success } = v.safeParse(tokenFile, content);
  if (success) return output.tokens;
  const place = v.getDotPath(issues[0]) ?? 'its start';
  throw new CarrelError('damaged', `${path} is not a file of access tokens: at ${place}, ${issues[0].message}`);
}
