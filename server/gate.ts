/** Tells who holds a secret, by the token file as it stands at that moment. */
import { statSync } from 'node:fs';
import { cannot } from '../runtime/node/system-errors.js';
import type { Executor } from '../runtime/transactions/executor.js';
import { bearerOf, idleGrants, type Caller } from './grants.js';
import { hashOf, readTokens } from './tokens.js';

export class Gate {
  /** By the hash of their secrets. How long a look-up takes can therefore say nothing of a secret. */
  private bearers = new Map<string, Caller>();
  private edition: string | undefined;

  /** Once tokens are needed they stay needed, so that losing the file shuts everyone out and lets nobody in. */
  constructor(
    private readonly executor: Executor,
    private readonly path: string,
    private isLocked: boolean,
    private readonly warn: (message: string) => void,
  ) {}

  /** Throws while the file cannot be read. */
  needsTokens(): boolean {
    const edition = this.editionOnDisk();
    if (edition === this.edition) return this.isLocked;
    this.isLocked = true;
    const tokens = readTokens(this.path) ?? [];
    this.bearers = new Map(tokens.map((token) => [token.sha256, bearerOf(this.executor, token)]));
    this.edition = edition;
    for (const token of tokens) {
      const idle = idleGrants(this.executor, token).map(({ name }) => name);
      if (idle.length > 0)
        this.warn(`the token ${token.name} is granted what the definition lacks: ${idle.join(', ')}`);
    }
    return true;
  }

  /** Gives `otherwise` on a server that has no tokens, and nothing for a secret that is not a token's. */
  callerWith(secret: string | undefined, otherwise: Caller | undefined): Caller | undefined {
    if (!this.needsTokens()) return otherwise;
    return secret === undefined ? undefined : this.bearers.get(hashOf(secret));
  }

  private editionOnDisk(): string | undefined {
    try {
      const stats = statSync(this.path, { throwIfNoEntry: false });
      return stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
    } catch (cause) {
      throw cannot('storage', `read the access tokens in ${this.path}`, cause);
    }
  }
}
