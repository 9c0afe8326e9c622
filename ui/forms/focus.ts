/** Moving about a form from the keyboard. */

/** What is typed or scanned next replaces what the box holds. */
export function focusOn(form: HTMLElement | null, input: string | undefined): void {
  const control = form?.querySelector<HTMLElement>(input ? `[name="${CSS.escape(input)}"]` : '[type=submit]');
  control?.focus();
  if (control instanceof HTMLInputElement) control.select();
}

/** The name of the box in which a plain Enter was pressed, unless something has dealt with it already. */
export function enteredIn(event: KeyboardEvent): string | undefined {
  const { key, target, defaultPrevented, isComposing } = event;
  const isBox = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
  return key === 'Enter' && isBox && !defaultPrevented && !isComposing ? target.name : undefined;
}
