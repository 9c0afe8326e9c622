/** Tells whether callers must say who they are, and who holds a secret, by the token file as it stands at that moment. */
import { statSync } from 'node:fs';
import { cannot } from '../runtime/node/system-errors.js';
import type { Executor } from '../runtime/transactions/executor.js';
import { undeclaredRoles } from './accounts/roles.js';
import { bearerOf, idleGrants, type Caller } from './grants.js';
import { hashOf, readTokens } from './tokens.js';

export class Gate {
  /** By the hash of their secrets. How long a look-up takes can therefore say nothing of a secret. */
  private bearers = new Map<string, Caller>();
  /** What `bearers` was worked out from. */
  private basis: { readonly edition?: string; readonly executor?: Executor } = {};
  private hasSeenAccounts = false;

  /** Once tokens are needed they stay needed, so that losing the file shuts everyone out and lets nobody in. */
  constructor(
    private readonly currentExecutor: () => Executor,
    private readonly path: string,
    private hasSeenTokens: boolean,
    private readonly warn: (message: string) => void,
  ) {}

  /** This too stays so until the server stops, even if the last account is removed. */
  get hasAccounts(): boolean {
    return this.hasSeenAccounts;
  }

  noteAccounts(): void {
    this.hasSeenAccounts = true;
  }

  /** Whether anyone may do anything. Throws while the token file cannot be read. */
  isOpen(): boolean {
    return !this.needsTokens() && !this.hasAccounts;
  }

  /** Throws while the file cannot be read. */
  needsTokens(): boolean {
    const edition = this.editionOnDisk();
    const executor = this.currentExecutor();
    const isUnchanged = edition === this.basis.edition && (edition === undefined || executor === this.basis.executor);
    if (isUnchanged) return this.hasSeenTokens;
    this.hasSeenTokens = true;
    const tokens = readTokens(this.path) ?? [];
    this.bearers = new Map(tokens.map((token) => [token.sha256, bearerOf(executor, token)]));
    this.basis = { edition, executor };
    for (const token of tokens) {
      const idle = [
        ...idleGrants(executor, token).map(({ name }) => name),
        ...undeclaredRoles(executor.evaluator.schema.tables, token.roles ?? []),
      ];
      if (idle.length > 0)
        this.warn(`the token ${token.name} is granted what the definition lacks: ${idle.join(', ')}`);
    }
    return true;
  }

  /** Nothing, for a secret that is not a token's. */
  bearerOf(secret: string): Caller | undefined {
    return this.needsTokens() ? this.bearers.get(hashOf(secret)) : undefined;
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
