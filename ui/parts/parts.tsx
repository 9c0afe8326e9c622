/** Small pieces that several panels use. */
import type { ComponentChildren, VNode } from 'preact';

export function Notice(props: { tone: 'good' | 'bad' | 'wary'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${props.tone}`} role={props.tone === 'good' ? undefined : 'alert'}>
      {props.children}
    </div>
  );
}

export function Empty(props: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{props.title}</strong>
      {props.children && <p>{props.children}</p>}
    </div>
  );
}

/** One choice among a few. Many are offered as a list, which takes less room. */
export function Choice(props: {
  label: string;
  options: readonly string[];
  /** What is shown for an option, if not the option itself. */
  wording?: (option: string) => string;
  value: string | undefined;
  onChange: (value: string) => void;
}): VNode {
  const { label, options, wording = String, value, onChange } = props;
  if (options.map((option) => wording(option)).join('').length + 5 * options.length > 70) {
    return (
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {wording(option)}
          </option>
        ))}
      </select>
    );
  }
  return (
    <div class="choice" role="group" aria-label={label}>
      {options.map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {wording(option)}
        </button>
      ))}
    </div>
  );
}

/** A wide table scrolls by itself, and can be scrolled from the keyboard. */
export function Table(props: { label: string; class?: string; children: ComponentChildren }): VNode {
  return (
    <div class={`table ${props.class ?? ''}`} role="region" aria-label={props.label} tabIndex={0}>
      <table>{props.children}</table>
    </div>
  );
}
