/**
 * A password is kept as `scrypt$N$r$p$salt$key`, with the salt and key in base 64. Each hash names its own costs, so
 * they can be raised without spoiling those that are stored.
 */
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { passwordLength } from '../../runtime/views/session.js';
import { invalidField } from '../replies.js';
import { foldedName } from './names.js';

interface Costs {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

/** Each hash takes 32 MB. Three passes make up the work of a larger table, which a small server could not spare. */
const usualCosts: Costs = { N: 2 ** 15, r: 8, p: 3 };
const saltBytes = 16;
const keyBytes = 32;
const mostMemoryBytes = 256 * 2 ** 20;

/** What a guesser tries first, among the passwords that are long enough. */
const obvious = /^(?:(?:password|passw0rd|qwerty|library|librarian|welcome|letmein|admin)\d*!?|0?12345678\d*|(.)\1+)$/;

/** Keyboards and systems differ in how they encode an accent or a full-width letter. */
function normalized(password: string): string {
  return password.normalize('NFKC');
}

function keyOf(password: string, salt: Buffer, costs: Costs): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { ...costs, maxmem: mostMemoryBytes };
    scrypt(normalized(password), salt, keyBytes, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

function written({ N, r, p }: Costs, salt: Buffer, key: Buffer): string {
  return ['scrypt', N, r, p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Stands for the password of a name that has no account. It takes as long to check as any, and nothing matches it. */
export const decoyHash = written(usualCosts, randomBytes(saltBytes), randomBytes(keyBytes));

/** Throws unless the account of this name may be given this password. */
export function checkNewPassword(password: string, name: string): void {
  const { least, most } = passwordLength;
  const { length } = [...normalized(password)];
  if (length < least) throw invalidField('password', `A password needs at least ${least} characters`);
  if (length > most) throw invalidField('password', `A password can have at most ${most} characters`);
  if (/\p{Cc}/u.test(password)) throw invalidField('password', 'A password cannot hold a tab or a line break');
  const folded = foldedName(password);
  if (folded === foldedName(name) || obvious.test(folded)) {
    throw invalidField('password', 'That password is too easy to guess. Three or four unrelated words make a good one');
  }
}

export async function hashPassword(password: string, costs = usualCosts): Promise<string> {
  const salt = randomBytes(saltBytes);
  return written(costs, salt, await keyOf(password, salt, costs));
}

export async function matchesHash(password: string, hash: string): Promise<boolean> {
  const [, N, r, p, salt, key] = hash.split('$');
  const found = await keyOf(password, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(found, Buffer.from(key, 'base64'));
}
