/** A box for each value of a repeated field. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from '../parts/icons.js';
import { formWords as words } from '../words/forms.js';
import { Control, type ControlProps } from './controls.js';
import { listJoint } from './inputs.js';

export function ListControl({ box, field, value, under, onChange }: ControlProps): VNode {
  const values = value.split(listJoint);
  const focusNext = useRef<number>(undefined);
  const idOf = (at: number): string => (at === 0 ? box.id : `${box.id}-value-${at}`);

  useLayoutEffect(() => {
    if (focusNext.current !== undefined) document.getElementById(idOf(focusNext.current))?.focus();
    focusNext.current = undefined;
  });

  function rearrange(changed: readonly string[], focused: number): void {
    focusNext.current = Math.max(focused, 0);
    onChange(changed.join(listJoint), 'chosen');
  }

  return (
    <div class="list-control">
      {values.map((one, at) => (
        <div key={at} class="list-value">
          <Control
            box={at === 0 ? box : { id: idOf(at), name: box.name, 'aria-label': words.valueOf(field.label, at + 1) }}
            field={field}
            value={one}
            under={under}
            onChange={(text, how) => onChange(values.with(at, text).join(listJoint), how)}
          />
          {at > 0 && (
            <button
              type="button"
              class="plain"
              aria-label={words.moveValueUp(field.label, at + 1)}
              onClick={() => rearrange(values.toSpliced(at - 1, 2, one, values[at - 1]), at - 1)}
            >
              <Icon name="up" />
            </button>
          )}
          {values.length > 1 && (
            <button
              type="button"
              class="plain"
              aria-label={words.removeValue(field.label, at + 1)}
              onClick={() => rearrange(values.toSpliced(at, 1), at - 1)}
            >
              <Icon name="close" />
            </button>
          )}
        </div>
      ))}
      {values.at(-1) !== '' && (
        <button
          type="button"
          class="link"
          aria-label={words.addValueTo(field.label)}
          onClick={() => rearrange([...values, ''], values.length)}
        >
          <Icon name="add" /> {words.addValue}
        </button>
      )}
    </div>
  );
}
