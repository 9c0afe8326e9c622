import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { commonWords } from '../words/common.js';

/** What ties a control to its label and its note. */
export interface ControlAttributes {
  readonly id: string;
  readonly 'aria-invalid': boolean;
  readonly 'aria-describedby': string;
}

interface LabelledProps {
  readonly label: string;
  readonly isOptional?: boolean;
  /** It takes a whole row of a grid of `fields`. */
  readonly isWide?: boolean;
  readonly note?: string;
  /** Takes the place of the note. */
  readonly error?: string;
  children(attributes: ControlAttributes): VNode;
}

/** One control of a form, with its label above, and its note or its error below. */
export function Labelled({ label, isOptional, isWide, note, error, children }: LabelledProps): VNode {
  const id = useId();
  return (
    <div class={isWide ? 'field wide' : 'field'}>
      <div class="label">
        <label for={id}>{label}</label>
        {isOptional && <small>{commonWords.optional}</small>}
      </div>
      {children({ id, 'aria-invalid': error !== undefined, 'aria-describedby': `${id}-note` })}
      <p id={`${id}-note`} class={error ? 'note error' : 'note'} role={error ? 'alert' : undefined}>
        {error ?? note}
      </p>
    </div>
  );
}
