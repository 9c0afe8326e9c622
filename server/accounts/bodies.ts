/** Reads the bodies that /session and /accounts take. A message about one never repeats it, as it may hold a password. */
import * as v from 'valibot';
import { isObject } from '../../runtime/library/json-lines.js';
import { limits } from '../../runtime/limits.js';
import { quoted } from '../../runtime/values/value.js';
import type { AccountChange, NewAccount, PasswordChange, SignIn } from '../../runtime/views/session.js';
import { shortBody } from '../body.js';
import type { RouteCall } from '../calls.js';
import { invalidField, Rejection } from '../replies.js';

type BodyShape<T> = v.GenericSchema<unknown, T>;

const text = v.string('it must be text');
const roles = v.optional(v.array(text, 'it must be a list of names'));
const wholeNumber = `it must be a whole number from 0 to ${limits.libraryNumber}`;
const library = v.pipe(
  v.number(wholeNumber),
  v.check((number) => Number.isInteger(number) && number >= 0 && number <= limits.libraryNumber, wholeNumber),
);

export const signIn: BodyShape<SignIn> = v.strictObject({ name: text, password: text });
export const passwordChange: BodyShape<PasswordChange> = v.strictObject({ current: text, password: text });
export const newAccount: BodyShape<NewAccount> = v.strictObject({
  name: text,
  password: text,
  roles,
  library: v.optional(library),
});
export const accountChange: BodyShape<AccountChange> = v.strictObject({
  password: v.optional(text),
  roles,
  library: v.nullish(library),
});

function parsed(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

export async function bodyOf<T>(call: RouteCall, shape: BodyShape<T>): Promise<T> {
  const body = parsed(await shortBody(call.env.incoming));
  if (!isObject(body)) throw new Rejection('invalid', 'The body must be a JSON object');
  const { success, output, issues } = v.safeParse(shape, body);
  if (success) return output;
  const [{ path, type, expected, message }] = issues;
  const field = String(path?.[0].key);
  if (type !== 'strict_object') throw invalidField(field, `${field}: ${message}`);
  throw invalidField(
    field,
    expected === 'never' ? `${quoted(field)} is no part of this request` : `${field}: it is needed`,
  );
}
