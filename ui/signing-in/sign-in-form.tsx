import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ActionForm, TextField, textIn } from '../served/action-form.js';
import { useAction } from '../served/use-action.js';
import { signingInWords as words } from '../words/signing-in.js';
import { useGate } from './gate.js';

function PasswordForm(): VNode {
  const { access, session } = useGate();
  const action = useAction();
  const name = session.access === 'account' ? session.name : undefined;

  async function signIn(data: FormData, form: HTMLFormElement): Promise<void> {
    try {
      await access.signIn({ name: textIn(data, 'name'), password: textIn(data, 'password') });
    } catch (error) {
      const password = form.elements.namedItem('password') as HTMLInputElement;
      password.focus();
      password.select();
      throw error;
    }
  }
  return (
    <ActionForm label={words.signIn} action={action} onSubmit={signIn}>
      <TextField
        name="name"
        label={words.name}
        action={action}
        autocomplete="username"
        defaultValue={name}
        autofocus={name === undefined}
      />
      <TextField
        name="password"
        label={words.password}
        action={action}
        isSecret
        autocomplete="current-password"
        autofocus={name !== undefined}
      />
      <button type="submit" class="primary" aria-busy={action.busy}>
        {words.signIn}
      </button>
    </ActionForm>
  );
}

function TokenForm(): VNode {
  const { access } = useGate();
  const action = useAction();
  return (
    <ActionForm
      label={words.signIn}
      action={action}
      onSubmit={(data) => access.signInWithToken(textIn(data, 'token').trim())}
    >
      <TextField
        name="token"
        label={words.token}
        note={words.tokenNote}
        action={action}
        isSecret
        autocomplete="off"
        autofocus
      />
      <button type="submit" class="primary" aria-busy={action.busy}>
        {words.signIn}
      </button>
    </ActionForm>
  );
}

/** By password where the library has accounts, and otherwise by token. */
export function SignInForm(): VNode {
  const { session } = useGate();
  const [byToken, setByToken] = useState(!session.hasAccounts || session.access === 'token');
  return (
    <>
      {byToken ? <TokenForm /> : <PasswordForm />}
      {session.hasAccounts && (
        <p class="other-ways">
          <span class="quiet">{byToken ? '' : words.forgotten}</span>
          <button type="button" class="link" onClick={() => setByToken(!byToken)}>
            {byToken ? words.usePassword : words.useToken}
          </button>
        </p>
      )}
    </>
  );
}
