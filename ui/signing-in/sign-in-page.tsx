import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from '../parts/icons.js';
import { useTitle } from '../served/use-title.js';
import { systemLabel } from '../shell/outline.js';
import { signingInWords as words } from '../words/signing-in.js';
import { useGate } from './gate.js';
import { SignInForm } from './sign-in-form.js';

function SystemName(): VNode {
  return (
    <p class="brand">
      <Icon name="books" />
      <span>{systemLabel(useGate().session)}</span>
    </p>
  );
}

/** The children are the ways to go on without signing in. */
export function SignInPage({ children }: { children?: ComponentChildren }): VNode {
  useTitle(words.signIn, systemLabel(useGate().session));
  return (
    <main class="signing-in">
      <div class="stack">
        <SystemName />
        <div class="card stack">
          <h1>{words.signIn}</h1>
          <SignInForm />
        </div>
        {children && <p class="toolbar">{children}</p>}
      </div>
    </main>
  );
}

/** It hides the page, since whoever is at the desk now may be a stranger, and leaves all that is on it as it was. */
export function LapsedSession(): VNode {
  const { session } = useGate();
  const dialog = useRef<HTMLDialogElement>(null);
  // Read while drawing, since the form takes the focus before this one's effects run.
  const opener = useRef(document.activeElement as HTMLElement | null);
  const open = (): void => void (dialog.current?.isConnected && dialog.current.showModal());
  useLayoutEffect(() => {
    open();
    return () => void setTimeout(() => opener.current?.focus());
  }, []);
  return (
    // A browser lets a second Escape close any dialog, whatever its page says.
    <dialog
      ref={dialog}
      class="signing-in"
      aria-labelledby="lapsed"
      onCancel={(event) => event.preventDefault()}
      onClose={open}
    >
      <div class="stack">
        <SystemName />
        <div class="card stack">
          <h1 id="lapsed">{words.signInAgain}</h1>
          <p class="quiet">{session.access === 'token' ? words.tokenLapsed : words.lapsed(session.name ?? '')}</p>
          <SignInForm />
        </div>
        <p class="toolbar">
          <button type="button" class="link" onClick={() => location.reload()}>
            {words.startAfresh}
          </button>
        </p>
      </div>
    </dialog>
  );
}
