/** Where a definition's access tokens are, and changing them. */
import { dirname, join } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { holdLock } from '../runtime/node/lock.js';
import { cannot } from '../runtime/node/system-errors.js';
import { readTokens, type AccessToken } from '../server/tokens.js';
import { writeOutput } from './output.js';

export function tokensPath(definition: string, system: string, { tokens }: { readonly tokens?: string } = {}): string {
  return tokens ?? join(dirname(definition), `${system}.tokens`);
}

/** One change at a time, so that adding a token cannot bring back one that is being revoked. */
export async function changeTokens(
  path: string,
  change: (tokens: readonly AccessToken[]) => AccessToken[],
): Promise<void> {
  const lock = await holdLock(`${path}.lock`, path).catch((cause: unknown) => {
    if (cause instanceof CarrelError) throw cause;
    throw cannot('storage', `write ${path}`, cause);
  });
  try {
    const tokens = change(readTokens(path) ?? []);
    await writeOutput([`${JSON.stringify({ carrelTokens: 1, tokens }, undefined, 2)}\n`], path);
  } finally {
    lock.release();
  }
}
