/** The boxes that search and filter a table. */
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import type { ColumnFilter } from '../../runtime/views/table-views.js';
import { choicesOf } from '../forms/controls.js';
import { boxText, isFraction, sentValue } from '../forms/inputs.js';
import { useLibrary } from '../shell/library.js';
import { tableWords as words } from '../words/tables.js';
import type { FilterTest } from './table-state.js';

const pauseMilliseconds = 250;

interface PausingBoxProps {
  readonly label: string;
  readonly placeholder: string;
  readonly type?: 'search' | 'text' | 'date' | 'time' | 'datetime-local';
  readonly value: string;
  onChange(value: string): void;
}

/** It passes on its text when the typing pauses, or at Enter. Enter selects it too, so that the next scan replaces it. */
export function PausingBox({ label, placeholder, type = 'text', value, onChange }: PausingBoxProps): VNode {
  const [pending, setPending] = useState<string>();
  const latest = useRef(onChange);
  latest.current = onChange;

  function pass(text: string): void {
    setPending(undefined);
    latest.current(text);
  }

  useEffect(() => {
    const timer = pending === undefined ? undefined : setTimeout(() => pass(pending), pauseMilliseconds);
    return () => clearTimeout(timer);
  }, [pending]);

  return (
    <input
      type={type as 'text'}
      autocomplete="off"
      aria-label={label}
      placeholder={placeholder}
      value={pending ?? value}
      onInput={(event) => setPending(event.currentTarget.value)}
      onKeyDown={({ key, currentTarget }) => {
        if (key !== 'Enter') return;
        pass(currentTarget.value);
        currentTarget.select();
      }}
    />
  );
}

interface FilterProps {
  readonly field: FieldOutline;
  readonly filter?: ColumnFilter;
  onChange(test: FilterTest, value: string): void;
}

export function FilterControl({ field, filter, onChange }: FilterProps): VNode {
  const { today } = useLibrary().outline;
  const { label, kind, names } = field;
  const choices = choicesOf(field);
  if (choices && !names) {
    return (
      <select
        aria-label={words.filterBy(label)}
        value={filter?.equal ?? ''}
        onChange={(event) => onChange('equal', event.currentTarget.value)}
      >
        <option value="">{words.any}</option>
        {choices.map(({ value, meaning }) => (
          <option key={value} value={value}>
            {meaning || value}
          </option>
        ))}
      </select>
    );
  }
  if (kind === 'text' || names) {
    return (
      <PausingBox
        label={words.filterBy(label)}
        placeholder={words.contains}
        value={filter?.contains ?? ''}
        onChange={(text) => onChange('contains', text)}
      />
    );
  }
  const type = kind === 'datetime' ? 'datetime-local' : kind === 'date' || kind === 'time' ? kind : 'text';
  const bound = (test: 'low' | 'high', name: string, placeholder: string): VNode => (
    <PausingBox
      label={name}
      placeholder={placeholder}
      type={type}
      value={isFraction(field) ? boxText(filter?.[test], field) : (filter?.[test] ?? '')}
      onChange={(text) => onChange(test, String(sentValue({ ...field, separator: undefined }, text, today) ?? ''))}
    />
  );
  return (
    <div class="bounds">
      {bound('low', words.lowest(label), words.from)}
      {bound('high', words.highest(label), words.to)}
    </div>
  );
}
