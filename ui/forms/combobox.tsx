/** A text box that suggests values. Anything may still be typed. */
import type { InputHTMLAttributes, TargetedKeyboardEvent, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useAnswer } from '../parts/use-answer.js';
import { formWords } from '../words/forms.js';

export interface Suggestion {
  readonly value: string;
  readonly label: string;
  /** Small, after the label. */
  readonly aside?: string;
  /** A second line. */
  readonly detail?: string;
}

/** How a value came into a box. To clarify is to say which record was meant by what had been typed. */
export type HowEntered = 'typed' | 'chosen' | 'clarified';

export type BoxAttributes = { readonly id: string } & Pick<
  InputHTMLAttributes,
  'name' | 'placeholder' | 'aria-label' | 'aria-invalid' | 'aria-describedby'
>;

interface ComboboxProps {
  readonly box: BoxAttributes;
  readonly value: string;
  /** What the value stands for, shown beside it. */
  readonly meaning?: string;
  /** Whatever else the suggestions depend on. */
  readonly context?: unknown;
  /** Enter takes the best match for words. A box that may be scanned into must never do so. */
  readonly takesBest?: boolean;
  suggest(typed: string, signal: AbortSignal): Promise<readonly Suggestion[]>;
  onType(text: string): void;
  onChoose(value: string): void;
  /** The typing is over: the focus has moved on, or Enter was pressed on no suggestion. */
  onLeave?(): void;
}

/** Longer than the gap between a scanner's keys, so that a scan asks for no suggestions. */
const pauseMilliseconds = 90;

export async function afterPause(signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, pauseMilliseconds));
  signal.throwIfAborted();
}

export function SuggestionText({ label, aside, detail }: Suggestion): VNode {
  return (
    <>
      <span class="suggested" dir="auto">
        {label}
      </span>{' '}
      {aside && <small>{aside}</small>} {detail && <span class="detail">{detail}</span>}
    </>
  );
}

export function Combobox({ box, value, meaning, context, takesBest, suggest, ...on }: ComboboxProps): VNode {
  /** Undefined while the list is closed. Opening it offers everything, whatever is already in the box. */
  const [typed, setTyped] = useState<string>();
  const [moved, setMoved] = useState<number>();
  const list = useRef<HTMLUListElement>(null);
  const found = useAnswer([typed, context], (signal) => (typed === undefined ? undefined : suggest(typed, signal)));
  const options = typed === undefined ? [] : (found.value ?? []);
  const best = takesBest && /\p{L}/u.test(typed ?? '') && options.every((option) => option.value !== value) ? 0 : -1;
  // Suggestions for what was typed a moment ago stay in sight, but Enter takes none of them.
  const active = found.busy ? -1 : Math.min(moved ?? best, options.length - 1);

  useEffect(() => void list.current?.children[active]?.scrollIntoView({ block: 'nearest' }), [active]);

  // A form that finds fault with the value has been sent, so the typing is over.
  const isFaulted = box['aria-invalid'] === true;
  useEffect(() => void (isFaulted && leave()), [isFaulted]);

  function show(text: string | undefined): void {
    setTyped(text);
    setMoved(undefined);
  }

  function choose(option: Suggestion): void {
    show(undefined);
    on.onChoose(option.value);
  }

  function leave(): void {
    show(undefined);
    on.onLeave?.();
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      if (typed === undefined) show('');
      else setMoved(event.key === 'ArrowDown' ? (active + 1) % (options.length || 1) : Math.max(active - 1, 0));
      event.preventDefault();
    } else if (event.key === 'Enter' && active >= 0) {
      choose(options[active]);
      event.preventDefault();
    } else if (event.key === 'Enter') {
      leave();
    } else if (event.key === 'Escape') {
      if (options.length > 0) event.preventDefault();
      show(undefined);
    }
  }

  return (
    <div class="combobox">
      <input
        {...box}
        type="text"
        role="combobox"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-autocomplete="list"
        aria-expanded={options.length > 0}
        aria-controls={`${box.id}-list`}
        aria-activedescendant={active >= 0 ? `${box.id}-${active}` : undefined}
        value={value}
        onInput={({ currentTarget }) => {
          on.onType(currentTarget.value);
          show(currentTarget.value);
        }}
        onClick={() => typed === undefined && show('')}
        onBlur={leave}
        onKeyDown={onKeyDown}
      />
      {meaning && (
        <span class="meaning">
          <span aria-hidden="true">{value}</span>
          <span>{meaning}</span>
        </span>
      )}
      <ul
        id={`${box.id}-list`}
        ref={list}
        role="listbox"
        aria-label={formWords.suggestions}
        hidden={options.length === 0}
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
      >
        {options.map((option, at) => (
          <li
            key={option.value}
            id={`${box.id}-${at}`}
            role="option"
            aria-selected={at === active}
            onClick={() => choose(option)}
          >
            <SuggestionText {...option} />
          </li>
        ))}
      </ul>
    </div>
  );
}
