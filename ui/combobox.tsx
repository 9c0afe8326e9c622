/** A text box that suggests values. Anything may still be typed. */
import type { InputHTMLAttributes, TargetedKeyboardEvent, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useAnswer } from './parts/use-answer.js';

export interface ComboboxChoice {
  readonly value: string;
  readonly label: string;
}

/** How a value came into a box. To clarify is to say which record was meant by what had been typed. */
export type HowEntered = 'typed' | 'chosen' | 'clarified';

export interface ComboboxProps {
  readonly id: string;
  readonly value: string;
  /** What the value stands for, shown beside it. */
  readonly meaning?: string;
  /** Whatever else the suggestions depend on. */
  readonly context?: unknown;
  readonly input?: Pick<InputHTMLAttributes, 'name' | 'placeholder' | 'aria-invalid' | 'aria-describedby'>;
  suggest(typed: string, signal: AbortSignal): Promise<readonly ComboboxChoice[]>;
  onChange(value: string, entry: HowEntered): void;
  /** The user has done with typing: the focus has moved on, or Enter was pressed where there is no form to send. */
  onLeave?(): void;
}

export function Combobox({ id, value, meaning, context, input, suggest, onChange, onLeave }: ComboboxProps): VNode {
  /** Undefined while the list is closed. Opening it offers everything, whatever is already in the box. */
  const [typed, setTyped] = useState<string>();
  const [moved, setMoved] = useState<number>();
  const list = useRef<HTMLUListElement>(null);
  const found = useAnswer([typed, context], (signal) => (typed === undefined ? undefined : suggest(typed, signal)));
  const options = typed === undefined ? [] : (found.value ?? []);
  // Enter takes the best match for words, but never swaps a number or date that was typed for another.
  const isSearch = !found.busy && /\p{L}/u.test(typed ?? '') && options.every((option) => option.value !== value);
  const active = Math.min(moved ?? (isSearch ? 0 : -1), options.length - 1);

  useEffect(() => list.current?.children[active]?.scrollIntoView({ block: 'nearest' }), [active]);

  function show(text: string | undefined): void {
    setTyped(text);
    setMoved(undefined);
  }

  function choose({ value: chosen }: ComboboxChoice): void {
    onChange(chosen, 'chosen');
    show(undefined);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      if (typed === undefined) show('');
      else setMoved(event.key === 'ArrowDown' ? (active + 1) % (options.length || 1) : Math.max(active - 1, 0));
      event.preventDefault();
    } else if (event.key === 'Enter' && active >= 0) {
      choose(options[active]);
      event.preventDefault();
    } else if (event.key === 'Escape' || event.key === 'Enter') {
      show(undefined);
      if (event.key === 'Enter' && !event.currentTarget.form) onLeave?.();
    }
  }

  return (
    <div class="combobox">
      <input
        {...input}
        id={id}
        type="text"
        role="combobox"
        autocomplete="off"
        spellcheck={false}
        aria-autocomplete="list"
        aria-expanded={options.length > 0}
        aria-controls={`${id}-list`}
        aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
        value={value}
        onInput={({ currentTarget }) => {
          onChange(currentTarget.value, 'typed');
          show(currentTarget.value);
        }}
        onClick={() => typed === undefined && show('')}
        onBlur={() => {
          show(undefined);
          onLeave?.();
        }}
        onKeyDown={onKeyDown}
      />
      {meaning && (
        <span class="meaning">
          <span aria-hidden="true">{value}</span>
          <span>{meaning}</span>
        </span>
      )}
      <ul
        id={`${id}-list`}
        ref={list}
        role="listbox"
        aria-label="Suggestions"
        hidden={options.length === 0}
        tabIndex={-1}
      >
        {options.map((option, at) => (
          <li
            key={option.value}
            id={`${id}-${at}`}
            role="option"
            aria-selected={at === active}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => choose(option)}
          >
            <code>{option.value}</code> <span>{option.label}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}
