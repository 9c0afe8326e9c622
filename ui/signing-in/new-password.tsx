import type { VNode } from 'preact';
import { passwordLength } from '../../runtime/views/session.js';
import { TextField, textIn } from '../served/action-form.js';
import { Refusal } from '../served/connection.js';
import type { Action } from '../served/use-action.js';
import { signingInWords as words } from '../words/signing-in.js';

export const newPasswordFields = ['password', 'again'];

/** It is typed twice, since a slip in it would shut its owner out. */
export function NewPassword(props: { label: string; action: Action; autofocus?: boolean }): VNode {
  const shared = { action: props.action, isSecret: true, autocomplete: 'new-password' };
  return (
    <>
      <TextField {...props} {...shared} name="password" note={words.passwordNote(passwordLength.least)} />
      <TextField {...shared} name="again" label={words.typeAgain} />
    </>
  );
}

export function newPasswordIn(data: FormData): string {
  const password = textIn(data, 'password');
  if (password !== textIn(data, 'again')) throw new Refusal(words.passwordsDiffer, 422, 'again');
  return password;
}
