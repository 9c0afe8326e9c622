/** The token that the server asks for. It is kept until this tab is closed. */
const storageKey = 'carrel-token';

const dialog = document.querySelector('dialog') as HTMLDialogElement;
const input = dialog.querySelector('input') as HTMLInputElement;
const refusal = dialog.querySelector('.notice') as HTMLElement;
const signOut = document.querySelector('header button') as HTMLButtonElement;

let asking: Promise<void> | undefined;

export function accessToken(): string | null {
  return sessionStorage.getItem(storageKey);
}

/** Resolves once there is a token to try in place of `refused`. Requests that are refused together share one question. */
export function replaceToken(refused: string | null): Promise<void> {
  if (accessToken() !== refused) return Promise.resolve();
  return (asking ??= new Promise((resolve) => {
    refusal.hidden = refused === null;
    input.value = '';
    dialog.showModal();
    dialog.onclose = () => {
      // Nothing can be done without a token, so Escape does not dismiss the question.
      if (!input.validity.valid) return dialog.showModal();
      sessionStorage.setItem(storageKey, input.value.trim());
      signOut.hidden = false;
      asking = undefined;
      resolve();
    };
  }));
}

signOut.hidden = accessToken() === null;
signOut.onclick = () => {
  sessionStorage.removeItem(storageKey);
  location.reload();
};
