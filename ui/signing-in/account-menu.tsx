/** The corner of the top bar: who is signed in, and the way out. */
import type { VNode } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { Dialog } from '../parts/dialog.js';
import { Icon } from '../parts/icons.js';
import { Notice } from '../parts/parts.js';
import { ActionForm, TextField, textIn } from '../served/action-form.js';
import { servedAddresses } from '../served/served-addresses.js';
import { useAction } from '../served/use-action.js';
import { Link, useRouter } from '../shell/router.js';
import { commonWords } from '../words/common.js';
import { signingInWords as words } from '../words/signing-in.js';
import { useGate } from './gate.js';
import { NewPassword, newPasswordFields, newPasswordIn } from './new-password.js';

function PasswordDialog({ onClose }: { onClose(): void }): VNode {
  const { access, session } = useGate();
  const action = useAction();
  const [isChanged, setChanged] = useState(false);

  async function change(data: FormData): Promise<void> {
    await access.changePassword({ current: textIn(data, 'current'), password: newPasswordIn(data) });
    setChanged(true);
  }
  return (
    <Dialog title={words.changePassword} onClose={onClose}>
      {isChanged ? (
        <ActionForm key="changed" label={words.changePassword} action={action} onSubmit={async () => onClose()}>
          <p class="notice good" role="status">
            {words.passwordChanged}
          </p>
          <button type="submit" class="primary" autofocus>
            {words.done}
          </button>
        </ActionForm>
      ) : (
        <ActionForm
          label={words.changePassword}
          action={action}
          fields={['current', ...newPasswordFields]}
          onSubmit={change}
        >
          {/* This tells a password manager which of its passwords is being changed. */}
          <input hidden autocomplete="username" value={session.name} />
          <TextField
            name="current"
            label={words.currentPassword}
            action={action}
            isSecret
            autocomplete="current-password"
            autofocus
          />
          <NewPassword label={words.newPassword} action={action} />
          <div class="toolbar">
            <button type="submit" class="primary" aria-busy={action.busy}>
              {words.changePassword}
            </button>
            <button type="button" onClick={onClose}>
              {commonWords.cancel}
            </button>
          </div>
        </ActionForm>
      )}
    </Dialog>
  );
}

export function AccountMenu(): VNode | null {
  const { access, session } = useGate();
  const { go } = useRouter();
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);
  const signingOut = useAction();
  const [isChanging, setChanging] = useState(false);

  if (session.access === 'open') return null;
  if (session.name === undefined) return <Link to={servedAddresses.signIn}>{words.signIn}</Link>;

  function changePassword(): void {
    menu.current?.hidePopover();
    opener.current?.focus();
    setChanging(true);
  }
  // The next person is not to find the last reader's page waiting for them.
  const signOut = (): void => signingOut.start(() => access.signOut().then(() => go(servedAddresses.signIn)));
  return (
    <>
      <button ref={opener} type="button" class="plain account" popovertarget={id} aria-label={words.menu(session.name)}>
        <Icon name="person" />
        <span dir="auto">{session.name}</span>
      </button>
      <div ref={menu} id={id} popover="auto" class="account-menu">
        <p>
          <strong dir="auto">{session.name}</strong>
          <span class="quiet">{session.access === 'token' ? words.token : session.roles.join(', ')}</span>
        </p>
        {signingOut.error && <Notice tone="bad">{words.stillSignedIn(signingOut.error)}</Notice>}
        {session.access === 'account' && (
          <button type="button" class="plain" onClick={changePassword}>
            {words.changePassword}
          </button>
        )}
        <button type="button" class="plain" aria-busy={signingOut.busy} onClick={signOut}>
          {words.signOut}
        </button>
      </div>
      {isChanging && <PasswordDialog onClose={() => setChanging(false)} />}
    </>
  );
}
