import type { ComponentChildren, InputHTMLAttributes, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Labelled } from '../parts/labelled.js';
import { Notice } from '../parts/parts.js';
import type { Action } from './use-action.js';

interface ActionFormProps {
  readonly label: string;
  readonly action: Action;
  /** The inputs that show their own errors. Any other error is shown at the top. */
  readonly fields?: readonly string[];
  onSubmit(data: FormData, form: HTMLFormElement): Promise<unknown>;
  readonly children: ComponentChildren;
}

/** The focus starts on the control that has `autofocus`, and goes to the one that is at fault. */
export function ActionForm({ label, action, fields = [], onSubmit, children }: ActionFormProps): VNode {
  const form = useRef<HTMLFormElement>(null);
  const { error, field } = action;
  const isOfField = field !== undefined && fields.includes(field);
  useLayoutEffect(() => form.current?.querySelector<HTMLElement>('[autofocus]')?.focus(), []);
  useLayoutEffect(() => {
    if (isOfField) form.current?.querySelector<HTMLElement>(`[name="${field}"]`)?.focus();
  }, [error, field, isOfField]);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const element = form.current as HTMLFormElement;
    action.start(() => onSubmit(new FormData(element), element));
  }
  return (
    <form ref={form} class="stack" aria-label={label} onSubmit={submit}>
      {error !== undefined && !isOfField && <Notice tone="bad">{error}</Notice>}
      {children}
    </form>
  );
}

type TextFieldProps = Pick<
  InputHTMLAttributes,
  'autocomplete' | 'autofocus' | 'defaultValue' | 'inputMode' | 'pattern'
> & {
  readonly name: string;
  readonly label: string;
  readonly action: Action;
  readonly note?: string;
  readonly isSecret?: boolean;
  readonly isOptional?: boolean;
};

export function TextField({ name, label, action, note, isSecret, isOptional, ...rest }: TextFieldProps): VNode {
  return (
    <Labelled
      label={label}
      note={note}
      isOptional={isOptional}
      error={action.field === name ? action.error : undefined}
    >
      {(attributes) => {
        const shared = { ...attributes, ...rest, name, required: !isOptional, spellcheck: false };
        return isSecret ? <input {...shared} type="password" /> : <input {...shared} autocapitalize="none" />;
      }}
    </Labelled>
  );
}

export function textIn(data: FormData, name: string): string {
  const value = data.get(name);
  return typeof value === 'string' ? value : '';
}
