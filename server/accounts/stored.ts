/**
 * Accounts and sessions, as the store holds them:
 *
 *   00 10   folded name                        JSON: a StoredAccount
 *   00 11   folded name, hash of the secret    when the session ends, in milliseconds since 1970, as decimal digits
 *
 * A session's secret is stored nowhere, so a copy of the store signs nobody in.
 */
import { rawTextPart } from '../../runtime/records/key-parts.js';
import { accountSpace, rangeUnder, sessionSpace } from '../../runtime/records/key-spaces.js';
import type { Overlay } from '../../runtime/storage/overlay.js';
import type { View } from '../../runtime/storage/store.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../../runtime/values/bytes.js';
import type { Account } from '../../runtime/views/session.js';
import { foldedName } from './names.js';

export interface StoredAccount extends Account {
  readonly passwordHash: string;
}

export interface SessionId {
  /** Of its account. */
  readonly name: string;
  readonly secretHash: string;
}

interface StoredSession {
  readonly key: Bytes;
  readonly endsAt: number;
}

function accountKey(name: string): Bytes {
  return accountSpace + rawTextPart(foldedName(name));
}

function sessionPrefix(name: string): Bytes {
  return sessionSpace + rawTextPart(foldedName(name));
}

function sessionKey({ name, secretHash }: SessionId): Bytes {
  return sessionPrefix(name) + rawTextPart(secretHash);
}

function accountIn(record: Bytes): StoredAccount {
  return JSON.parse(decodeUtf8(record)) as StoredAccount;
}

export function readAccount(view: View, name: string): StoredAccount | undefined {
  const record = view.get(accountKey(name));
  return record === undefined ? undefined : accountIn(record);
}

/** In the order of their names. */
export function readAccounts(view: View): StoredAccount[] {
  const accounts: StoredAccount[] = [];
  for (const cursor = view.scan(rangeUnder(accountSpace)); cursor.next();) accounts.push(accountIn(cursor.record));
  return accounts;
}

/** Without an account, removes the one of that name. */
export function writeAccount(overlay: Overlay, name: string, account: StoredAccount | undefined): void {
  overlay.set(accountKey(name), account && encodeUtf8(JSON.stringify(account)));
}

/** 0 for a session that is not stored. */
export function readSessionEnd(view: View, session: SessionId): number {
  return Number(view.get(sessionKey(session)) ?? 0);
}

/** Without an end, removes the session. */
export function writeSessionEnd(overlay: Overlay, session: SessionId, endsAt: number | undefined): void {
  overlay.set(sessionKey(session), endsAt?.toString());
}

/** Removes an account's sessions, but for the `most` that end last among those that are live at `now`. */
export function dropSessions(overlay: Overlay, name: string, keep?: { most: number; now: number }): void {
  const sessions: StoredSession[] = [];
  for (const cursor = overlay.scan(rangeUnder(sessionPrefix(name))); cursor.next();) {
    sessions.push({ key: cursor.key, endsAt: Number(cursor.record) });
  }
  sessions.sort((a, b) => b.endsAt - a.endsAt);
  for (const [rank, { key, endsAt }] of sessions.entries()) {
    const isKept = keep !== undefined && rank < keep.most && endsAt > keep.now;
    if (!isKept) overlay.set(key, undefined);
  }
}
